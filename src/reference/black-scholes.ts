/**
 * The Black–Scholes delta, for any basket. The claim exchanges a short side N for a long side P: the assets
 * of negative and of positive weight, with the strike on its side. log(P/N) is taken as normal, with the
 * variance that it is expected to have up to maturity if the sides keep their present make-up.
 * For one asset that is the Black–Scholes formula at the expected remaining variance; for two, Margrabe's.
 */
import { normalCdf, normalDensity } from './normal.ts';
import { type Outlook, outlooks, type Problem } from './problem.ts';

/** Holds the sensitivities at the state that `update` was last given. */
export class BlackScholes {
  readonly shares: Float64Array;
  /** The loadings of log(P/N) on each factor's ∫ √v dW. */
  readonly loadings: Float64Array;
  /** The value's derivative by the variance of log(P/N): half its gamma in that logarithm. */
  curvature = 0;
  /** The value's derivative by the logarithm of the discount factor at maturity. */
  discountExposure = 0;
  /** [factor][step] */
  readonly outlooks: Outlook[][];
  private readonly clocks: Float64Array;
  private readonly makeUp: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly steps: number,
  ) {
    const { assets } = problem.market;
    this.outlooks = Array.from({ length: assets }, (_, j) => outlooks(problem, j, steps));
    this.shares = new Float64Array(assets);
    this.loadings = new Float64Array(assets);
    this.clocks = new Float64Array(assets);
    this.makeUp = new Float64Array(assets);
  }

  update(step: number, spot: ArrayLike<number>, variance: ArrayLike<number>, discountSoFar: number): void {
    const { market, contract, maturity } = this.problem;
    const { weights, payoff } = contract;
    const { shares, loadings, clocks, makeUp } = this;
    let interest = market.rate * maturity * (1 - step / this.steps);
    let [long, short] = [1e-300, 1e-300];
    for (let i = 0; i < market.assets; i++) {
      const { slope, base } = this.outlooks[i][step];
      clocks[i] = slope * variance[i] + base;
      interest += market.rbar[i] * clocks[i];
      if (weights[i] > 0) long += weights[i] * spot[i];
      else short -= weights[i] * spot[i];
    }
    const discount = discountSoFar * Math.exp(Math.min(-interest, 30));
    const strike = contract.threshold * discount;
    if (strike > 0) short += strike;
    else long -= strike;

    for (let i = 0; i < market.assets; i++)
      makeUp[i] = (weights[i] * spot[i]) / (weights[i] > 0 ? long : short);
    market.mixing.applyTransposed(makeUp, loadings);
    let total = 1e-24;
    for (let j = 0; j < market.assets; j++) total += loadings[j] * loadings[j] * clocks[j];
    const deviation = Math.sqrt(total);
    const low = (Math.log(long) - Math.log(short)) / deviation - deviation / 2;
    const density = normalDensity(low) / deviation;

    let onLong: number;
    let onShort: number;
    if (payoff === 'digital') {
      onLong = (discount * density) / long;
      onShort = (discount * density) / short;
      this.curvature = -0.5 * discount * density * (1 + low / deviation);
    } else {
      const calls = payoff === 'straddle' ? 2 : 1;
      const forwards = payoff === 'call' ? 0 : -1;
      onLong = calls * normalCdf(low + deviation) + forwards;
      onShort = calls * normalCdf(low) + forwards;
      this.curvature = 0.5 * calls * short * density;
    }
    for (let i = 0; i < market.assets; i++) shares[i] = weights[i] * (weights[i] > 0 ? onLong : onShort);
    this.discountExposure = -strike * (strike > 0 ? onShort : onLong);
    if (payoff === 'digital') this.discountExposure += discount * normalCdf(low);
  }
}
