/** What a typed claim costs beside the call. */
import { fastPriceStage } from '../src/bsde/fast/price.ts';
import { fastProblemOf } from '../src/bsde/fast/problem.ts';
import { gallery, withNamedClaim } from '../src/experiment/gallery.ts';
import { resolveExperiment } from '../src/experiment/resolve.ts';
import type { ExperimentInput } from '../src/experiment/types.ts';
import { compile } from '../src/kernel/wasm/modules.ts';
import { marketOf } from '../src/market/market.ts';
import { atMost, type Figure, short } from './table.ts';
import { commandSeconds, median } from './whole-run.ts';

/** The gallery's claims on one asset, and the worst of five. */
const claims = [
  ...gallery.filter(({ assets }) => !assets).map((claim) => ({ claim, assets: 1, target: 2 })),
  { claim: gallery.find(({ id }) => id === 'worst-of')!, assets: 5, target: 6 },
];

/** From the formula's text to the kernels that train, in a process that has compiled the built-in payoffs. */
function compileMilliseconds(input: ExperimentInput): number {
  const started = performance.now();
  const experiment = resolveExperiment({ ...input, criterion: 'local-risk' });
  const { simulate, settle } = fastPriceStage(experiment, fastProblemOf(experiment, marketOf(experiment)));
  [simulate, settle].forEach((program) => compile(program));
  return performance.now() - started;
}

export async function* typedClaims(): AsyncGenerator<Figure> {
  const seconds = (input: ExperimentInput): number => median([1, 2, 3].map(() => commandSeconds(input)));
  const inputs = claims.map(({ claim, assets }) =>
    withNamedClaim({ model: { assets } }, claim, resolveExperiment({ model: { assets } })),
  );
  const call = seconds({});
  for (const [at, { claim, assets, target }] of claims.entries()) {
    const time = seconds(inputs[at]);
    yield atMost(
      `${claim.label}, m = ${assets}: time over the call's`,
      time / call,
      target,
      '×',
      `${short(time)} against ${short(call)} s`,
    );
  }
  for (const payoff of ['call', 'put', 'straddle', 'digital'] as const)
    compileMilliseconds({ claim: { payoff } });
  yield atMost(
    'compiling a new formula, the slowest of those',
    Math.max(...inputs.map(compileMilliseconds)),
    50,
    ' ms',
  );
}
