/** Which formula serves which leg, in which market. */
import { FourierSurface } from './fourier.ts';
import {
  CALLS_AND_PUTS,
  canEndEitherSide,
  discountedPayoff,
  heldAssets,
  type Leg,
  type Vanilla,
} from './legs.ts';
import { geometricAsianValuer, rainbowValuer, spreadValuer } from './lognormal.ts';
import { hasConstantRate, loadingsOf, type Problem } from './problem.ts';
import { type Surface, vanillaValuer } from './quote.ts';
import { entriesAt, type Outcome, sumOf, type Valuer } from './valuation.ts';

/** The work grows with the number of unlike assets, or of factors that move one asset. */
export const MOST_UNLIKE = 200;

/** Each of these is a clause that says why there is no formula. */
export const UNKNOWN_CLAIM =
  'the formula is not a sum of calls, puts, digitals, options on the best or worst of two, geometric Asians, ' +
  'forward starts and variance swaps';
export const TOO_MANY = `it would take too long for more than ${MOST_UNLIKE} unlike assets`;

const declined = (reason: string): Outcome<never> => ({ result: null, reason });

/** A leg that is linear in the prices is worth its payoff on the forwards, and the strike's share of bonds. */
function settledValuer(problem: Problem, leg: Vanilla, timesLeft: number[], bonds?: Surface): Valuer {
  const { rate, dividend } = problem.market;
  const isAbove = leg.threshold < 0 || leg.weights.some((weight) => weight > 0);
  const [calls, puts] = leg.payoff === 'digital' ? [0, 0] : CALLS_AND_PUTS[leg.payoff];
  const slope = isAbove ? calls : -puts;
  return (step, { spot, variance, discount }) => {
    const forwards = leg.weights.map(
      (weight, i) => weight * spot[i] * Math.exp(-dividend[i] * timesLeft[step]),
    );
    const bond = bonds?.bond(step, variance) ?? { value: 1, vega: [] };
    const certain = discount * Math.exp(-rate * timesLeft[step]);
    const cash = leg.payoff === 'digital' ? Number(isAbove) : -slope * leg.threshold;
    return {
      value: discountedPayoff(
        leg,
        forwards.reduce((sum, forward) => sum + forward),
        certain * bond.value,
      ),
      delta: Array.from(forwards, (forward) => slope * forward),
      vega: bond.vega.map((entry) => cash * certain * entry),
      error: 0,
    };
  };
}

/** Valuers of a problem's legs at falling times to maturity. Legs on one asset share its surface. */
export class Valuers {
  private readonly surfaces: Surface[];

  /** Fourier integrals serve every asset but that of `surface`. */
  constructor(
    private readonly problem: Problem,
    private readonly timesLeft: number[],
    surface?: Surface,
  ) {
    this.surfaces = surface ? entriesAt([surface.asset, surface]) : [];
  }

  /** For the whole claim, in any state. */
  ofClaim(): Outcome<Valuer> {
    const { positions } = this.problem;
    if (!positions) return declined(UNKNOWN_CLAIM);
    const parts: [number, Valuer][] = [];
    for (const { amount, leg } of positions) {
      const { result, reason } = this.ofLeg(leg);
      if (!result) return { result, reason };
      parts.push([amount, result]);
    }
    return { result: (step, state) => sumOf(parts.map(([amount, value]) => [amount, value(step, state)])) };
  }

  ofLeg(leg: Leg): Outcome<Valuer> {
    const { problem, timesLeft } = this;
    const isLognormal = problem.market.sigma.every((sigma) => sigma === 0);
    switch (leg.kind) {
      case 'vanilla':
        return this.ofVanilla(leg, isLognormal);
      case 'rainbow':
        if (isLognormal) return { result: rainbowValuer(problem, leg, timesLeft) };
        return declined('an option on the best or worst of two has a formula only where σ is zero');
      case 'geometric-asian':
        if (isLognormal) return { result: geometricAsianValuer(problem, leg, timesLeft) };
        return declined('a geometric Asian has a formula only where σ is zero');
      case 'forward-start':
        return declined('a forward start is priced at time 0 only');
      case 'variance-swap':
        return declined('a variance swap is priced at time 0 only');
    }
  }

  private ofVanilla(leg: Vanilla, isLognormal: boolean): Outcome<Valuer> {
    const { problem, timesLeft } = this;
    const held = heldAssets(leg);
    const isSettled = !canEndEitherSide(leg);
    if (isSettled && hasConstantRate(problem)) return { result: settledValuer(problem, leg, timesLeft) };
    if (!isSettled && held.length > 1) {
      if (isLognormal && held.length === 2) return { result: spreadValuer(problem, leg, timesLeft) };
      return declined('formulas along a path exist for one asset only, or for two where σ is zero');
    }
    const [asset = 0] = held;
    const factors = loadingsOf(problem.market, asset).filter(
      (a, j) => a !== 0 || problem.market.rbar[j] !== 0,
    );
    if (factors.length > MOST_UNLIKE) return declined(TOO_MANY);
    const surface = (this.surfaces[asset] ??= new FourierSurface(problem, asset, timesLeft));
    return {
      result: isSettled
        ? settledValuer(problem, leg, timesLeft, surface)
        : vanillaValuer(problem, leg, surface),
    };
  }
}
