import { InputError } from '../../experiment/errors.ts';
import type { EngineName, Experiment } from '../../experiment/types.ts';
import { SOLVER_VERSION } from '../../study/fingerprint.ts';
import { RunError, type Curve, type Paths, type RunEvent, type TrainedRun } from '../../study/types.ts';
import { trainingLane } from '../../worker/lanes.ts';
import { WorkerCrash } from '../../worker/protocol.ts';
import { findRun, keepRun } from './library.ts';
import { dismiss, messageOf, notify, notifyFailure } from './notices.ts';
import { currentRun, noRun, updateRun, useLab } from './store.ts';

/** A run estimated to take longer does not start by itself. */
const LONG_SECONDS = 60;
export const REST_MS = 400;

/** Of whatever is under way: the wait for the controls to rest, a look-up, or a run. */
let underWay = new AbortController();
/** Once a GPU has failed, `auto` keeps to the CPU for the rest of the visit. */
let gpuFailed = false;

/** Whether sample paths, which hold every asset at every step, are too large to copy about freely. */
function hasLargePaths({ model, solver }: Experiment): boolean {
  return model.assets * solver.steps > 50_000;
}

const scenarioCount = (experiment: Experiment): number => (hasLargePaths(experiment) ? 1 : 4);

function takeOver({ starting } = { starting: false }): AbortSignal {
  underWay.abort();
  underWay = new AbortController();
  useLab.setState({ starting });
  return underWay.signal;
}

export function isActive(status: string): boolean {
  return status === 'running' || status === 'paused';
}

function extend(curve: Curve | undefined, more: Curve): Curve {
  if (!curve) return more;
  return {
    iteration: curve.iteration.concat(more.iteration),
    loss: curve.loss.concat(more.loss),
    estimate: curve.estimate.concat(more.estimate),
  };
}

/** Their scenarios need not be drawn again. */
const trainedHere = new WeakSet<TrainedRun>();

function finish(run: TrainedRun, experiment: Experiment, paths?: Paths): TrainedRun {
  // The engine may have been chosen for it, but it is a run of what the controls say.
  const result = { ...run.result, experiment, paths: hasLargePaths(experiment) ? undefined : paths };
  const trained = { ...run, result };
  if (result.paths) trainedHere.add(trained);
  void keepRun(trained);
  return trained;
}

function record(event: RunEvent, experiment: Experiment, reason?: string): void {
  const { curves, paths } = useLab.getState().run;
  switch (event.type) {
    case 'start':
      return updateRun({ engine: event.engine, reason: reason ?? event.reason, warnings: event.warnings });
    case 'progress': {
      const { phase, fraction, secondsLeft, curve } = event;
      const grows = curve && (phase === 'price' || phase === 'riccati');
      return updateRun({
        progress: { phase, fraction, secondsLeft },
        curves: grows ? { ...curves, [phase]: extend(curves[phase], curve) } : curves,
      });
    }
    case 'scenarios':
      return updateRun({ paths: event.paths });
    case 'done': {
      const trained = finish(event.run, experiment, paths);
      const { engine, warnings } = trained.result;
      return updateRun({ status: 'done', trained, curves: trained.curves, engine, warnings });
    }
  }
}

async function whilePaused(): Promise<void> {
  while (useLab.getState().run.status === 'paused') {
    await new Promise<void>((resolve) => {
      const unsubscribe = useLab.subscribe(() => resolve(unsubscribe()));
    });
  }
}

interface EngineChoice {
  engine: EngineName;
  reason: string;
}

const afterGpuFault: EngineChoice = { engine: 'cpu', reason: 'The GPU failed, so the CPU took over.' };

function engineChoice({ solver }: Experiment): EngineChoice | undefined {
  if (solver.engine !== 'auto') return;
  if (gpuFailed) return afterGpuFault;
  if (useLab.getState().sent?.engine !== 'cpu') return;
  return { engine: 'cpu', reason: 'The link’s run was on the CPU, which can repeat it bit for bit.' };
}

function jobOf(experiment: Experiment, choice?: EngineChoice): { experiment: Experiment; scenarios: number } {
  const solver = { ...experiment.solver, engine: choice?.engine ?? experiment.solver.engine };
  return { experiment: { ...experiment, solver }, scenarios: scenarioCount(experiment) };
}

