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
import type { Experiment } from '../../experiment/types.ts';
import { contractOf, type Market } from '../../market/market.ts';
import { log } from '../../kernel/portable.ts';
import { adamOf } from '../schedule.ts';
import type { StageBase } from '../stage.ts';
import { constantDiscount, type MarketTables, marketTables } from '../tables.ts';
import { initialPaperWeights, type PaperShape, paperShape } from './network.ts';

export interface PaperStage extends StageBase {
  kind: 'paper';
  riccati: boolean;
  /** `start` is the spot, and `weight` the asset's weight in the basket. */
  market: MarketTables;
  shape: PaperShape;
  dt: number;
  varianceFloor: number;
  /** The loss is r² up to this |r|, and goes on along its tangent. */
  linearLossFrom: number;
  normMomentum: number;
  /** The constant rate's discount factor at maturity, which a digital pays. */
  discount: number;
  /** The trained Riccati weights that give λ₂, by their running statistics. */
  tilt?: Float32Array;
}

/** A batch's share in the running statistics. They start as plain averages, so a short run has sound ones. */
export function normBlend(stage: PaperStage, iteration: number): number {
  return Math.max(1 - stage.normMomentum, 1 / (iteration + 1));
}

function paperStage(
  experiment: Experiment,
  market: Market,
  riccati: boolean,
  range: [number, number],
): PaperStage {
  const { solver, seed } = experiment;
  const contract = contractOf(experiment);
  const shape = paperShape(market, solver);
  return {
    kind: 'paper',
    riccati,
    seed,
    batch: solver.batch,
    weights: initialPaperWeights(shape, solver.steps, seed, riccati, range),
    adam: adamOf(solver),
    market: marketTables(market, contract, solver.steps, market.s0, 1),
    shape,
    dt: contract.maturity / solver.steps,
    varianceFloor: solver.varianceFloor,
    linearLossFrom: solver.linearLossFrom,
    normMomentum: solver.normMomentum,
    discount: constantDiscount(market, contract),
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
