export interface Estimate {
  mean: number;
  standardError: number;
}

/** A control is used only with this many samples for it, and for each one before it. */
const SAMPLES_EACH = 12;

/** The means of several samples, each less its least-squares fit on controls whose mean is known to be zero. */
export class ControlledMean {
  count = 0;
  /** Of the controls, then of the samples. */
  private readonly means: Float64Array;
  /** Sums of products of deviations from the means: of each entry with itself, and with each control before it. */
  private readonly squares: Float64Array;
  private readonly products: Float64Array[];
  private readonly deviations: Float64Array;

  constructor(
    samples: number,
    private readonly controls: number,
  ) {
    this.means = new Float64Array(controls + samples);
    this.squares = this.means.slice();
    this.deviations = this.means.slice();
    this.products = Array.from(this.means, (_, i) => new Float64Array(Math.min(i, controls)));
  }

  /** Welford's update. */
  add(samples: ArrayLike<number>, controls: ArrayLike<number>): void {
    const { means, squares, deviations } = this;
    const count = ++this.count;
    for (let i = 0; i < means.length; i++) {
      deviations[i] = (i < this.controls ? controls[i] : samples[i - this.controls]) - means[i];
      means[i] += deviations[i] / count;
      const change = (deviations[i] * (count - 1)) / count;
      const row = this.products[i];
      squares[i] += change * deviations[i];
      for (let j = 0; j < row.length; j++) row[j] += change * deviations[j];
    }
  }

  /** Sweeps out one control after another. The errors include those of the fitted coefficients. */
  estimates(): Estimate[] {
    const { count, controls } = this;
    const [means, squares] = [this.means.slice(), this.squares.slice()];
    const products = this.products.map((row) => row.slice());
    let [leverage, used] = [1 / count, 0];
    for (let control = 0; control < controls && (used + 1) * SAMPLES_EACH <= count; control++) {
      const pivot = squares[control];
      const informative = pivot > 1e-10 * this.squares[control];
      // A control whose mean is far from zero has tails that the sample has not seen, and would mislead.
      if (!informative || means[control] ** 2 * count ** 2 > 25 * pivot) continue;
      used++;
      leverage += means[control] ** 2 / pivot;
      for (let i = control + 1; i < means.length; i++) {
        const coefficient = products[i][control] / pivot;
        means[i] -= coefficient * means[control];
        squares[i] -= coefficient * products[i][control];
        for (let j = control + 1; j < products[i].length; j++)
          products[i][j] -= coefficient * products[j][control];
      }
    }
    return Array.from(means.subarray(controls), (mean, k) => {
      const variance = Math.max(squares[controls + k], 0) / (count - used - 1);
      return { mean, standardError: Math.sqrt(variance * leverage) };
    });
  }
}
