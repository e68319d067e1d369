/**
 * Control variates: sums, over the intervals of the grid, of something known at an interval's start times an increment
 * of mean zero. However rough the first factor is, they bias nothing.
 */
import { BlackScholes } from '../black-scholes.ts';
import type { Position, Vanilla } from '../legs.ts';
import type { Outlook, Problem } from '../problem.ts';
import { mixingSeconds, type Simulation } from './simulation.ts';

export interface Controls {
  /** Those of the path that `follow` last saw, the most useful first. */
  readonly values: Float64Array;
  /** Seconds of a typical core for one path. */
  readonly cost: number;
  /** Follows the simulation's present path. Returns gains of mean zero that are to be subtracted as they are. */
  follow(): number;
}

/** The increments of mean zero over one interval, for an underlying with given loadings ℓ on the factors. */
export class Increments {
  /** ℓ·ΔX */
  shock = 0.5;
  /** (ℓ·ΔX)² − Σ ℓⱼ² ΔUⱼ */
  realised = 0.5;
  /** The change in the expected Σ ℓⱼ² ∫ vⱼ dt up to maturity. */
  expected = 0.5;
  /** The change in the expected ∫ r dt up to maturity. */
  interest = 0.5;
  /** What a unit of v adds to the expected ∫ v dt, in the middle of each interval: [interval][factor] */
  private readonly persistence: Float64Array[];

  constructor(
    private readonly simulation: Simulation,
    outlooks: Outlook[][],
  ) {
    this.persistence = simulation.grid.substeps.map((_, n) =>
      Float64Array.from(outlooks, (outlook) => (outlook[n].slope + outlook[n + 1].slope) / 2),
    );
  }

  measure(n: number, loadings: Float64Array): void {
    const { factors, market } = this.simulation;
    const { shock, clock, innovation } = factors;
    this.shock = this.realised = this.expected = this.interest = 0;
    for (let j = 0; j < loadings.length; j++) {
      const square = loadings[j] * loadings[j];
      const news = this.persistence[n][j] * (innovation[n + 1][j] - innovation[n][j]);
      this.shock += loadings[j] * (shock[n + 1][j] - shock[n][j]);
      this.realised -= square * (clock[n + 1][j] - clock[n][j]);
      this.expected += square * news;
      this.interest += market.rbar[j] * news;
    }
    this.realised += this.shock * this.shock;
  }
}

/** The gains of the Black–Scholes delta, with its gamma and vega terms, and the change of that delta for the shares. */
export class VanillaControls implements Controls {
  readonly values = new Float64Array(3);
  readonly cost: number;
  private readonly model: BlackScholes;
  private readonly increments: Increments;

  constructor(
    problem: Problem,
    positions: Position<Vanilla>[],
    private readonly simulation: Simulation,
  ) {
    this.model = new BlackScholes(problem, positions, simulation.timesLeft);
    this.increments = new Increments(simulation, this.model.outlooks);
    this.cost = simulation.grid.substeps.length * positions.length * (1.5e-7 + mixingSeconds(problem.market));
  }

  follow(): number {
    const { model, simulation, increments, values } = this;
    const { spot, discount, factors, grid } = simulation;
    let gains = 0;
    values.fill(0);
    for (let n = 0; n < grid.substeps.length; n++) {
      model.update(n, spot[n], factors.variance[n], discount[n]);
      gains += simulation.gain(n, model.shares);
      for (const { loadings, curvature, discountExposure } of model.legs) {
        increments.measure(n, loadings);
        values[0] += curvature * increments.realised;
        values[1] += curvature * increments.expected - discountExposure * increments.interest;
        values[2] += curvature * increments.shock;
      }
    }
    return gains;
  }
}
