/**
 * The paper's method: Euler paths under the real-world measure, and a control Zₙ for each time step.
 * With φ = μ √v, each path's residual is
 *
 *     price      H − y − Σₙ Zₙ · (ΔW + φ Δt, ΔB − λ₂ Δt)
 *     Riccati    −Σₙ |φ|² Δt − y − Σₙ [Zₙ · (ΔW + 2φ Δt, ΔB) + ½ (|Z₁|² − |Z₂|²) Δt]
 *
 * where λ₂ is the second half of the trained Riccati control for mean-variance, and zero for local risk.
 * The Riccati equation is solved for log L, with Z = Λ/L: the paper's form divides by L and can diverge.
 */
import { contractOf } from '../../claim/contract.ts';
import type { PathState } from '../../claim/ledger.ts';
import { World } from '../../claim/world.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { Builder, Cells } from '../../kernel/builder.ts';
import {
  add,
  datum,
  div,
  type Index,
  max,
  mul,
  plus,
  size,
  sqrt,
  square,
  sub,
} from '../../kernel/expression.ts';
import { exp, log } from '../../kernel/portable.ts';
import { type Program, programOf } from '../../kernel/program.ts';
import { recordAt, tabulate } from '../../kernel/records.ts';
import { eulerScheme } from '../../market/euler.ts';
import { hasRandomRate, type Market } from '../../market/market.ts';
import { Timeline } from '../../market/timeline.ts';
import { adamOf } from '../schedule.ts';
import type { PaperShape } from '../shapes.ts';
import type { PaperStage } from '../stage.ts';
import { initialPaperWeights, paperShape } from './network.ts';

export function paperWorld(experiment: Experiment, market: Market): World {
  const contract = contractOf(experiment);
  const { steps, varianceFloor } = experiment.solver;
  const timeline = new Timeline({ maturity: contract.maturity, steps, substeps: 1 }, contract.dates);
  return new World(market, contract, timeline, eulerScheme(market, timeline, varianceFloor));
}

/** Spots, variances, the discount factor exp(−r̄·∫v dt) if the rate is random, and what the claim remembers. */
export function writeInputs(
  kernel: Builder,
  world: World,
  state: PathState,
  step: Index,
  inputs: Cells,
): void {
  const { market, timeline } = world;
  const { assets } = market;
  kernel.each(assets, (j) => {
    inputs.set(j, state.spot.get(j));
    inputs.set(plus(size(assets), j), state.variance.get(j));
  });
  const growths = tabulate(world.steps, (n) => ({ constant: exp(market.rate * timeline.timeAt(n)) }));
  const more = state.memory.map(({ value }) => value.get());
  if (hasRandomRate(market)) more.unshift(mul(state.discount.get(), recordAt(growths, step).constant));
  more.forEach((value, row) => inputs.set(plus(size(2 * assets), row), value));
}

export function shapeOf({ solver }: Experiment, { market, ledger }: World): PaperShape {
  return paperShape(
    2 * market.assets + Number(hasRandomRate(market)) + ledger.entries.length,
    market.assets,
    solver,
  );
}

/** Increments are shocks over √v at the step's start, so a control means the same shares where fixings cut the step. */
function simulation({ solver }: Experiment, world: World, shape: PaperShape, riccati: boolean): Program {
  const { steps, dynamics } = world;
  const { assets } = world.market;
  return programOf('single', (kernel) => {
    const state = world.start(kernel);
    const premiums = kernel.variable(0);
    kernel.loop(0, size(steps), (step) => {
      writeInputs(kernel, world, state, step, kernel.buffer('inputs', steps, shape.inputs)(step));
      const floor = datum(solver.varianceFloor);
      const perVolatility = kernel.keep(assets, (j) => div(1, sqrt(max(state.variance.get(j), floor))));
      const move = world.advance(kernel, state, step);
      const increments = kernel.buffer('increments', steps, shape.outputs)(step);
      kernel.each(assets, (j) => {
        const { mu } = recordAt(dynamics.parameters, j);
        increments.set(
          j,
          mul(add(move.pricedShock(j), riccati ? mul(mu, move.clock(j)) : 0), perVolatility(j)),
        );
        increments.set(plus(size(assets), j), mul(move.ownShock(j), perVolatility(j)));
        premiums.set(sub(premiums.get(), mul(square(mu), move.clock(j))));
      });
    });
    const { value, fault } = riccati
      ? { value: premiums.get(), fault: 0 }
      : world.ledger.payoff(kernel, state);
    kernel.buffer('target', 1, 1)(0).set(0, value);
    kernel.buffer('fault', 1, 1)(0).set(0, fault);
  });
}

function paperStage(
  experiment: Experiment,
  market: Market,
  riccati: boolean,
  range: [number, number],
): PaperStage {
  const { solver, seed } = experiment;
  const world = paperWorld(experiment, market);
  const shape = shapeOf(experiment, world);
  return {
    kind: 'paper',
    riccati,
    seed,
    batch: solver.batch,
    weights: initialPaperWeights(shape, solver.steps, seed, riccati, range),
    adam: adamOf(solver),
    steps: solver.steps,
    shape,
    simulate: simulation(experiment, world, shape, riccati),
    dt: world.timeline.timeAt(1),
    linearLossFrom: solver.linearLossFrom,
    normMomentum: solver.normMomentum,
  };
}

export function paperRiccatiStage(experiment: Experiment, market: Market): PaperStage {
  const { opportunityStartLow, opportunityStartHigh } = experiment.solver;
  const stage = paperStage(experiment, market, true, [opportunityStartLow, opportunityStartHigh]);
  stage.weights[0] = log(stage.weights[0]);
  return stage;
}

/** `guess` is a Monte Carlo price, around which y starts. */
export function paperPriceStage(
  experiment: Experiment,
  market: Market,
  guess: number,
  tilt?: Float32Array,
): PaperStage {
  const { priceStartLow, priceStartHigh } = experiment.solver;
  return { ...paperStage(experiment, market, false, [guess * priceStartLow, guess * priceStartHigh]), tilt };
}
