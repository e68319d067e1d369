/**
 * One date of Hodges and Neuberger's dynamic programme. With J the entropic risk of all that is still to come,
 *
 *     G(S, h) = log E exp(a (J'(S', h) − h · gain)) / a,      J(S, h) = min over k of G(S, k) + c S |k − h|.
 *
 * G is convex in h. So J is G within the band where |∂G/∂h| ≤ c S, and goes on in straight lines outside it.
 */

/** The prices s₀ exp(k · spacing), for `count` whole numbers k from `first`. */
export interface PriceGrid {
  spacing: number;
  first: number;
  count: number;
}

/** J at each price of a grid: its values and slopes at even holdings across the band, with cubics between. */
export class Layer {
  readonly prices: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** [node][knot] */
  readonly values: Float64Array;
  readonly slopes: Float64Array;

  constructor(
    readonly grid: PriceGrid,
    s0: number,
    readonly cost: number,
    readonly knots: number,
  ) {
    this.prices = new Float64Array(grid.count).map(
      (_, node) => s0 * Math.exp((grid.first + node) * grid.spacing),
    );
    [this.lower, this.upper] = [0, 0].map(() => new Float64Array(grid.count));
    [this.values, this.slopes] = [0, 0].map(() => new Float64Array(grid.count * knots));
  }
}

/** The normal law of a step's move in log S, and what a share is worth after it for each unit of its price. */
export interface Move {
  mean: number;
  deviation: number;
  reinvested: number;
}

/** G and its first two derivatives in the holding, by the trapezoid rule over the next layer's prices. */
export class Continuation {
  value = 0;
  slope = 0;
  curvature = 0;
  private from = 0;
  private count = 0;
  private logTotal = 0;
  /** For each of the next prices within reach. */
  private readonly logWeights: Float64Array;
  private readonly gains: Float64Array;
  private readonly exponents: Float64Array;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;

  /** Moves of more than `reach` deviations are left out. */
  constructor(
    private readonly next: Layer,
    private readonly move: Move,
    private readonly aversion: number,
    private readonly reach: number,
  ) {
    const room = (): Float64Array => new Float64Array(next.grid.count);
    [this.logWeights, this.gains, this.exponents] = [room(), room(), room()];
    [this.slopes, this.curvatures] = [room(), room()];
  }

  /** `logPrice` is log(S/s₀). */
  startFrom(logPrice: number, price: number): void {
    const { grid, prices } = this.next;
    const { mean, deviation, reinvested } = this.move;
    const centre = (logPrice + mean) / grid.spacing - grid.first;
    const width = deviation / grid.spacing;
    const within = (node: number): number => Math.min(Math.max(Math.round(node), 0), grid.count - 1);
    this.from = within(centre - this.reach * width);
    this.count = within(centre + this.reach * width) - this.from + 1;
    const nearest = (within(centre) - centre) / width;
    let total = 0;
    for (let k = 0; k < this.count; k++) {
      const z = (this.from + k - centre) / width;
      this.logWeights[k] = 0.5 * (nearest * nearest - z * z);
      total += Math.exp(this.logWeights[k]);
      this.gains[k] = prices[this.from + k] * reinvested - price;
    }
    this.logTotal = Math.log(total);
  }

  hold(holding: number): void {
    const { aversion, count, exponents, slopes, curvatures } = this;
    const largest = this.lookAhead(holding);
    let total = 0;
    let first = 0;
    let second = 0;
    for (let k = 0; k < count; k++) {
      const weight = Math.exp(exponents[k] - largest);
      total += weight;
      first += weight * slopes[k];
      second += weight * (aversion * slopes[k] * slopes[k] + curvatures[k]);
    }
    this.value = (largest + Math.log(total) - this.logTotal) / aversion;
    this.slope = first / total;
    this.curvature = second / total - aversion * this.slope * this.slope;
  }

