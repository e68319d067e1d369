/**
 * The paths of Fourier inversion, after Boyarchenko and Levendorskiĭ's sinh-acceleration:
 *
 *     z(t) = centre + radius · sin(lean + it).
 *
 * The trapezoid rule in t spreads its nodes geometrically, and the path leans to the side where the integrand
 * decays, so ρ = ±1 and far strikes cost no more than the rest.
 */
import { Complex, ONE } from './complex.ts';
import type { UnitClaim } from './quote.ts';

export interface Hyperbola {
  centre: number;
  radius: number;
  /** An angle, positive towards the right. */
  lean: number;
  /** Of the nodes, in t. */
  spacing: number;
}

/** A node of the upper half. The real part of Σ weight · yᶻ Φ(z) is the integral over both halves. */
export interface HyperbolaNode {
  z: Complex;
  weight: Record<UnitClaim, Complex>;
}

const LEAN = Math.PI / 8;
const SPACING = 0.1;
/** t ends here, where |z| is about 10¹⁴ radii. */
const REACH = 34;
/** A sum ends where the integrand has fallen to e to the minus this. */
export const DECAY = 32;

/** To the left and to the right, and then finer ones for where neither settles. */
export const SHAPES: Pick<Hyperbola, 'lean' | 'spacing'>[] = [
  { lean: -LEAN, spacing: SPACING },
  { lean: LEAN, spacing: SPACING },
  { lean: -LEAN / 2, spacing: SPACING / 4 },
  { lean: LEAN / 2, spacing: SPACING / 4 },
];

/** Places in `SHAPES`, the likeliest first, for an integrand that turns like exp(`phase` · z) far from the real axis. */
export function shapesToTry(phase: number): number[] {
  return phase > 0 ? [0, 1, 2, 3] : [1, 0, 3, 2];
}

export function nodeCount({ spacing }: Hyperbola): number {
  return Math.round(REACH / spacing);
}

export function nodeOf({ centre, radius, lean, spacing }: Hyperbola, index: number): HyperbolaNode {
  const [sinh, cosh] = [Math.sinh(index * spacing), Math.cosh(index * spacing)];
  const [across, along] = [radius * Math.sin(lean), radius * Math.cos(lean)];
  const z = new Complex(centre + across * cosh, along * sinh);
  const share = (index === 0 ? 0.5 : 1) * (spacing / Math.PI);
  const digital = new Complex(along * cosh, -across * sinh).scaled(share).over(z);
  return { z, weight: { digital, capped: digital.over(ONE.minus(z)) } };
}

/**
 * The rule's error, from the sums of its terms with alternating signs and of their sizes.
 * It is about the square of that of the rule on every other node.
 */
export function trapezoidError(alternating: number, mass: number): number {
  const relative = Math.abs(alternating) / mass;
  return mass * (relative * Math.min(1, 10 * relative) + 1e-15);
}
