/** The accuracy targets, each the worst over its seeds and both criteria: `npm run accuracy [-- section …]`. */
import type { QuadraticCriterion, ExperimentInput } from '../src/experiment/types.ts';
import { pathErrors } from '../src/study/analysis/path-errors.ts';
import { reference } from '../src/study/reference.ts';
import type { TrainedRun } from '../src/study/types.ts';
import { criteria, referenceCase } from '../tests/support/cases.ts';
import { exchangeOption, unlikeAssets } from '../tests/support/markets.ts';
import { backtestAccuracy } from './backtest-accuracy.ts';
import { claims } from './claims.ts';
import { direct } from './direct.ts';
import { hardMarkets, seededMarkets } from './markets.ts';
import { runsOf } from './runs.ts';
import { atMost, type Figure, report, short } from './table.ts';
import { tests } from './tests.ts';

function worstPrice(runs: TrainedRun[], exact: (criterion: QuadraticCriterion) => number): number {
  return (
    100 *
    Math.max(
      ...runs.map(({ result }) =>
        Math.abs(result.price / exact(result.experiment.criterion as QuadraticCriterion) - 1),
      ),
    )
  );
}

interface Check {
  name: string;
  solver?: ExperimentInput['solver'];
  seeds?: number[];
  /** In per cent. */
  price: number;
  opportunity?: number;
}

async function* againstExact(check: Check): AsyncGenerator<Figure, TrainedRun[]> {
  const { model, claim, opportunity, ...exact } = referenceCase(check.name);
  const runs = await runsOf({ model, claim, solver: check.solver }, check.seeds);
  const what = `${check.name}, N = ${runs[0].result.experiment.solver.steps}`;
  yield atMost(
    `${what}: price`,
    worstPrice(runs, (criterion) => exact[criterion]!.price),
    check.price,
    '%',
  );
  if (check.opportunity) {
    const errors = runs.flatMap(({ result }) =>
      result.opportunity ? Math.abs(result.opportunity - opportunity!) : [],
    );
    yield atMost(`${what}: L₀`, Math.max(...errors), check.opportunity);
  }
  return runs;
}

async function* fast(): AsyncGenerator<Figure> {
  const targets = { price: 0.05, opportunity: 2e-5 };
  const errors = (yield* againstExact({ name: 'paper, 1 asset', ...targets })).map((run) => pathErrors(run));
  yield atMost(
    'there: MSE of shares, mean over time',
    Math.max(...errors.map(({ shares }) => shares!.mean)),
    3e-6,
  );
  yield atMost('there: MSE of the price path', Math.max(...errors.map(({ price }) => price!.mean)), 5e-4);
  for (const assets of [5, 20, 100]) yield* againstExact({ name: `paper, ${assets} assets`, ...targets });

  const coarse = await runsOf({ model: { assets: 100 }, solver: { steps: 10 } });
  const variance = Math.max(...coarse.map(({ result }) => result.hedgingError.variance));
  yield atMost('paper, 100 assets, N = 10: variance of the hedging error', variance, 380);

  for (const name of ['criteria differ', 'criteria differ strongly', 'constant and variance-linked rate']) {
    yield* againstExact({ name, price: 0.3 });
  }
  for (const [name, problem] of Object.entries({
    'ten unlike assets, full A': unlikeAssets,
    'exchange option': exchangeOption,
  })) {
    const long = criteria.map(
      (criterion) =>
        reference({ ...problem, criterion }, { monteCarlo: { relativeError: 2e-4, effort: 20 } }).monteCarlo!,
    );
    const noise = 100 * Math.max(...long.map(({ price, standardError }) => standardError / price));
    const error = worstPrice(await runsOf(problem), (criterion) => long[criteria.indexOf(criterion)].price);
    yield atMost(
      `${name}: price against Monte Carlo`,
      error,
      0.3,
      '%',
      `whose standard error is ${short(noise)}%`,
    );
  }
}

async function* paper(): AsyncGenerator<Figure> {
  for (const name of ['paper, 1 asset', 'paper, 5 assets']) {
    yield* againstExact({ name, solver: { method: 'paper', steps: 10 }, price: 1, opportunity: 2e-4 });
  }
  yield* againstExact({
    name: 'criteria differ strongly',
    solver: { method: 'paper' },
    seeds: [1],
    price: 5,
  });
}

await report({
  fast,
  claims,
  hard: hardMarkets,
  markets: seededMarkets,
  direct,
  backtest: backtestAccuracy,
  paper,
  tests,
});
