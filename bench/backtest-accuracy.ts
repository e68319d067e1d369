/** A hedge that was trained once over a range of variances, along histories with crises that no model has. */
import { startsOf } from '../src/backtest/course.ts';
import { checkShares } from '../src/backtest/doubts.ts';
import { replay, windowPaths } from '../src/backtest/replay.ts';
import { simulatedHistory } from '../src/backtest/simulated.ts';
import { trainOverRange } from '../src/backtest/train.ts';
import type { ExperimentInput } from '../src/experiment/types.ts';
import { solve } from '../src/study/run.ts';
import { criteria } from '../tests/support/cases.ts';
import { crisisHistory, fittedMarkets } from '../tests/support/crisis.ts';
import { atMost, type Figure } from './table.ts';

const MATURITIES = { 'a month': 1 / 12, 'a quarter': 1 / 4, 'a year': 1 };
const DAYS = 2521;
const SEEDS = [1, 2];

async function* shares(): AsyncGenerator<Figure> {
  for (const [market, model] of Object.entries({ default: {}, ...fittedMarkets })) {
    for (const [term, maturity] of Object.entries(MATURITIES)) {
      const errors: number[] = [];
      for (const criterion of criteria) {
        for (const seed of SEEDS) {
          const hedge = await trainOverRange({ model, claim: { maturity }, criterion, seed });
          const history = crisisHistory(DAYS, seed);
          const paths = windowPaths(hedge, history, startsOf(hedge.experiment, history, {}));
          errors.push(checkShares(hedge.experiment, paths)!.sharesRms);
        }
      }
      yield atMost(`${market} market, ${term}: RMS of the shares through crises`, Math.max(...errors), 0.02);
    }
  }
}

const WITHOUT_FORMULA: Record<string, ExperimentInput> = {
  'Asian call': { claim: { formula: 'max(average(S1) - K, 0)', fixings: 21 } },
  'up-and-out call': { claim: { formula: '(highest(S1) < 110) * max(S1 - K, 0)', fixings: 21 } },
  'best of two': { model: { assets: 2, correlation: 0.5 }, claim: { formula: 'max(best - K, 0)' } },
  'entropic risk with costs': { criterion: 'entropic', trading: { cost: 0.005 } },
  'expected shortfall with costs': { criterion: 'expected-shortfall', trading: { cost: 0.002 } },
};

/** What the range costs at the experiment's own v0, against a run that learns that start alone. */
async function* againstOneStart(): AsyncGenerator<Figure> {
  for (const [name, input] of Object.entries(WITHOUT_FORMULA)) {
    const hedge = await trainOverRange({ ...input, claim: { ...input.claim, maturity: 1 / 12 } });
    const { experiment } = hedge;
    const { windows, promised } = await replay(
      hedge,
      simulatedHistory(experiment, experiment.solver.steps + 1),
    );
    const { price, hedgingError } = await solve(experiment);
    yield atMost(`${name}: price against one start's`, 100 * Math.abs(windows[0].price / price - 1), 1, '%');
    const ratio = promised.deviation!.value / Math.sqrt(hedgingError.variance);
    yield atMost('there: deviation of the error over one start’s', ratio, 1.1);
  }
}

export async function* backtestAccuracy(): AsyncGenerator<Figure> {
  yield* shares();
  yield* againstOneStart();
}
