/**
 * The Black–Scholes delta, for any basket. A vanilla leg exchanges a short side N for a long side P: the assets
 * of negative and of positive weight, with the strike on its side. log(P/N) is taken as normal, with the
 * variance that it is expected to have up to maturity if the sides keep their present make-up.
 * For one asset that is the Black–Scholes formula at the expected remaining variance; for two, Margrabe's.
 */
import { CALLS_AND_PUTS, type Position, type Vanilla } from './legs.ts';
import { normalCdf, normalDensity } from './normal.ts';
import { type Outlook, outlooks, type Problem } from './problem.ts';

/** One leg's sensitivities at the state that `BlackScholes.update` was last given. */
export class LegGreeks {
  /** The loadings of log(P/N) on each factor's ∫ √v dW. */
  readonly loadings: Float64Array;
  /** The value's derivative by the variance of log(P/N): half its gamma in that logarithm. */
  curvature = 0.5;
  /** The value's derivative by the logarithm of the discount factor at maturity. */
  discountExposure = 0.5;

  constructor(readonly position: Position<Vanilla>) {
    this.loadings = new Float64Array(position.leg.weights.length);
  }
}

/** Holds the sensitivities of a sum of vanilla legs at the state that `update` was last given. */
export class BlackScholes {
  readonly shares: Float64Array;
  /** Sᵢ² ∂²f/∂Sᵢ² */
  readonly cashGammas: Float64Array;
  readonly legs: LegGreeks[];
  /** [factor][step] */
  readonly outlooks: Outlook[][];
  /** exp(−q · time left): [step][asset] */
  private readonly payouts: Float64Array[];
  private readonly clocks: Float64Array;
  private readonly makeUp: Float64Array;

  /** `timesLeft` must fall to 0. With `costs`, the variance is Leland's for trading at each of those times. */
  constructor(
    private readonly problem: Problem,
    positions: Position<Vanilla>[],
    private readonly timesLeft: number[],
    private readonly costs?: Float64Array,
  ) {
    const { assets, dividend } = problem.market;
    this.outlooks = Array.from({ length: assets }, (_, j) => outlooks(problem, j, timesLeft));
    this.payouts = timesLeft.map((left) => dividend.map((yieldRate) => Math.exp(-yieldRate * left)));
    this.legs = positions.map((position) => new LegGreeks(position));
    this.shares = new Float64Array(assets);
    this.cashGammas = new Float64Array(assets);
    this.clocks = new Float64Array(assets);
    this.makeUp = new Float64Array(assets);
  }

  update(step: number, spot: ArrayLike<number>, variance: ArrayLike<number>, discountSoFar: number): void {
    const { market } = this.problem;
    let interest = market.rate * this.timesLeft[step];
    for (let j = 0; j < market.assets; j++) {
      const { slope, base } = this.outlooks[j][step];
      this.clocks[j] = slope * variance[j] + base;
      interest += market.rbar[j] * this.clocks[j];
      this.shares[j] = this.cashGammas[j] = 0;
    }
    const discount = discountSoFar * Math.exp(Math.min(-interest, 30));
    for (const greeks of this.legs) this.addLeg(greeks, spot, step, discount);
  }

  private addLeg(greeks: LegGreeks, spot: ArrayLike<number>, step: number, discount: number): void {
    const { assets, mixing } = this.problem.market;
    const { shares, cashGammas, clocks, makeUp, costs } = this;
    const payout = this.payouts[step];
    const { loadings, position } = greeks;
    const { weights, payoff, threshold } = position.leg;
    const strike = threshold * discount;
    let long = 1e-300 + Math.max(-strike, 0);
    let short = 1e-300 + Math.max(strike, 0);
    for (let i = 0; i < assets; i++) {
      makeUp[i] = weights[i] * payout[i] * spot[i];
      if (weights[i] > 0) long += makeUp[i];
      else short -= makeUp[i];
    }
    for (let i = 0; i < assets; i++) makeUp[i] /= weights[i] > 0 ? long : short;
    mixing.applyTransposed(makeUp, loadings);
    let total = 1e-24;
    for (let j = 0; j < assets; j++) total += loadings[j] * loadings[j] * clocks[j];
    if (costs) {
      let cost = 0;
      for (let i = 0; i < assets; i++) cost += costs[i] * Math.abs(makeUp[i]);
      total += cost * Math.sqrt((8 / Math.PI) * total * (this.timesLeft.length - 1 - step));
    }
    const deviation = Math.sqrt(total);
    const low = (Math.log(long) - Math.log(short)) / deviation - deviation / 2;
    const density = normalDensity(low) / deviation;

    let onLong: number;
    let onShort: number;
    let inBonds = 0;
    if (payoff === 'digital') {
      onLong = (discount * density) / long;
      onShort = (discount * density) / short;
      inBonds = discount * normalCdf(low);
      greeks.curvature = -0.5 * position.amount * discount * density * (1 + low / deviation);
    } else {
      const puts = CALLS_AND_PUTS[payoff][1];
      const options = CALLS_AND_PUTS[payoff][0] + puts;
      onLong = options * normalCdf(low + deviation) - puts;
      onShort = options * normalCdf(low) - puts;
      greeks.curvature = 0.5 * position.amount * options * short * density;
    }
    for (let i = 0; i < assets; i++) {
      shares[i] += position.amount * weights[i] * payout[i] * (weights[i] > 0 ? onLong : onShort);
      cashGammas[i] += 2 * greeks.curvature * makeUp[i] * makeUp[i];
    }
    greeks.discountExposure = position.amount * (inBonds - strike * (strike > 0 ? onShort : onLong));
  }
}
