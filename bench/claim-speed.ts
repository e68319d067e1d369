/** What a typed claim costs beside the call. */
import { fastPriceStage } from '../src/bsde/fast/price.ts';
import { fastProblemOf } from '../src/bsde/fast/problem.ts';
import { resolveExperiment } from '../src/experiment/resolve.ts';
import type { ExperimentInput } from '../src/experiment/types.ts';
import { compile } from '../src/kernel/wasm/modules.ts';
import { marketOf } from '../src/market/market.ts';
import { atMost, type Figure, short } from './table.ts';
import { commandSeconds, median } from './whole-run.ts';

const claims: [name: string, formula: string, assets: number, target: number][] = [
  ['Asian', 'max(average(S1) - K, 0)', 1, 2],
  ['barrier', '(highest(S1) < 135) * max(S1 - K, 0)', 1, 2],
  ['lookback', 'highest(S1) - S1', 1, 2],
  ['forward start', 'max(S1 - at(0.5, S1), 0)', 1, 2],
  ['variance swap', '10000 * total((S1 / previous(S1) - 1)^2) / T', 1, 2],
  ['cliquet', 'K * max(total(min(max(S1 / previous(S1) - 1, -0.02), 0.02)), 0)', 1, 2],
  ['worst of five', 'max(K - worst, 0)', 5, 6],
];

/** From the formula's text to the kernels that train, in a process that has compiled others. */
function compileMilliseconds(input: ExperimentInput): number {
  const started = performance.now();
  const experiment = resolveExperiment({ ...input, criterion: 'local-risk' });
  const { simulate, settle } = fastPriceStage(experiment, fastProblemOf(experiment, marketOf(experiment)));
  [simulate, settle].forEach((program) => compile(program));
  return performance.now() - started;
}

export async function* typedClaims(): AsyncGenerator<Figure> {
  const seconds = (input: ExperimentInput): number => median([1, 2, 3].map(() => commandSeconds(input)));
  const inputs = claims.map(([, formula, assets]) => ({ model: { assets }, claim: { formula } }));
  const call = seconds({});
  for (const [at, [name, , , target]] of claims.entries()) {
    const time = seconds(inputs[at]);
    yield atMost(
      `${name}: time over the call's`,
      time / call,
      target,
      '×',
      `${short(time)} against ${short(call)} s`,
    );
  }
  compileMilliseconds({});
  yield atMost(
    'compiling a new formula, the slowest of those',
    Math.max(...inputs.map(compileMilliseconds)),
    50,
    ' ms',
  );
}
