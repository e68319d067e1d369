import { quoteBasket, unlikeAssets } from './basket.ts';
import { canEndEitherSide, heldAssets, type Leg, scaleOf, type Vanilla } from './legs.ts';
import { hasConstantRate, type Problem, withClaimsSign } from './problem.ts';
import { forwardStartValue, varianceSwapValue } from './returns.ts';
import { type Outcome, sharesOf, startOf, type Valuation } from './valuation.ts';
import { MOST_UNLIKE, TOO_MANY, UNKNOWN_CLAIM, Valuers } from './valuers.ts';

export interface ExactPrice {
  price: number;
  /** ξ₀ */
  shares: number[];
}

/** A price counts as exact if its estimated error is below these shares of itself and of the leg's scale. */
const RELATIVE_ERROR = 5e-5;
const ABSOLUTE_ERROR = 1e-7;

const UNSETTLED = 'its integral does not settle in this market. A shorter maturity or a smaller σ would help';

function judged(
  { market }: Problem,
  leg: Leg,
  { price, shares, error }: ExactPrice & { error: number },
): Outcome<ExactPrice> {
  const allowed = RELATIVE_ERROR * Math.abs(price) + ABSOLUTE_ERROR * scaleOf(leg, market.s0);
  const isSound = error <= allowed && [price, ...shares].every(Number.isFinite);
  return isSound ? { result: { price, shares } } : { result: null, reason: UNSETTLED };
}

function basketPrice(problem: Problem, leg: Vanilla): Outcome<ExactPrice> {
  if (!problem.market.mixing.diagonal || !hasConstantRate(problem)) {
    return {
      result: null,
      reason: 'a basket has one only if A is diagonal and r̄ is zero, or on two assets where σ is zero',
    };
  }
  const unlike = unlikeAssets(problem, leg);
  if (unlike > MOST_UNLIKE) return { result: null, reason: TOO_MANY };
  const first = judged(problem, leg, quoteBasket(problem, leg, 1));
  return first.result || unlike > 10 ? first : judged(problem, leg, quoteBasket(problem, leg, 3));
}

function legPrice(problem: Problem, leg: Leg, valuers: Valuers): Outcome<ExactPrice> {
  const { market } = problem;
  const priced = (valuation: Valuation): Outcome<ExactPrice> => {
    const { value: price, error } = valuation;
    return judged(problem, leg, { price, shares: sharesOf(market, valuation, market.s0), error });
  };
  switch (leg.kind) {
    case 'forward-start':
    case 'variance-swap':
      if (!hasConstantRate(problem))
        return { result: null, reason: 'a forward start or a variance swap has one only if r̄ is zero' };
      return priced(
        leg.kind === 'forward-start' ? forwardStartValue(problem, leg) : varianceSwapValue(problem, leg),
      );
    case 'vanilla':
    case 'rainbow':
    case 'geometric-asian': {
      const { result: value, reason } = valuers.ofLeg(leg);
      if (value) return priced(value(0, startOf(market)));
      const isBasket = leg.kind === 'vanilla' && heldAssets(leg).length > 1 && canEndEitherSide(leg);
      return isBasket ? basketPrice(problem, leg) : { result: null, reason };
    }
  }
}

/** Price and shares at time 0, if every leg of the claim has a formula in this market. */
export function exactPrice(problem: Problem): Outcome<ExactPrice> {
  const declined = (cause: string): Outcome<never> => ({
    result: null,
    reason: `There is no exact price: ${cause}.`,
  });
  if (!problem.positions) return declined(UNKNOWN_CLAIM);
  const valuers = new Valuers(problem, [problem.maturity]);
  const shares = new Array<number>(problem.market.assets).fill(0);
  let price = 0;
  for (const { amount, leg } of problem.positions) {
    const { result, reason } = legPrice(problem, leg, valuers);
    if (!result) return declined(reason);
    price += amount * result.price;
    result.shares.forEach((held, i) => (shares[i] += amount * held));
  }
  if (![price, ...shares].every(Number.isFinite)) return declined('it is too large a number');
  return { result: { price: withClaimsSign(problem, price), shares } };
}
