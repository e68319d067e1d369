/** The accuracy of `fast` in markets like those fitted to real quotes, and in markets drawn at random. */
import type { ExperimentInput } from '../src/experiment/types.ts';
import { Noise, Purpose, streamKey } from '../src/market/random.ts';
import { referencePaths } from '../src/study/analysis/reference-paths.ts';
import { deviationOf } from '../src/study/analysis/statistics.ts';
import { exactReference } from '../src/study/reference.ts';
import { train } from '../src/study/run.ts';
import { scenarios } from '../src/study/scenarios.ts';
import type { TrainedRun } from '../src/study/types.ts';
import { criteria } from '../tests/support/cases.ts';
import { doubted, runsOf, sharesOff, worst } from './runs.ts';
import { atLeast, atMost, type Figure, short } from './table.ts';

const COMMON_PATHS = 2000;

/** The hedging variance over that of the exact hedge, on the same paths. It is for one asset without dividends. */
function varianceRatio({ result: { experiment }, learned }: TrainedRun): number {
  const paths = scenarios(experiment, learned, COMMON_PATHS);
  const deviation = (shares: number[][][]): number =>
    deviationOf(
      Float64Array.from(paths.spot, (spot, path) =>
        shares[path].reduce(
          (left, [held], n) => left - held * (spot[n + 1][0] - spot[n][0]),
          paths.payoff[path],
        ),
      ),
    );
  return (deviation(paths.shares) / deviation(referencePaths(experiment, paths).hedge!.shares)) ** 2;
}

const index = { mu: 0, v0: 0.0447, kappa: 1.975, theta: 0.0599, sigma: 1.645, rho: -0.755, rate: 0.05 };

const againstExactHedge: Record<string, ExperimentInput> = {
  'a call, ρ = 0.995': {
    model: { mu: 0, v0: 0.07, kappa: 1, theta: 0.04, sigma: 0.55, rho: 0.995, rate: 0.05 },
  },
  'an index digital, σ = 1.6': {
    model: { ...index, s0: 1 },
    claim: { payoff: 'digital', strike: 1, maturity: 0.25 },
  },
};

/** With the best initial shares for 50 steps, and half their distance from those of continuous trading. */
const againstBestShares: [string, ExperimentInput, number, number][] = [
  [
    'a currency digital',
    {
      model: { mu: 0, v0: 0.00663, kappa: 1.5135, theta: 0.00668, sigma: 0.412, rho: -0.217, s0: 1.1225 },
      claim: { payoff: 'digital', strike: 1.1225, maturity: 0.5 },
    },
    10.85,
    0.33,
  ],
  [
    'an index call, σ = 2.5',
    {
      model: { mu: 0, v0: 0.01156, kappa: 8.7, theta: 0.00689, sigma: 2.485, rho: -0.749 },
      claim: { maturity: 0.5 },
    },
    0.222,
    0.014,
  ],
];

export async function* hardMarkets(): AsyncGenerator<Figure> {
  for (const [name, experiment] of Object.entries(againstExactHedge)) {
    const runs = await runsOf(experiment);
    yield atMost(
      `${name}: hedging variance over the exact hedge's`,
      worst(runs, varianceRatio),
      1.03,
      '',
      `${doubted(runs)} doubted`,
    );
  }
  for (const [name, experiment, best, allowed] of againstBestShares) {
    const runs = await runsOf(experiment);
    yield atMost(
      `${name}: shares against the best, ${best}`,
      worst(runs, (run) => sharesOff(run, [best])),
      allowed,
      '',
      `${doubted(runs)} doubted`,
    );
  }
}

const MARKETS = 200;

/** A call near the money on one to three independent, unlike assets. The criteria take turns. */
export function seededMarket(number: number): ExperimentInput {
  const noise = new Noise(streamKey(number, Purpose.scenarios));
  let draws = 0;
  const between = (low: number, high: number): number =>
    low + (high - low) * noise.draw(draws++, 0, 0).uniform;
  const assets = 1 + (number % 3);
  const each = (low: number, high: number): number[] =>
    Array.from({ length: assets }, () => between(low, high));
  const variances = (): number[] => each(0.15, 0.5).map((volatility) => volatility * volatility);
  const s0 = each(50, 150);
  return {
    model: {
      assets,
      s0,
      mu: each(0, 2),
      kappa: each(0.5, 4),
      theta: variances(),
      v0: variances(),
      sigma: each(0.1, 0.9),
      rho: each(-0.7, 0.3),
      rate: between(0, 0.05),
    },
    claim: {
      strike: (between(0.85, 1.15) * s0.reduce((sum, spot) => sum + spot)) / assets,
      maturity: between(0.25, 2),
    },
    criterion: criteria[number % 2],
    solver: { steps: 150 },
    seed: number,
  };
}

export async function* seededMarkets(): AsyncGenerator<Figure> {
  /** In units of the targets: 0.1% of the price, and 0.005 shares. */
  const errors: { size: number; doubted: boolean }[] = [];
  for (let number = 0; errors.length < MARKETS; number++) {
    const { exact } = exactReference(seededMarket(number));
    if (!exact) continue;
    const run = await train(seededMarket(number));
    const size = Math.max(
      Math.abs(run.result.price / exact.price - 1) / 0.001,
      sharesOff(run, exact.shares) / 0.005,
    );
    errors.push({ size, doubted: run.result.doubts.length > 0 });
  }
  const count = (counts: (error: (typeof errors)[number]) => boolean): number => errors.filter(counts).length;
  const largest = Math.max(...errors.map(({ size }) => size));
  yield atLeast(
    `of ${MARKETS} markets, within 0.1% and 0.005 shares`,
    count(({ size }) => size <= 1),
    190,
    '',
    `the worst is ${short(largest)} times that`,
  );
  yield atMost(
    'off by twice that without a doubt',
    count(({ size, doubted }) => size > 2 && !doubted),
    0,
  );
  yield {
    what: 'within it, and yet doubted',
    measured: String(count(({ size, doubted }) => size <= 1 && doubted)),
    target: '',
  };
}
