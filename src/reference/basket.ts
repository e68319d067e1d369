/**
 * Baskets of independent assets. The characteristic function of b = Σ wᵢ Sᵢ(T) is the product of the assets',
 * and with φ that of b − k,
 *
 *     E |b − k| = 2/π ∫ (1 − Re φ(u))/u² du,   P(b > k) = ½ + 1/π ∫ Im φ(u)/u du.
 */
import { Complex, ONE, ZERO } from './complex.ts';
import { CALLS_AND_PUTS, type Vanilla } from './legs.ts';
import { expectedClock, type Problem } from './problem.ts';
import { GAUSS_LEGENDRE } from './quadrature.ts';
import { TerminalLaw } from './terminal-law.ts';

export interface BasketQuote {
  price: number;
  shares: number[];
  /** An estimate of the price's error. */
  error: number;
}

/** Like assets with like weights. */
interface Group {
  members: number[];
  /** Net of the dividends to come: w exp(−qT). */
  weight: number;
  /** That times S₀. */
  size: number;
  /** The expected ∫ a² v dt, kept to a range in which it can set the scale of strikes. */
  variance: number;
}

/** A strike more deviations away than this is moved here; the time value that is left counts as error. */
const FARTHEST = 40;
/** The most evaluations of an asset's characteristic function, and the most panels. */
const MOST_EVALUATIONS = 400_000;
const MOST_PANELS = 600;

function groupsOf(problem: Problem, { weights }: Vanilla): Group[] {
  const { mu, kappa, theta, sigma, rho, s0, v0, dividend, mixing } = problem.market;
  const groups = new Map<string, Group>();
  weights.forEach((held, i) => {
    if (held === 0) return;
    const weight = held * Math.exp(-dividend[i] * problem.maturity);
    const key = [weight, ...[mu, kappa, theta, sigma, rho, s0, v0, mixing.entries].map((x) => x[i])].join();
    const like = groups.get(key);
    if (like) return void like.members.push(i);
    const variance = Math.min(1, Math.max(1e-14, mixing.entries[i] ** 2 * expectedClock(problem, i)));
    groups.set(key, { members: [i], weight, size: weight * s0[i], variance });
  });
  return [...groups.values()];
}

/** How many assets of the basket differ from each other. The work is proportional to it. */
export function unlikeAssets(problem: Problem, leg: Vanilla): number {
  return groupsOf(problem, leg).length;
}

function power(base: Complex, exponent: number): Complex {
  if (exponent === 0) return ONE;
  const size = base.norm ** (exponent / 2);
  const angle = exponent * Math.atan2(base.im, base.re);
  return new Complex(size * Math.cos(angle), size * Math.sin(angle));
}

/** The characteristic function of b − E b + gap, then its hedge in one asset of each group. */
function characteristic(groups: Group[], laws: TerminalLaw[], gap: number, u: number): Complex[] {
  const own = laws.map((law, g) => law.characteristic(u * groups[g].size));
  const others = own.map(({ value }, g) => power(value, groups[g].members.length - 1));
  const before = [new Complex(Math.cos(u * gap), Math.sin(u * gap))];
  own.forEach(({ value }, g) => before.push(before[g].times(others[g]).times(value)));
  const hedges = groups.map(() => ZERO);
  for (let g = groups.length - 1, after = ONE; g >= 0; g--) {
    after = after.times(others[g]);
    hedges[g] = before[g].times(after).times(own[g].hedge);
    after = after.times(own[g].value);
  }
  return [before[groups.length], ...hedges];
}

/** E |b − k| or P(b > k), then its hedges ξ S; and a bound on what the integral's end cut off. */
function invert(
  groups: Group[],
  laws: TerminalLaw[],
  digital: boolean,
  gap: number,
  deviation: number,
): { sums: number[]; rest: number } {
  const sums = [digital ? 0.5 : 0, ...groups.map(() => 0)];
  const panels = Math.min(MOST_PANELS, MOST_EVALUATIONS / (8 * groups.length));
  let start = 0;
  let rest = Infinity;
  for (let panel = 0; panel < panels && rest > 1e-8 * (digital ? 1 : deviation); panel++) {
    // Heavy tails make φ rough at 0, so the panels start narrow.
    const width = Math.min(Math.max(2 * start, 4e-3 / deviation), 5 / (Math.abs(gap) + 4 * deviation));
    let largest = 0;
    for (const { node, weight } of GAUSS_LEGENDRE) {
      const u = start + width * node;
      const share = (width * weight) / (Math.PI * u);
      const values = characteristic(groups, laws, gap, u);
      values.forEach(({ re, im }, k) => (sums[k] += share * (digital ? im : (2 * ((k ? 0 : 1) - re)) / u)));
      largest = Math.max(largest, Math.sqrt(values[0].norm));
    }
    start += width;
    rest = digital ? largest : largest / start;
  }
  if (!digital) sums[0] += 2 / (Math.PI * start);
  return { sums, rest };
}

/** Price and shares at time 0. It needs a diagonal A and zero r̄. `fineness` 2 has twice the strikes of 1. */
export function quoteBasket(problem: Problem, leg: Vanilla, fineness: number): BasketQuote {
  const { market } = problem;
  const groups = groupsOf(problem, leg);
  const total = (part: (group: Group, g: number) => number): number =>
    groups.reduce((sum, group, g) => sum + group.members.length * part(group, g), 0);
  const discount = Math.exp(-market.rate * problem.maturity);
  const gap = total(({ size }) => size) - leg.threshold * discount;
  const deviation = Math.sqrt(total(({ size, variance }) => size * size * variance));
  const near = Math.sign(gap) * Math.min(Math.abs(gap), FARTHEST * deviation);
  const digital = leg.payoff === 'digital';

  const laws = groups.map(({ members, variance }) => TerminalLaw.of(problem, members[0], variance, fineness));
  const { sums, rest } = invert(groups, laws, digital, near, deviation);
  const coarse = invert(
    groups,
    laws.map((law) => law.coarsened()),
    digital,
    near,
    deviation,
  );
  const tails = total(({ size }, g) => Math.abs(size) * laws[g].error) / (digital ? deviation : 1);
  // The laws are of fourth order, so a quarter of the difference is cautious.
  let error = Math.abs(sums[0] - coarse.sums[0]) / 4 + rest + tails;
  if (near !== gap) {
    const settled = (at: number): number => (digital ? Number(at > 0) : Math.abs(at));
    error += Math.abs(sums[0] - settled(near));
    sums[0] = settled(gap);
  }

  // The payoff is `amount` of what was inverted, and `linear` times b − k.
  const [calls, puts] = leg.payoff === 'digital' ? [0, 0] : CALLS_AND_PUTS[leg.payoff];
  const [amount, linear] = [digital ? discount : (calls + puts) / 2, (calls - puts) / 2];
  const shares = new Array<number>(market.assets).fill(0);
  groups.forEach(({ members, weight }, g) => {
    for (const i of members) shares[i] = (amount * sums[g + 1]) / market.s0[i] + linear * weight;
  });
  return { price: amount * sums[0] + linear * gap, shares, error: amount * error };
}
