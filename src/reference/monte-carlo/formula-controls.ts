/**
 * Control variates for any formula. From time to time, each underlying's forward curve is moved up and down by a few
 * multiples of its remaining deviation. The slopes and curvatures of the projected payoff are rough deltas and gammas,
 * and the regression finds the blend of them that hedges best.
 */
import { dot, forEachAsset } from '../../market/market.ts';
import { type Outlook, outlooks, type Problem } from '../problem.ts';
import { type Controls, Increments } from './controls.ts';
import { Projection, type Underlying, underlyingsOf } from './projection.ts';
import { mixingSeconds, type Simulation, tableOf } from './simulation.ts';

/** The moves, in remaining deviations. */
const WIDTHS = [0.35, 0.9, 1.7];
/** A slope and a curvature for each width, the constant 1, and the mean projected payoff. */
const FEATURES = 2 * WIDTHS.length + 2;
/** The features are renewed at most this often on a path, and for so many underlyings. */
const MOST_RENEWALS = 32;
const MOST_HEDGED = 10;

export class FormulaControls implements Controls {
  /** Each feature times the gains, then times the realised and the expected variance's increments. */
  readonly values = new Float64Array(3 * FEATURES);
  readonly cost: number;
  private readonly underlyings: Underlying[];
  private readonly projection: Projection;
  private readonly increments: Increments;
  private readonly outlooks: Outlook[][];
  private readonly weights: Float64Array;
  private readonly growth: Float64Array;
  /** Intervals from one renewal to the next. */
  private readonly stride: number;
  private readonly features = new Float64Array(FEATURES);
  /** The portfolio that tracks an underlying: its shares, their worth, and its loadings on the factors. */
  private readonly shares: Float64Array;
  private readonly amounts: Float64Array;
  private readonly loadings: Float64Array;
  /** Each factor's expected ∫ v dt up to maturity. */
  private readonly clocks: Float64Array;

  constructor(
    problem: Problem,
    private readonly simulation: Simulation,
  ) {
    const { market, terms, formula } = problem;
    const { times, substeps } = simulation.grid;
    const carry = market.rate - market.dividend.reduce((sum, rate) => sum + rate) / market.assets;
    this.growth = Float64Array.from(times, (time) => Math.exp(carry * time));
    this.underlyings = underlyingsOf(formula);
    this.projection = new Projection(terms, formula, this.underlyings, times, this.growth);
    this.outlooks = Array.from(market.v0, (_, j) => outlooks(problem, j, simulation.timesLeft));
    this.increments = new Increments(simulation, this.outlooks);
    this.weights = forEachAsset(terms.claim.weights, market.assets);
    [this.shares, this.amounts, this.loadings, this.clocks] = tableOf(4, market.assets);
    this.stride = Math.ceil(substeps.length / MOST_RENEWALS);
    const renewal = (2 * WIDTHS.length + 1) * this.projection.size * 1.2e-8 + 2 * mixingSeconds(market);
    const interval = 3e-8 + 2e-8 * market.assets;
    this.cost =
      Math.min(this.underlyings.length, MOST_HEDGED) * substeps.length * (renewal / this.stride + interval);
  }

  follow(): number {
    const { simulation, projection, underlyings, increments, features, values } = this;
    const intervals = simulation.grid.substeps.length;
    values.fill(0);
    underlyings.forEach((underlying, u) => {
      for (let n = 0; n < intervals; n++)
        projection.seen[u][n] = this.read(underlying, n) / simulation.discount[n];
    });
    for (let first = 0; first < intervals; first += this.stride) {
      projection.moveTo(first);
      for (let j = 0; j < this.clocks.length; j++) {
        const { slope, base } = this.outlooks[j][first];
        this.clocks[j] = slope * simulation.factors.variance[first][j] + base;
      }
      const centre = projection.payoff();
      for (let u = 0; u < Math.min(underlyings.length, MOST_HEDGED); u++) {
        this.track(underlyings[u], first);
        this.probe(u, first, centre);
        let gains = 0;
        let realised = 0;
        let expected = 0;
        for (let n = first; n < Math.min(first + this.stride, intervals); n++) {
          increments.measure(n, this.loadings);
          gains += simulation.gain(n, this.shares);
          realised += increments.realised;
          expected += increments.expected;
        }
        for (let k = 0; k < FEATURES; k++) {
          const feature = Number.isFinite(features[k]) ? features[k] : 0;
          values[k] += feature * gains;
          values[FEATURES + k] += feature * realised;
          values[2 * FEATURES + k] += feature * expected;
        }
      }
    }
    return 0;
  }

  /** Discounted. */
  private read(underlying: Underlying, n: number): number {
    const { weights } = this;
    const spot = this.simulation.spot[n];
    if (underlying.kind === 'price') return spot[underlying.asset];
    if (underlying.kind === 'basket') return dot(weights, spot);
    const side = underlying.kind === 'best' ? 1 : -1;
    let extreme = -Infinity;
    for (let i = 0; i < spot.length; i++) extreme = Math.max(extreme, side * weights[i] * spot[i]);
    return side * extreme;
  }

  /** The best or the worst is tracked by all assets, each about as far as it is likely to end as that. */
  private track(underlying: Underlying, n: number): void {
    const { shares, amounts, weights, clocks } = this;
    const spot = this.simulation.spot[n];
    if (underlying.kind === 'price') {
      shares.fill(0)[underlying.asset] = 1;
    } else if (underlying.kind === 'basket') {
      shares.set(weights);
    } else {
      const extreme = this.read(underlying, n);
      const spread =
        0.7 * Math.abs(extreme) * Math.sqrt(clocks.reduce((sum, clock) => sum + clock) / clocks.length) +
        1e-300;
      let total = 0;
      for (let i = 0; i < shares.length; i++)
        total += shares[i] = Math.exp(-Math.abs(weights[i] * spot[i] - extreme) / spread);
      for (let i = 0; i < shares.length; i++) shares[i] *= weights[i] / total;
    }
    for (let i = 0; i < shares.length; i++) amounts[i] = shares[i] * spot[i];
    this.simulation.market.mixing.applyTransposed(amounts, this.loadings);
  }

  private probe(u: number, n: number, centre: number): void {
    const { projection, features, loadings, amounts, clocks } = this;
    const { levels } = projection;
    const level = levels[u];
    let gross = 0;
    let variance = 0;
    for (let j = 0; j < loadings.length; j++) {
      gross += Math.abs(amounts[j]);
      variance += loadings[j] * loadings[j] * clocks[j];
    }
    const volatility = Math.sqrt(variance) / gross;
    const deviation = Math.sqrt(variance) / (this.simulation.discount[n] * this.growth[n]);
    let mean = centre;
    for (let w = 0; w < WIDTHS.length; w++) {
      // Down by the factor that it goes up by, so that a price stays positive.
      const up = WIDTHS[w] * deviation;
      const down = up / (1 + WIDTHS[w] * volatility);
      levels[u] = level + up;
      const rise = projection.payoff() - centre;
      levels[u] = level - down;
      const fall = projection.payoff() - centre;
      features[w] = (rise - fall) / (up + down);
      features[WIDTHS.length + w] = (rise / up + fall / down) / (up + down);
      mean += (rise + fall) / (2 * WIDTHS.length + 1);
    }
    levels[u] = level;
    features[FEATURES - 2] = 1;
    features[FEATURES - 1] = mean / gross;
  }
}
