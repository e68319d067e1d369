import { dot } from '../market/market.ts';
import { quoteBasket, unlikeAssets } from './basket.ts';
import { FourierSurface } from './fourier.ts';
import { canEndEitherSide, claimScale, loadingsOf, type Problem } from './problem.ts';
import { quoteClaim } from './quote.ts';
import { discountedPayoff } from './vanilla.ts';

export interface ExactPrice {
  price: number;
  /** ξ₀ */
  shares: number[];
}

/** A result, or a sentence that says why there is none. */
export type Outcome<T> = { result: T; reason?: undefined } | { result: null; reason: string };

/** The work grows with the number of unlike assets, or of factors that move one asset. */
const MOST_UNLIKE = 200;

/** A price counts as exact if its estimated error is below these shares of itself and of the claim's scale. */
const RELATIVE_ERROR = 5e-5;
const ABSOLUTE_ERROR = 1e-7;

const TOO_MANY = `There is no exact price for more than ${MOST_UNLIKE} unlike assets: it would take too long.`;
const UNSETTLED =
  'There is no exact price: its Fourier integral does not settle in this market. ' +
  'A shorter maturity or a smaller σ would help.';

function judged(
  problem: Problem,
  { price, shares, error }: ExactPrice & { error: number },
): Outcome<ExactPrice> {
  const allowed = RELATIVE_ERROR * price + ABSOLUTE_ERROR * claimScale(problem);
  if (!(error <= allowed && [price, ...shares].every(Number.isFinite)))
    return { result: null, reason: UNSETTLED };
  return { result: { price: Math.max(price, 0), shares } };
}

/** ξ = diag(S)⁻¹ σ⁻ᵀ η₁, where η₁ = Aᵀ S ∂f/∂S + ρσ ∂f/∂v in units of √v. */
function onOneAsset(problem: Problem, asset: number): Outcome<ExactPrice> {
  const { market, maturity } = problem;
  const factors = loadingsOf(market, asset).filter((loading, j) => loading !== 0 || market.rbar[j] !== 0);
  if (factors.length > MOST_UNLIKE) return { result: null, reason: TOO_MANY };
  const surface = new FourierSurface(problem, asset, [maturity]);
  const state = { spot: market.s0[asset], variance: market.v0, discount: 1 };
  const { value, delta, vega, error } = quoteClaim(problem, surface, 0, state);
  const amounts = new Float64Array(market.assets);
  market.mixing.solveTransposed(
    market.rho.map((rho, j) => rho * market.sigma[j] * (vega[j] ?? 0)),
    amounts,
  );
  amounts[asset] += delta;
  return judged(problem, { price: value, shares: Array.from(amounts, (x, i) => x / market.s0[i]), error });
}

function onIndependentAssets(problem: Problem): Outcome<ExactPrice> {
  const unlike = unlikeAssets(problem);
  if (unlike > MOST_UNLIKE) return { result: null, reason: TOO_MANY };
  const first = judged(problem, quoteBasket(problem, 1));
  return first.result || unlike > 10 ? first : judged(problem, quoteBasket(problem, 3));
}

/** A claim that is linear in the prices is worth its payoff on the forwards, and is hedged once and for all. */
function onSettledBasket({ market, contract, maturity }: Problem): ExactPrice {
  const basket = dot(contract.weights, market.s0);
  const [above, below] = { call: [1, 0], put: [0, -1], straddle: [1, -1], digital: [0, 0] }[contract.payoff];
  return {
    price: discountedPayoff(contract, basket, Math.exp(-market.rate * maturity)),
    shares: Array.from(contract.weights, (weight) => weight * (basket > 0 ? above : below)),
  };
}

/** Whether r̄ is zero for every factor. */
export function hasConstantRate({ market }: Problem): boolean {
  return market.rbar.every((rbar) => rbar === 0);
}

/** Price and shares at time 0: of a claim on one asset of any market, or on a basket of independent assets. */
export function exactPrice(problem: Problem): Outcome<ExactPrice> {
  const held = [...problem.contract.weights.keys()].filter((i) => problem.contract.weights[i] !== 0);
  if (held.length <= 1) return onOneAsset(problem, held[0] ?? 0);
  if (hasConstantRate(problem) && !canEndEitherSide(problem.contract))
    return { result: onSettledBasket(problem) };
  if (problem.market.mixing.diagonal && hasConstantRate(problem)) return onIndependentAssets(problem);
  return { result: null, reason: 'A basket has an exact price only if A is diagonal and r̄ is zero.' };
}
