import { Learner } from './jobs';
import { abs, add, all, div, get, mad, max, mul, put, sqrt, sub } from './lanes';

/** Moments below this count as nothing: subnormal numbers are very slow on some processors. */
export const NEGLIGIBLE: f32 = 1e-30;

/** Updates the first moment that stands at an address, and returns it. */
export function firstMomentAt(at: usize, beta1: v128, gradient: v128): v128 {
  const moment = mad(beta1, get(at), mul(sub(all(1), beta1), gradient));
  const kept = v128.andnot(moment, f32x4.lt(abs(moment), all(NEGLIGIBLE)));
  put(at, kept);
  return kept;
}

/** Updates the second moment that stands at an address, and returns what Adam divides by. */
export function divisorAt(at: usize, beta2: v128, epsilon: v128, gradient: v128): v128 {
  const intake = mul(sub(all(1), beta2), mul(gradient, gradient));
  const moment = max(mad(beta2, get(at), intake), all(NEGLIGIBLE));
  put(at, moment);
  return add(sqrt(moment), epsilon);
}

/** One update of `count` weights from `first` on, both multiples of four. The step size holds the bias correction. */
export function adam(learner: Learner, first: i32, count: i32): void {
  const weights = learner.weights;
  const gradient = learner.gradient;
  const firstMoments = learner.firstMoment;
  const secondMoments = learner.secondMoment;
  const stepSize = all(learner.stepSize);
  const beta1 = all(learner.beta1);
  const beta2 = all(learner.beta2);
  const epsilon = all(learner.epsilon);
  for (let at = <usize>first * 4; at < <usize>(first + count) * 4; at += 16) {
    const g = get(gradient + at);
    const step = div(
      firstMomentAt(firstMoments + at, beta1, g),
      divisorAt(secondMoments + at, beta2, epsilon, g),
    );
    put(weights + at, sub(get(weights + at), mul(stepSize, step)));
  }
}
