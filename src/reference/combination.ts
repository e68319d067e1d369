/** Linear combinations of prices and legs, and the operations of a formula that keep them so. */
import { heldAssets, type Leg, type Option, type Position, type Vanilla } from './legs.ts';

/** A price on an earlier date. It is no leg, but a forward start is made of it. */
export interface PastPrice {
  kind: 'past-price';
  asset: number;
  time: number;
}

/** constant + Σ weightᵢ Sᵢ(T) + Σ amount · leg. An operation gives null where its result is no such thing. */
export interface Combination {
  constant: number;
  weights: Float64Array;
  positions: Position<Leg | PastPrice>[];
}

/** The option that is its underlying itself. */
export const OUTRIGHT: Option = { side: 1, strike: 0 };

export const constantOf = (constant: number, assets: number): Combination => ({
  constant,
  weights: new Float64Array(assets),
  positions: [],
});

/** So much of one leg, in the market of `like`. */
export const holding = (like: Combination, leg: Leg | PastPrice, amount = 1): Combination => ({
  ...constantOf(0, like.weights.length),
  positions: [{ amount, leg }],
});

/** x + factor · y */
export function plus(x: Combination, y: Combination, factor = 1): Combination {
  const added = factor === 0 ? [] : y.positions.map(({ amount, leg }) => ({ amount: factor * amount, leg }));
  return {
    constant: x.constant + factor * y.constant,
    weights: x.weights.map((weight, i) => weight + factor * y.weights[i]),
    positions: [...x.positions, ...added],
  };
}

export const scaled = (x: Combination, factor: number): Combination =>
  plus(constantOf(0, x.weights.length), x, factor);

const isAffine = (x: Combination): boolean => x.positions.length === 0;
export const isConstant = (x: Combination): boolean => isAffine(x) && heldAssets(x).length === 0;

/** The asset, if x is a constant plus a positive multiple of one price. */
export function onlyAsset(x: Combination): number | undefined {
  const held = heldAssets(x);
  return isAffine(x) && held.length === 1 && x.weights[held[0]] > 0 ? held[0] : undefined;
}

export function vanillaOn({ weights, constant }: Combination, payoff: Vanilla['payoff']): Vanilla {
  return { kind: 'vanilla', payoff, weights, threshold: 0 - constant };
}

/** x as now · S(T) + then · S(time), for one asset. */
function acrossReset(x: Combination): (PastPrice & { now: number; then: number }) | null {
  if (x.constant !== 0 || x.positions.length !== 1) return null;
  const [{ amount, leg }] = x.positions;
  if (leg.kind !== 'past-price' || heldAssets(x).some((asset) => asset !== leg.asset)) return null;
  return { ...leg, now: x.weights[leg.asset], then: amount };
}

/** x⁺, where x = amount · underlying + constant. */
function optionOn(
  x: Combination,
  underlying: Extract<Leg, Option>,
  amount: number,
  constant: number,
): Combination {
  const strike = -constant / amount;
  if (strike > 0) return holding(x, { ...underlying, side: amount > 0 ? 1 : -1, strike }, Math.abs(amount));
  return scaled(x, amount > 0 ? 1 : 0);
}

function positivePart(x: Combination): Combination | null {
  if (isAffine(x)) return holding(x, vanillaOn(x, 'call'));
  const pair = acrossReset(x);
  if (pair?.now) {
    const { asset, time: reset, now, then } = pair;
    return optionOn(x, { kind: 'forward-start', asset, reset, units: 'price', ...OUTRIGHT }, now, then);
  }
  if (x.positions.length > 1 || heldAssets(x).length > 0) return null;
  const [{ amount, leg }] = x.positions;
  return 'strike' in leg && leg.strike === 0 ? optionOn(x, leg, amount, x.constant) : null;
}

export function extremeOf(extreme: 'max' | 'min', x: Combination, y: Combination): Combination | null {
  const [first, second] = [onlyAsset(x), onlyAsset(y)];
  if (first !== undefined && second !== undefined && first !== second && x.constant === y.constant) {
    const weights: [number, number] = [x.weights[first], y.weights[second]];
    const rainbow = holding(x, { kind: 'rainbow', extreme, assets: [first, second], weights, ...OUTRIGHT });
    return { ...rainbow, constant: x.constant };
  }
  // The base is the simpler operand, so that max(0, x) is a call and no put plus a forward.
  const [base, other] = isConstant(x) || !isAffine(y) ? [x, y] : [y, x];
  const side = extreme === 'max' ? 1 : -1;
  const excess = positivePart(scaled(plus(other, base, -1), side));
  return excess && plus(base, excess, side);
}

export function absolute(x: Combination): Combination | null {
  if (isAffine(x)) return holding(x, vanillaOn(x, 'straddle'));
  const [above, below] = [positivePart(x), positivePart(scaled(x, -1))];
  return above && below && plus(above, below);
}

/** 1 if x > y, or if x ≥ y. */
export function exceeds(x: Combination, y: Combination, strictly: boolean): Combination | null {
  const gap = strictly ? plus(x, y, -1) : plus(y, x, -1);
  if (!isAffine(gap)) return null;
  const digital = holding(gap, vanillaOn(gap, 'digital'));
  return strictly ? digital : { ...scaled(digital, -1), constant: 1 };
}

/** A digital on b times α (b − k) + β is α calls and β digitals. */
function gated({ leg }: Position<Leg | PastPrice>, y: Combination): Combination | null {
  if (leg.kind !== 'vanilla' || leg.payoff !== 'digital') return null;
  const [lead] = heldAssets(leg);
  const calls = y.weights[lead] / leg.weights[lead];
  if (!leg.weights.every((weight, i) => calls * weight === y.weights[i])) return null;
  const digitals = scaled(holding(y, leg), y.constant + calls * leg.threshold);
  return plus(digitals, holding(y, { ...leg, payoff: 'call' }), calls);
}

export function product(x: Combination, y: Combination): Combination | null {
  if (isConstant(x)) return scaled(y, x.constant);
  if (isConstant(y)) return scaled(x, y.constant);
  const [gates, affine] = isAffine(y) ? [x, y] : [y, x];
  if (!isAffine(affine) || heldAssets(gates).length > 0) return null;
  let sum = scaled(affine, gates.constant);
  for (const position of gates.positions) {
    const part = gated(position, affine);
    if (!part) return null;
    sum = plus(sum, part, position.amount);
  }
  return sum;
}

export function quotient(x: Combination, y: Combination): Combination | null {
  if (isConstant(y)) return scaled(x, 1 / y.constant);
  const below = acrossReset(y);
  if (!below || below.now !== 0) return null;
  const { asset, time: reset } = below;
  const isPrice = x.constant === 0 && onlyAsset(x) === asset;
  const above = isPrice ? { ...below, now: x.weights[asset], then: 0 } : acrossReset(x);
  if (above?.asset !== asset || above.time !== reset || above.now === 0) return null;
  const growth = holding(x, { kind: 'forward-start', asset, reset, units: 'money', ...OUTRIGHT });
  return { ...scaled(growth, above.now / below.then), constant: above.then / below.then };
}