  /** Fills in the exponent and the derivatives of J' − h · gain at each next price. Gives the largest exponent. */
  private lookAhead(holding: number): number {
    const { lower, upper, values, slopes, prices, cost, knots } = this.next;
    let largest = -Infinity;
    for (let k = 0, node = this.from; k < this.count; k++, node++) {
      let value: number;
      let slope: number;
      let curvature = 0;
      if (holding <= lower[node]) {
        slope = -cost * prices[node];
        value = values[node * knots] + slope * (holding - lower[node]);
      } else if (holding >= upper[node]) {
        slope = cost * prices[node];
        value = values[(node + 1) * knots - 1] + slope * (holding - upper[node]);
      } else {
        const width = (upper[node] - lower[node]) / (knots - 1);
        const position = (holding - lower[node]) / width;
        const piece = Math.min(position | 0, knots - 2);
        const t = position - piece;
        const at = node * knots + piece;
        const cubic = slopes[at] + slopes[at + 1] - (2 * (values[at + 1] - values[at])) / width;
        const square = 0.5 * (slopes[at + 1] - slopes[at] - 3 * cubic);
        value = values[at] + width * t * (slopes[at] + t * (square + t * cubic));
        slope = slopes[at] + t * (2 * square + 3 * t * cubic);
        curvature = (2 * square + 6 * t * cubic) / width;
      }
      this.exponents[k] = this.logWeights[k] + this.aversion * (value - holding * this.gains[k]);
      this.slopes[k] = slope - this.gains[k];
      this.curvatures[k] = curvature;
      if (this.exponents[k] > largest) largest = this.exponents[k];
    }
    return largest;
  }
}

/** The holdings that are considered. */
export interface Range {
  least: number;
  most: number;
}

/** An edge is found to this share of the range. The risk's error is of the order of its square. */
const TOLERANCE = 1e-5;
const MOST_TRIES = 60;

/** The holding at which G has this slope, or the end of the range, by Newton's method in a bracket. `ahead` is left there. */
function holdingOfSlope(ahead: Continuation, slope: number, guess: number, { least, most }: Range): number {
  const within = (holding: number): number => Math.min(Math.max(holding, least), most);
  let [below, above] = [-Infinity, Infinity];
  let holding = within(guess);
  for (let tries = 1; ; tries++) {
    ahead.hold(holding);
    const excess = ahead.slope - slope;
    if (excess > 0) above = holding;
    else below = holding;
    const newton = within(holding - excess / Math.max(ahead.curvature, Number.MIN_VALUE));
    const isFound = Math.min(Math.abs(newton - holding), above - below) <= TOLERANCE * (most - least);
    if (isFound || Number.isNaN(newton) || tries === MOST_TRIES) return holding;
    const trusted = newton > below && newton < above && tries % 6 !== 0;
    holding = trusted ? newton : (within(below) + within(above)) / 2;
  }
}

/** Finds a layer's band, and J within it. */
export function fill(layer: Layer, ahead: Continuation, range: Range): void {
  const { grid, prices, lower, upper, values, slopes, cost, knots } = layer;
  const keep = (at: number): void => {
    values[at] = ahead.value;
    slopes[at] = ahead.slope;
  };
  for (let node = 0; node < grid.count; node++) {
    const guess = (edge: Float64Array): number => (node < 2 ? 0 : 2 * edge[node - 1] - edge[node - 2]);
    const fee = cost * prices[node];
    ahead.startFrom((grid.first + node) * grid.spacing, prices[node]);
    lower[node] = upper[node] = holdingOfSlope(ahead, -fee, guess(lower), range);
    keep(node * knots);
    if (knots === 1) continue;
    upper[node] = Math.max(lower[node], holdingOfSlope(ahead, fee, guess(upper), range));
    keep((node + 1) * knots - 1);
    for (let knot = 1; knot < knots - 1; knot++) {
      ahead.hold(lower[node] + ((upper[node] - lower[node]) * knot) / (knots - 1));
      keep(node * knots + knot);
    }
  }
}
