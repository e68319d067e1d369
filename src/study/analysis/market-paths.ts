/** The market along a run's sample scenarios, which needs no training. */
import { gridOf } from '../../bsde/fast/grid.ts';
import { paperWorld } from '../../bsde/paper/stage.ts';
import { contractOf } from '../../claim/contract.ts';
import { Simulator, Snapshot } from '../../claim/simulator.ts';
import { World } from '../../claim/world.ts';
import type { Experiment } from '../../experiment/types.ts';
import { hittingTimeScheme } from '../../market/hitting-time.ts';
import { marketOf } from '../../market/market.ts';
import { Purpose, streamKey } from '../../market/random.ts';
import { Timeline } from '../../market/timeline.ts';
import type { MarketPaths } from './reference-paths.ts';

function worldOf(experiment: Experiment, like: Experiment): World {
  const market = marketOf(experiment);
  if (experiment.solver.method === 'paper') return paperWorld(experiment, market);
  const own = gridOf(experiment, market);
  const isFree = experiment.solver.substeps === 0 && like.solver.steps === own.steps;
  const grid = isFree ? { ...own, substeps: gridOf(like, marketOf(like)).substeps } : own;
  const contract = contractOf(experiment);
  const timeline = new Timeline(grid, contract.dates);
  // Real-world paths do not depend on the pricing measure.
  const slopes = new Float64Array(grid.steps * grid.substeps * market.assets);
  return new World(market, contract, timeline, hittingTimeScheme(market, timeline, slopes));
}

/**
 * Draws are keyed by the simulation step. So where the substeps are left to the market, those of `like` are taken,
 * and the paths meet the same shocks as its own.
 */
export function marketPaths(experiment: Experiment, count: number, like = experiment): MarketPaths {
  const world = worldOf(experiment, like);
  const { steps, ledger } = world;
  const [simulator, state] = [new Simulator(world), new Snapshot(world)];
  const key = streamKey(experiment.seed, Purpose.scenarios, 0);
  const entries = ledger.entries.filter(({ kind }) => kind !== 'previous');
  const time = Array.from({ length: steps + 1 }, (_, step) => (experiment.claim.maturity * step) / steps);
  const walks = Array.from({ length: count }, (_, path) => {
    simulator.reset(state);
    return time.map((_, step) => {
      if (step > 0) simulator.advance(state, key, path, step - 1);
      const memory = entries.map((entry) => ledger.reading(entry, state.memory, step));
      return { spot: [...state.spot], variance: [...state.variance], discount: state.discount, memory };
    });
  });
  const along = <T>(read: (moment: (typeof walks)[0][0]) => T): T[][] => walks.map((walk) => walk.map(read));
  const memory = entries.map(({ text }, at) => ({ text, values: along((moment) => moment.memory[at]) }));
  return {
    time,
    spot: along(({ spot }) => spot),
    variance: along(({ variance }) => variance),
    discount: along(({ discount }) => discount),
    memory: memory.length > 0 ? memory : undefined,
  };
}
