import { Complex } from './complex.ts';
import { FourierSurface } from './fourier.ts';
import { loadingsOf, type Problem } from './problem.ts';
import type { Quote } from './quote.ts';

/** E min(Y, strike) and P(Y > strike), or the hedges ξ S of those claims. */
interface Prices {
  capped: number;
  above: number;
}

interface Knot {
  strike: number;
  value: Prices;
  hedge: Prices;
}

/** Between two knots the density is linear. That of the hedge is a signed one. */
interface Cell {
  centre: number;
  radius: number;
  mass: number;
  tilt: number;
  hedgeMass: number;
  hedgeTilt: number;
}

/** Strikes reach no farther than this many deviations above the mean, or e to this below it. */
const HIGHEST = 3000;
const LOWEST = -25;

/** The mass between two knots, and three times its first moment about the centre, in radii. */
function moments(low: Prices, high: Prices, radius: number): [number, number] {
  return [low.above - high.above, 3 * ((high.capped - low.capped) / radius - low.above - high.above)];
}

/** The law of Y = S(T)/S(0) for an asset with a factor of its own, read off its exact option prices. */
export class TerminalLaw {
  private readonly cells: Cell[];

  private constructor(
    private readonly knots: Knot[],
    /** The value of what lies beyond the knots, and the error of the prices. */
    readonly error: number,
  ) {
    this.cells = knots.slice(1).map((high, k) => {
      const low = knots[k];
      const radius = (high.strike - low.strike) / 2;
      const [mass, tilt] = moments(low.value, high.value, radius);
      const [hedgeMass, hedgeTilt] = moments(low.hedge, high.hedge, radius);
      return { centre: low.strike + radius - 1, radius, mass, tilt, hedgeMass, hedgeTilt };
    });
  }

  /** `variance` is roughly that of log Y. */
  static of(problem: Problem, asset: number, variance: number, fineness: number): TerminalLaw {
    const { market, maturity } = problem;
    const surface = new FourierSurface(problem, asset, [maturity]);
    const leverage = (market.rho[asset] * market.sigma[asset]) / loadingsOf(market, asset)[asset];
    const hedgeOf = ({ delta, vega }: Quote): number => delta + leverage * (vega[asset] ?? 0);
    const deviation = Math.sqrt(variance);
    let error = 0;

    const wing = (side: number): Knot[] => {
      const knots: Knot[] = [];
      for (let k = 0.5; ; k++) {
        const logarithm = ((side * 0.4) / fineness) * deviation * Math.sinh((0.08 * k) / fineness);
        const strike = Math.exp(logarithm);
        const capped = surface.unit('capped', 0, 1 / strike, market.v0);
        const above = surface.unit('digital', 0, 1 / strike, market.v0);
        const timeValue = Math.min(1, strike) - strike * capped.value;
        const farEnough = timeValue < Math.max(1e-8 * deviation, 1e-10);
        if (farEnough || logarithm < LOWEST || !(strike < 1 + HIGHEST * deviation)) {
          error += Math.abs(timeValue) + strike * capped.error;
          // No mass lies beyond the last knot. This keeps the mass and the mean exact.
          const value = side > 0 ? { capped: 1, above: 0 } : { capped: strike, above: 1 };
          return [...knots, { strike, value, hedge: { capped: side > 0 ? 1 : 0, above: 0 } }];
        }
        knots.push({
          strike,
          value: { capped: strike * capped.value, above: above.value },
          hedge: { capped: strike * hedgeOf(capped), above: hedgeOf(above) },
        });
      }
    };
    const knots = [...wing(-1).reverse(), ...wing(1)];
    return new TerminalLaw(knots, error);
  }

  /** The same from every other knot, to judge the error by. */
  coarsened(): TerminalLaw {
    const kept = this.knots.filter((_, k, all) => k % 2 === 0 || k === all.length - 1);
    return new TerminalLaw(kept, this.error);
  }

  /** E exp(iu (Y − 1)), and the hedge ξ S of that claim. */
  characteristic(u: number): { value: Complex; hedge: Complex } {
    let [re, im, hedgeRe, hedgeIm] = [0, 0, 0, 0];
    for (const { centre, radius, mass, tilt, hedgeMass, hedgeTilt } of this.cells) {
      // The spherical Bessel functions j₀ and j₁.
      const x = u * radius;
      const q = x * x;
      const small = q < 0.01;
      const even = small ? 1 - (q / 6) * (1 - (q / 20) * (1 - (q / 42) * (1 - q / 72))) : Math.sin(x) / x;
      const odd = small ? (x / 3) * (1 - (q / 10) * (1 - (q / 28) * (1 - q / 54))) : (even - Math.cos(x)) / x;
      const cos = Math.cos(u * centre);
      const sin = Math.sin(u * centre);
      re += mass * even * cos - tilt * odd * sin;
      im += mass * even * sin + tilt * odd * cos;
      hedgeRe += hedgeMass * even * cos - hedgeTilt * odd * sin;
      hedgeIm += hedgeMass * even * sin + hedgeTilt * odd * cos;
    }
    return { value: new Complex(re, im), hedge: new Complex(hedgeRe, hedgeIm) };
  }
}
