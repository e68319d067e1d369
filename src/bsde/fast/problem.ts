import { contractOf } from '../../claim/contract.ts';
import { exchangeWith, Simulator, Snapshot, STATE, stateIn } from '../../claim/simulator.ts';
import { World } from '../../claim/world.ts';
import type { Experiment } from '../../experiment/types.ts';
import { Routine } from '../../kernel/routine.ts';
import { hittingTimeScheme } from '../../market/hitting-time.ts';
import type { Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import { Purpose, streamKey } from '../../market/random.ts';
import { Timeline } from '../../market/timeline.ts';
import { Horizons } from './forecast/horizons.ts';
import { gridOf } from './grid.ts';
import { premiumsOf, type Setting } from './setting.ts';
import { slopesOf } from './slopes.ts';
import { viewOf } from './view.ts';

export interface FastProblem extends Setting {
  /** Follows the world's real-world paths. */
  simulator: Simulator;
}

/** Enough for an order of magnitude. They are the same for every seed. */
const PILOT_PATHS = 32;

/** Single precision must hold 1 over the unit, and its products. */
const LEAST_UNIT = 1e-24;

/** The forecast can miss a risk altogether, and a few paths can too. Both at once is rare. */
function unitOf(problem: FastProblem): number {
  const { world, simulator } = problem;
  const snapshot = new Snapshot(world);
  simulator.reset(snapshot);
  const routine = new Routine((kernel) => {
    const { stake, forecast } = viewOf(kernel, problem, stateIn(kernel, world), 0);
    kernel.buffer('stake', 1, 1)(0).set(0, stake);
    kernel.buffer('forecast', 1, 1)(0).set(0, forecast);
  });
  exchangeWith(routine, STATE).load(snapshot);
  routine.run(0, 0);
  const payoffs = Array.from({ length: PILOT_PATHS }, (_, path) => {
    simulator.reset(snapshot);
    for (let step = 0; step < world.steps; step++)
      simulator.advance(snapshot, streamKey(0, Purpose.pilot), path, step);
    return simulator.payoff(snapshot).value;
  });
  const sorted = payoffs.toSorted((a, b) => a - b);
  const spread = (sorted.at(-3)! - sorted[2]) / 3;
  const [stake, forecast] = [routine.buffers.stake![0], routine.buffers.forecast![0]];
  const unit = Math.max(problem.unit * Math.max(Math.sqrt(stake), 1e-5 * Math.abs(forecast)), spread);
  return unit ? Math.max(unit, LEAST_UNIT) : 1;
}

/** So large that no size is capped. */
const TRIAL_UNIT = 1e30;

/** A problem on a world whose grid the slopes are on. */
export function problemOn(world: World, slopes: Slopes): FastProblem {
  const premiums = premiumsOf(world.market, world.timeline.grid, slopes);
  const trial = {
    world,
    horizons: new Horizons(world, slopes),
    premiums,
    simulator: new Simulator(world),
    unit: TRIAL_UNIT,
  };
  return { ...trial, unit: unitOf(trial) };
}

/** `riccati` holds the learned curves of the pricing measure, if there are any. */
export function fastProblemOf(experiment: Experiment, market: Market, riccati?: Float32Array): FastProblem {
  const contract = contractOf(experiment);
  const grid = gridOf(experiment, market);
  const timeline = new Timeline(grid, market.closesOnly ? [] : contract.dates);
  const slopes = slopesOf(experiment, market, grid, riccati);
  return problemOn(
    new World(market, contract, timeline, hittingTimeScheme(market, timeline, slopes)),
    slopes,
  );
}
