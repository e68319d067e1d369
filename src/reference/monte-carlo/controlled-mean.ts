export interface Estimate {
  mean: number;
  standardError: number;
}

/** The mean of samples, less their least-squares fit on controls whose mean is known to be zero. */
export class ControlledMean {
  count = 0;
  private readonly means: number[];
  /** Sums of products of deviations from the means. */
  private readonly products: number[][];

  constructor(controls: number) {
    this.means = new Array<number>(controls + 1).fill(0);
    this.products = this.means.map(() => this.means.slice());
  }

  /** Welford's update, by the sample and then its controls. */
  add(...row: number[]): void {
    const { means, products } = this;
    const count = ++this.count;
    for (let i = 0; i < row.length; i++) {
      const change = ((row[i] - means[i]) * (count - 1)) / count;
      for (let j = 0; j < row.length; j++) products[i][j] += change * (row[j] - means[j]);
    }
    for (let i = 0; i < row.length; i++) means[i] += (row[i] - means[i]) / count;
  }

  /** Sweeps out one control after another. The error includes that of the fitted coefficients. */
  estimate(): Estimate {
    const means = this.means.slice();
    const products = this.products.map((row) => row.slice());
    let leverage = 1 / this.count;
    for (let control = means.length - 1; control > 0; control--) {
      const pivot = products[control][control];
      const informative = pivot > 1e-10 * this.products[control][control];
      // A control whose mean is far from zero has tails that the sample has not seen, and would mislead.
      if (!informative || means[control] ** 2 * this.count ** 2 > 25 * pivot) continue;
      leverage += means[control] ** 2 / pivot;
      for (let i = 0; i < control; i++) {
        const coefficient = products[i][control] / pivot;
        means[i] -= coefficient * means[control];
        for (let j = 0; j < control; j++) products[i][j] -= coefficient * products[control][j];
      }
    }
    const variance = Math.max(products[0][0], 0) / (this.count - means.length);
    return { mean: means[0], standardError: Math.sqrt(variance * leverage) };
  }
}