async function follow(experiment: Experiment, choice?: EngineChoice, mayRetry = true): Promise<void> {
  const signal = takeOver();
  useLab.setState({ run: { ...noRun, status: 'running', experiment }, longRun: undefined });
  const job = jobOf(experiment, choice);
  try {
    for await (const event of trainingLane.stream('train', job, signal)) {
      await whilePaused();
      signal.throwIfAborted();
      record(event, experiment, choice?.reason);
    }
  } catch (error) {
    await whilePaused();
    if (signal.aborted) return;
    const onCpu = (useLab.getState().run.engine ?? job.experiment.solver.engine) === 'cpu';
    if (error instanceof RunError && error.kind === 'engine' && !onCpu) {
      gpuFailed = true;
      notify({
        id: 'fault',
        tone: 'warning',
        text: `${error.message} The run was started again on the CPU.`,
      });
      return follow(experiment, afterGpuFault);
    }
    if (error instanceof WorkerCrash && mayRetry) {
      notify({
        id: 'fault',
        tone: 'warning',
        text: `${error.message} The run was started again in a new one.`,
      });
      return follow(experiment, choice, false);
    }
    if (error instanceof InputError) useLab.setState({ problems: error.problems });
    updateRun({ status: 'failed', failure: messageOf(error), paths: undefined });
  }
}

/** Trains the present experiment from the start, however long it takes. */
export function train(): void {
  const { experiment, problems, checking } = useLab.getState();
  if (checking || problems.length > 0) return;
  dismiss('fault');
  dismiss('link');
  void follow(experiment, engineChoice(experiment));
}

export function togglePause(): void {
  const { status } = useLab.getState().run;
  if (isActive(status)) updateRun({ status: status === 'running' ? 'paused' : 'running' });
}

/** Stops the run, and forgets one that was about to start. */
export function cancelRun(): void {
  takeOver();
  useLab.setState({ longRun: undefined });
  if (isActive(useLab.getState().run.status)) updateRun({ status: 'stopped' });
}

/** Shows a finished run without training. `origin` is a sentence on where it comes from. */
export function showRun(trained: TrainedRun, origin: string): void {
  const signal = takeOver();
  const { experiment, engine, warnings } = trained.result;
  useLab.setState({
    run: { status: 'done', experiment, engine, reason: origin, warnings, curves: trained.curves, trained },
    longRun: undefined,
  });
  // Another version's weights do not fit today's networks, so only its own paths can show its hedge.
  if (trained.result.solverVersion > SOLVER_VERSION || trainedHere.has(trained))
    return updateRun({ paths: trained.result.paths });
  const job = { experiment, learned: trained.learned, count: scenarioCount(experiment) };
  trainingLane.call('scenarios', job, signal).then(
    (paths) => updateRun({ paths }),
    (error) => signal.aborted || notifyFailure('The run’s paths could not be drawn.', 'fault')(error),
  );
}

function showKept(kept: TrainedRun): void {
  const by = kept.result.solverVersion === SOLVER_VERSION ? '' : ' by another release';
  showRun(kept, `Trained earlier${by}, and kept in this browser.`);
}

/** Gives the present experiment a run: a kept one if `reuse` or if it is long, else a new one. */
export async function start({ reuse }: { reuse: boolean }): Promise<void> {
  const state = useLab.getState();
  if (isActive(state.run.status) || (currentRun(state) && state.run.paths))
    return useLab.setState({ starting: false });
  const signal = takeOver({ starting: true });
  let kept = reuse ? await findRun(state.experiment) : undefined;
  // If the worker cannot even estimate, the run itself will say what is wrong.
  const seconds = kept ? 0 : await trainingLane.call('estimate', state.experiment, signal).catch(() => 0);
  const long = seconds > LONG_SECONDS;
  if (long && !reuse) kept = await findRun(state.experiment);
  if (signal.aborted) return;
  useLab.setState({ starting: false });
  if (kept) showKept(kept);
  else if (long) useLab.setState({ longRun: seconds });
  else train();
}

export function startWhenRested(): void {
  if (isActive(useLab.getState().run.status)) return;
  const signal = takeOver({ starting: true });
  setTimeout(() => signal.aborted || void start({ reuse: false }), REST_MS);
}

/** Finds or trains a run that is not shown yet. It takes the worker of the visible run, so abort it for that one. */
export async function trainAhead(experiment: Experiment, signal: AbortSignal): Promise<TrainedRun> {
  const kept = await findRun(experiment);
  if (kept) return kept;
  let paths: Paths | undefined;
  for await (const event of trainingLane.stream(
    'train',
    jobOf(experiment, engineChoice(experiment)),
    signal,
  )) {
    if (event.type === 'scenarios') paths = event.paths;
    if (event.type === 'done') return finish(event.run, experiment, paths);
  }
  throw new Error('The run ended without a result.');
}
