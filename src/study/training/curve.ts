import type { Curve } from '../types.ts';
import type { Point } from './drive.ts';

const MOST_POINTS = 400;

/** Collects a learning curve, thinned by averaging. */
export class CurveRecorder {
  readonly curve: Curve = { iteration: [], loss: [], estimate: [] };
  private readonly every: number;
  private pending: Point[] = [];
  private seen = 0;

  constructor(private readonly iterations: number) {
    this.every = Math.ceil(iterations / MOST_POINTS);
  }

  /** Returns the points that these iterations completed. */
  add(points: Point[]): Curve {
    const { iteration, loss, estimate } = this.curve;
    const from = iteration.length;
    for (const point of points) {
      this.pending.push(point);
      if (++this.seen % this.every !== 0 && this.seen < this.iterations) continue;
      const mean = (key: keyof Point): number =>
        this.pending.reduce((sum, one) => sum + one[key], 0) / this.pending.length;
      iteration.push(this.seen);
      loss.push(mean('loss'));
      estimate.push(mean('estimate'));
      this.pending = [];
    }
    return { iteration: iteration.slice(from), loss: loss.slice(from), estimate: estimate.slice(from) };
  }
}
