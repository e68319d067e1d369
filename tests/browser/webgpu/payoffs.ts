/** Formulas on given prices, each printed as a WGSL kernel, on a device of their own. */
import { contractOf } from '../../../src/claim/contract.ts';
import { Ledger } from '../../../src/claim/ledger.ts';
import { Gpu } from '../../../src/engines/tfjs/gpu.ts';
import { Bindings } from '../../../src/engines/tfjs/plans/bindings.ts';
import { Layout, NONE } from '../../../src/engines/tfjs/plans/layout.ts';
import { type Builder, setRows } from '../../../src/kernel/builder.ts';
import { plus, size } from '../../../src/kernel/expression.ts';
import { programOf } from '../../../src/kernel/program.ts';
import { Timeline } from '../../../src/market/timeline.ts';
import { stepsOf } from '../../engines/problems.ts';
import { ASSETS, PATHS, pricesAt, termsOf } from './prices.ts';

/** Leaves the payoff and its fault in a step of `payoffs`. */
function follow(kernel: Builder, ledger: Ledger, timeline: Timeline, at: number, count: number) {
  const prices = kernel.buffer('prices', timeline.dates.length, ASSETS);
  const market = { spot: prices(0), variance: prices(0), discount: kernel.variable(1) };
  const state = ledger.open(kernel, market);
  kernel.loop(0, size(timeline.legs), (leg) =>
    ledger.look(kernel, { ...state, spot: prices(plus(leg, 1)) }, leg),
  );
  const { value, fault } = ledger.payoff(kernel, { ...state, spot: prices(timeline.legs) });
  setRows(kernel.buffer('payoffs', count, 2)(at), [value, fault]);
}

export async function payoffsOf(formulas: string[]) {
  const contracts = formulas.map((formula) => contractOf(termsOf(formula)));
  const timeline = new Timeline(
    { maturity: 1, steps: 1, substeps: 1 },
    contracts.flatMap(({ dates }) => dates),
  );
  const layout = new Layout();
  const bindings = new Bindings(layout, { seed: 0, batch: PATHS }, NONE);
  const prices = timeline.dates.flatMap((date) =>
    Array.from({ length: ASSETS * PATHS }, (_, at) => pricesAt(at % PATHS, date)[Math.floor(at / PATHS)]),
  );
  const { address } = bindings.buffer({ name: 'prices', steps: timeline.dates.length, rows: ASSETS });
  layout.uploads.push({ address, values: Float32Array.from(prices) });
  const payoffs = bindings.buffer({ name: 'payoffs', steps: formulas.length, rows: 2 }).address;
  const launches = contracts.map((contract, at) => {
    const ledger = new Ledger(contract, timeline);
    return bindings.load(
      programOf('single', (kernel) => follow(kernel, ledger, timeline, at, formulas.length)),
    )(stepsOf(1));
  });

  const gpu = await Gpu.connect((await navigator.gpu.requestAdapter())!);
  const memory = await gpu.allocate(layout, launches);
  const all = await gpu.runAndRead(memory, launches, payoffs, formulas.length * 2 * PATHS);
  gpu.release(memory);
  const row = (at: number) => [...all.subarray(at * PATHS, (at + 1) * PATHS)];
  return {
    outcomes: formulas.map((_, at) => ({ values: row(2 * at), faults: row(2 * at + 1) })),
    shaders: {
      made: new Set(launches.map(({ kernel }) => kernel.source)).size,
      keptAfterTheNext: await shadersAfter(gpu, layout, launches.slice(0, 1)),
    },
  };
}

async function shadersAfter(gpu: Gpu, ...stage: Parameters<Gpu['allocate']>) {
  gpu.release(await gpu.allocate(...stage));
  return Object.keys(gpu['backend']['pipelineCache']).length;
}
