/** The tests' side of the worker. Playwright calls `probe` there. */
import type { Adam, Engine, Stage, Step } from '../../../src/bsde/stage.ts';
import { chooseEngine } from '../../../src/engines/choose.ts';
import { cpuEngine } from '../../../src/engines/simd/engine.ts';
import { findAdapter } from '../../../src/engines/tfjs/adapter.ts';
import { iterationMilliseconds } from '../../../src/engines/trial.ts';
import type { ExperimentInput } from '../../../src/experiment/types.ts';
import { run, train } from '../../../src/study/run.ts';
import { directProblem, type Kind, problem, stepsOf } from '../../engines/problems.ts';
import { counts, devices, faults, liveBuffers } from './spy.ts';

const tiny = { solver: { steps: 2, batch: 4, layers: 1, width: 2, substeps: 2 } };
const tinyStage = (kind: Kind = 'fast price') => problem(kind, tiny).stage;

const longRunOf = (stage: Stage) => ({ stage: () => stage, seconds: 600, bytes: 0 });

const gpu = async () => (await findAdapter())!.start();

/** TensorFlow.js leaves its engine on the global object once it is loaded. */
const tfjs = () => globalThis._tfengine;

const holdings = () => ({
  tensors: tfjs().state.numTensors,
  buffers: liveBuffers.size,
  bytes: [...liveBuffers].reduce((sum, { size }) => sum + size, 0),
  pipelines: counts.pipelines,
  devices: devices.length,
});

async function outcome(engine: Engine, stage: Stage, calls: Step[][]) {
  const trainer = await engine.open(stage);
  try {
    const reports = [];
    for (const steps of calls) reports.push(...(await trainer.run(steps)));
    return { reports, gradient: await trainer.gradient(), weights: await trainer.weights() };
  } finally {
    trainer.dispose();
  }
}

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => 'no failure',
    ({ name, message }) => `${name}: ${message}`,
  );

const probe = {
  faults,
  devices,
  holdings,
  isLoaded: () => Boolean(tfjs()),

  async choose(asked: 'auto' | 'webgpu' | 'cpu', stage = tinyStage()) {
    const { engine, reason } = await chooseEngine(asked, longRunOf(stage), 1);
    return { name: engine.name, reason };
  },

  /** `auto`, with the software adapter passed off as hardware. */
  async race() {
    const disguised = async () => ({ ...(await findAdapter())!, software: false });
    const { engine, reason } = await chooseEngine('auto', longRunOf(tinyStage()), 1, {
      findAdapter: disguised,
      iterationMilliseconds,
    });
    return { name: engine.name, reason };
  },

  async onBoth(kind: Kind, input: ExperimentInput, steps: Step[], adam?: Adam) {
    const { stage } = problem(kind, input);
    stage.adam = adam ?? stage.adam;
    return {
      actual: await outcome(await gpu(), stage, [steps]),
      expected: await outcome(cpuEngine(1), stage, [steps]),
    };
  },

  async inCalls(kind: Kind, input: ExperimentInput, calls: Step[][]) {
    return outcome(await gpu(), problem(kind, input).stage, calls);
  },

  /** What one call of some iterations asks of the device. */
  async traffic(kind: Kind, input: ExperimentInput, iterations: number) {
    const engine = await gpu();
    const { pipelines } = counts;
    const trainer = await engine.open(problem(kind, input).stage);
    const before = { ...counts, pipelines };
    await trainer.run(stepsOf(iterations));
    trainer.dispose();
    return Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count - before[name]]));
  },

  async directOnBoth(input: ExperimentInput, steps: Step[]) {
    const stage = directProblem(input);
    return {
      actual: await outcome(await gpu(), stage, [steps]),
      expected: await outcome(cpuEngine(1), stage, [steps]),
    };
  },

  payoffs: async (formulas: string[]) => (await import('./payoffs.ts')).payoffsOf(formulas),

  async longRun(kind: Kind, iterations: number) {
    const trainer = await (await gpu()).open(tinyStage(kind));
    // The backend's pool of uniform buffers fills up in a first call of this length.
    await trainer.run(stepsOf(100));
    const before = holdings();
    const steps = stepsOf(iterations);
    const losses = [];
    while (steps.length) losses.push(...(await trainer.run(steps.splice(0, 100))).map(({ loss }) => loss));
    const after = holdings();
    trainer.dispose();
    return { before, after, losses };
  },

  train: async (input: ExperimentInput) => {
    const { result, curves } = await train(input, { threads: 1 });
    return { result, curves };
  },

  /** Trains on the CPU, and counts the helper threads that wait inside the kernels once a trial may start. */
  async threaded(input: ExperimentInput, threads: number) {
    let counters: Int32Array;
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message) {
      counters = new Int32Array(message.memory.buffer);
      postMessage.call(this, message);
    };
    const UNCLAIMED = 64 / 4;
    let helpers = 0;
    const counting = async (stage: Stage) => {
      const trainer = await cpuEngine(threads).open(stage);
      // Like a real trial, this never goes back to the event loop.
      const run = async () => {
        for (let tries = 0; tries < 100 && helpers < threads - 1; tries++) {
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
          helpers = Atomics.notify(counters, UNCLAIMED);
        }
        return [];
      };
      return { ...trainer, run };
    };
    await iterationMilliseconds({ name: 'cpu', open: counting }, tinyStage());
    return { helpers, fingerprint: (await train(input, { threads })).result.fingerprint };
  },

  async stopEarly(input: ExperimentInput) {
    for await (const event of run(input, { threads: 1 })) if (event.type === 'progress') break;
  },

  /** Destroys the device while a call waits for it. */
  async loseDevice() {
    const engine = await gpu();
    const trainer = await engine.open(tinyStage());
    const running = trainer.run(stepsOf(50));
    devices.at(-1)!.destroy();
    const failures = [
      await failureOf(running),
      await failureOf(trainer.weights()),
      await failureOf(engine.open(tinyStage())),
    ];
    trainer.dispose();
    return failures;
  },

  /** Lets a fault loose on a device that has passed its self-test. */
  async spoil(fault: typeof faults) {
    const engine = await gpu();
    Object.assign(faults, fault);
    const failure = await failureOf(outcome(engine, tinyStage(), [stepsOf(1)]));
    for (const name of Object.keys(fault)) delete faults[name];
    return failure;
  },

  async tooLarge() {
    const stage = { ...problem('paper price', { model: { assets: 30 } }).stage, batch: 65_536 };
    const engine = await gpu();
    const before = counts.buffersMade;
    const failure = await failureOf(engine.open(stage));
    return { failure, choice: await probe.choose('webgpu', stage), buffersMade: counts.buffersMade - before };
  },
};

export type Probe = typeof probe;
Object.assign(globalThis, { probe });
postMessage('ready');
