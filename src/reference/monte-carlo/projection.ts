import {
  fixingDate,
  type Formula,
  type FormulaOf,
  meaningOf,
  partsOf,
  type Terms,
} from '../../experiment/formula/index.ts';
import { binary, isUnary, unary } from '../../experiment/formula/operators.ts';

/** What a formula reads off the market on a date. */
export type Underlying = FormulaOf<'price' | 'basket' | 'best' | 'worst'>;

const isUnderlying = (part: Formula): part is Underlying =>
  ['price', 'basket', 'best', 'worst'].includes(part.kind);

export function underlyingsOf(formula: Formula): Underlying[] {
  const all = partsOf(formula).filter(isUnderlying);
  return [...new Map(all.map((part) => [meaningOf(part), part])).values()];
}

/** A part's value at the time with this index. */
type Reading = (index: number) => number;

/**
 * Roughly what a claim would pay if each underlying stayed on a forward curve from now on, at a cost that does not
 * grow with the fixings: the next one is read as it is, and the middle one of those after it stands for them all.
 * It only shapes control variates, so nothing rests on its accuracy.
 */
export class Projection {
  /** Each underlying's values so far: [underlying][time] */
  readonly seen: Float64Array[];
  /** The level of each underlying's forward curve, in money of time 0. */
  readonly levels: Float64Array;
  /** How many operations `payoff` takes. */
  size = 0;
  private readonly payoffAt: Reading;
  private readonly places: Map<string, number>;
  /** The index of the time of each fixing, from fixing 0. */
  private readonly fixings: number[];
  /** For each path function, what takes in fixing k. */
  private readonly folds: ((k: number) => void)[] = [];
  private now = 0;
  private fixed = 0;

  /** `times` must hold the claim's dates, and `growth` is the forward curve's at each. */
  constructor(
    { claim }: Terms,
    formula: Formula,
    underlyings: Underlying[],
    private readonly times: number[],
    private readonly growth: Float64Array,
  ) {
    const indices = new Map(times.map((time, index) => [time, index]));
    this.seen = underlyings.map(() => new Float64Array(times.length));
    this.levels = new Float64Array(underlyings.length);
    this.places = new Map(underlyings.map((part, place) => [meaningOf(part), place]));
    this.fixings = Array.from(
      { length: claim.fixings + 1 },
      (_, k) => indices.get(fixingDate(claim, k)) ?? 0,
    );
    this.payoffAt = this.reading(formula, 1);
  }

  /** Moves on to a time up to which `seen` is filled in. Time 0 starts a new path. */
  moveTo(index: number): void {
    const { fixings } = this;
    this.now = index;
    if (index === 0) this.fixed = 0;
    while (this.folds.length > 0 && fixings[this.fixed + 1] <= index) {
      this.fixed++;
      for (const take of this.folds) take(this.fixed);
    }
    for (let u = 0; u < this.levels.length; u++) this.levels[u] = this.seen[u][index] / this.growth[index];
  }

  payoff(): number {
    return this.payoffAt(this.times.length - 1);
  }

  private reading(part: Formula, repeats: number): Reading {
    this.size += repeats;
    switch (part.kind) {
      case 'number': {
        const { value } = part;
        return () => value;
      }
      case 'price':
      case 'basket':
      case 'best':
      case 'worst': {
        const place = this.places.get(meaningOf(part))!;
        const { levels, growth } = this;
        const seen = this.seen[place];
        return (index) => (index > this.now ? levels[place] * growth[index] : seen[index]);
      }
      case 'apply': {
        const [x, y, z] = part.operands.map((operand) => this.reading(operand, repeats));
        if (part.operator === 'if') return (index) => (x(index) ? y(index) : z(index));
        if (isUnary(part.operator)) {
          const operate = unary[part.operator];
          return (index) => operate(x(index));
        }
        const operate = binary[part.operator];
        return (index) => operate(x(index), y(index));
      }
      case 'fold':
        return this.folded(part);
      case 'previous': {
        const x = this.reading(part.of, repeats);
        const before = new Int32Array(this.times.length);
        this.fixings.forEach((index, k) => (before[index] = this.fixings[Math.max(k - 1, 0)]));
        return (index) => x(before[index]);
      }
      case 'at': {
        const x = this.reading(part.of, repeats);
        const index = this.times.indexOf(part.time);
        return () => x(index);
      }
    }
  }

  private folded({ fold, of }: FormulaOf<'fold'>): Reading {
    const x = this.reading(of, 2);
    const { fixings } = this;
    const last = fixings.length - 1;
    const isSum = fold === 'average' || fold === 'total';
    const join = binary[isSum ? '+' : fold === 'highest' ? 'max' : 'min'];
    const divisor = fold === 'average' ? last : 1;
    let past = 0;
    this.folds.push((k) => (past = k === 1 ? x(fixings[1]) : join(past, x(fixings[k]))));
    return () => {
      const next = this.fixed + 1;
      let value = next === 1 ? x(fixings[1]) : join(past, x(fixings[next]));
      if (next < last) value = join(value, (isSum ? last - next : 1) * x(fixings[(next + 1 + last) >> 1]));
      return value / divisor;
    };
  }
}
