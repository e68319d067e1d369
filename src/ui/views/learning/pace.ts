/** How fast the training is played. */

/** Iterations a second, at the start. */
export const PACES = { slow: 1, normal: 4, fast: 16 };
export type Pace = keyof typeof PACES;

/** Most is learned in these first iterations. From there the pace grows with the square of the count. */
const OPENING = 20;
/** The untrained picture stands for this many iterations' time. */
const FIRST_HOLD = 4;
const FRAMES_A_SECOND = 12;
/** Between two frames lie at most this share of the iterations so far, and this much work. */
const LONGEST_STRIDE = { share: 1 / 8, seconds: 0.25 };

/** From the frame of `iteration` to the next: the iterations to take, and the seconds to leave between them. */
export function strideFrom(
  iteration: number,
  pace: Pace,
  iterationSeconds: number,
): { iterations: number; seconds: number } {
  const rate = PACES[pace] * Math.max(1, iteration / OPENING) ** 2;
  const most = Math.min(
    rate / FRAMES_A_SECOND,
    LONGEST_STRIDE.share * iteration,
    LONGEST_STRIDE.seconds / iterationSeconds,
  );
  const iterations = Math.max(1, Math.floor(most));
  const seconds = (iteration === 0 ? FIRST_HOLD : iterations) / rate;
  return { iterations, seconds: Math.max(seconds, 1 / FRAMES_A_SECOND) };
}
