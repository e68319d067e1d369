/** Histories that no market had, made by the model's own step. */
import { gridOf } from '../bsde/fast/grid.ts';
import { contractOf } from '../claim/contract.ts';
import { Simulator, Snapshot } from '../claim/simulator.ts';
import { World } from '../claim/world.ts';
import { withDefaults } from '../experiment/resolve.ts';
import type { Experiment } from '../experiment/types.ts';
import { dayNumber, isoDate, weekdayOf } from '../formats/dates.ts';
import { hittingTimeScheme } from '../market/hitting-time.ts';
import { marketOf } from '../market/market.ts';
import { Purpose, streamKey } from '../market/random.ts';
import { Timeline } from '../market/timeline.ts';
import { type History, TRADING_DAYS } from './history.ts';
import { varianceFromIndex } from './variance.ts';

/** In the future, so that nobody takes a simulated crash for a real one. */
const FIRST_DAY = dayNumber('2041-01-01');
/** Scenarios draw from the first stream of their purpose, and histories from this one. */
const STREAM = 1;

function weekdays(count: number): string[] {
  const dates: string[] = [];
  for (let day = FIRST_DAY; dates.length < count; day++) if (weekdayOf(day) % 6) dates.push(isoDate(day));
  return dates;
}

/** What a day adds to the model's own move: a factor on every price, and a rise of every variance. */
interface Jump {
  price: number;
  variance: number;
}

function simulate(experiment: Experiment, days: number, seed: number, jumps?: Map<number, Jump>): History {
  const { version, model } = experiment;
  // The model does not change with time, so one day's step serves for all, with the day as the path's number.
  const oneDay = withDefaults({
    version,
    model,
    claim: { maturity: 1 / TRADING_DAYS },
    solver: { steps: 1 },
  });
  const market = marketOf(oneDay);
  const timeline = new Timeline(gridOf(oneDay, market));
  const world = new World(market, contractOf(oneDay), timeline, hittingTimeScheme(market, timeline));
  const [simulator, state] = [new Simulator(world), new Snapshot(world)];
  const key = streamKey(seed, Purpose.scenarios, STREAM);
  const squared = market.mixing.squared();
  const own = new Float64Array(market.assets);
  const [prices, variance] = [0, 1].map(() => Array.from(own, () => new Float64Array(days)));
  simulator.reset(state);
  for (let day = 0; day < days; day++) {
    const jump = jumps?.get(day);
    if (jump) state.variance.forEach((level, j) => (state.variance[j] = level + jump.variance));
    squared.apply(state.variance, own);
    own.forEach((level, asset) => {
      const before = day ? prices[asset][day - 1] : 1;
      prices[asset][day] = (before * (jump?.price ?? 1) * state.spot[asset]) / state.discount;
      variance[asset][day] = level;
    });
    state.spot.fill(1);
    state.discount = 1;
    simulator.advance(state, key, day, 0);
  }
  return {
    dates: weekdays(days),
    names: prices.map((_, asset) => model.names?.[asset] || `Asset ${asset + 1}`),
    prices,
    holdsDividends: prices.map(() => false),
    variance,
    firstKnown: 0,
    varianceSource: 'model',
    varianceNote: 'The history is simulated from the model itself, and the variance is the true one.',
    isSimulated: true,
    warnings: [],
  };
}

/** `days` closes of the experiment's own market, under the real-world measure. The dividends have left the prices. */
export function simulatedHistory(experiment: Experiment, days: number, seed = experiment.seed): History {
  return simulate(experiment, days, seed);
}

/** Roughly a stock index: calm at 15%, with a variance that is quick, and rises as prices fall. */
const MARKET = { mu: 2.5, kappa: 6, theta: 0.025, sigma: 0.28, rho: -0.7, v0: 0.025 };
const CORRELATION = 0.5;
const YEARS = 20;
const SEED = 1;
/** The index over the true volatility. */
const PREMIUM = 1.1;
const CRASHES = new Map<number, Jump>([
  [1650, { price: 0.8, variance: 0.4 }],
  [3900, { price: 0.91, variance: 0.1 }],
  [3903, { price: 0.88, variance: 0.3 }],
]);

/** Twenty years of a Heston market with two crashes, which no Heston model has, and a volatility index for each asset. */
export function builtInHistory(assets = 1): History {
  const experiment = withDefaults({ model: { ...MARKET, assets, correlation: CORRELATION } });
  const history = simulate(experiment, YEARS * TRADING_DAYS + 1, SEED, CRASHES);
  const indices = history.variance.map((variance, asset) => ({
    name: history.names[asset],
    levels: variance.map((level) => 100 * PREMIUM * Math.sqrt(level)),
  }));
  return {
    ...history,
    ...varianceFromIndex(history.prices, indices),
    varianceNote:
      `The history is simulated: ${YEARS} Heston years, and two crashes that the model lacks. ` +
      `The variance is from an index that stands ${Math.round(100 * (PREMIUM - 1))}% above the true volatility.`,
  };
}
