import type { Market } from '../market/market.ts';

/** A result, or a sentence that says why there is none. */
export type Outcome<T> = { result: T; reason?: undefined } | { result: null; reason: string };

export interface State {
  /** Discounted and ex dividend. */
  spot: ArrayLike<number>;
  variance: ArrayLike<number>;
  /** 1/S⁰ */
  discount: number;
  /** What the path function with this text has come to, once there has been a fixing. */
  memory?: (text: string) => number | null | undefined;
}

/** A discounted value f with its sensitivities. Missing entries are zero. */
export interface Valuation {
  value: number;
  /** Sᵢ ∂f/∂Sᵢ */
  delta: number[];
  /** ∂f/∂vⱼ */
  vega: number[];
  /** An estimate of the value's error. */
  error: number;
}

/** Values a claim at one of the times that it was made for. */
export type Valuer = (step: number, state: State) => Valuation;

export const startOf = ({ s0, v0 }: Market): State => ({ spot: s0, variance: v0, discount: 1 });

/** The list that has only these entries. */
export function entriesAt<T>(...entries: [index: number, value: T][]): T[] {
  const list: T[] = [];
  for (const [index, value] of entries) list[index] = value;
  return list;
}

export function sumOf(parts: [amount: number, valuation: Valuation][]): Valuation {
  const sum: Valuation = { value: 0, delta: [], vega: [], error: 0 };
  for (const [amount, { value, delta, vega, error }] of parts) {
    sum.value += amount * value;
    sum.error += Math.abs(amount) * error;
    delta.forEach((entry, i) => (sum.delta[i] = (sum.delta[i] ?? 0) + amount * entry));
    vega.forEach((entry, j) => (sum.vega[j] = (sum.vega[j] ?? 0) + amount * entry));
  }
  return sum;
}

/**
 * ξ = ∂f/∂S + diag(S)⁻¹ A⁻ᵀ (ρσ ∂f/∂v + feedback). Without feedback these are all the shares for local risk, and for
 * mean-variance while wealth equals the price.
 */
export function sharesOf(
  { rho, sigma, mixing }: Market,
  { delta, vega }: Valuation,
  spot: ArrayLike<number>,
  feedback: (factor: number) => number = () => 0,
): number[] {
  const amounts = new Float64Array(rho.length);
  mixing.solveTransposed(
    rho.map((own, j) => own * sigma[j] * (vega[j] ?? 0) + feedback(j)),
    amounts,
  );
  return Array.from(amounts, (amount, i) => (spot[i] === 0 ? 0 : (amount + (delta[i] ?? 0)) / spot[i]));
}
