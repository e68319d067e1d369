/** The ends of a backward pass. */
import { f32, i32, kernel, pathKernel, THREADS, wgsl } from './kernel.ts';

/** The loss's derivatives in a network's outputs: each path's slope, times its derivatives in them. */
export const outputGradients = pathKernel(
  'outputGradients',
  i32('derivatives', 'slopes', 'outputs', 'rows'),
  wgsl`
    fn run(path: i32, row: i32, n: i32) {
      let derivative = memory[cell(u.derivatives, u.rows, n, row, path)];
      memory[cell(u.outputs, u.rows, n, row, path)] = memory[u.slopes + path] * derivative;
    }
  `,
);

/** The uniforms of an optimiser. The step size holds the bias correction. */
export const OPTIMISER = {
  ...i32('weights', 'gradient', 'count'),
  ...f32('beta1', 'beta2', 'epsilon', 'stepSize'),
};

/** Adam's two moments, each at an address. */
export const moments = wgsl`
  const NEGLIGIBLE = 1e-30;

  // Updates the first moment, and returns it.
  fn firstMomentAt(at: i32, gradient: f32) -> f32 {
    let moment = u.beta1 * memory[at] + (1.0 - u.beta1) * gradient;
    memory[at] = moment;
    return moment;
  }

  // Updates the second moment, and returns what Adam divides by.
  fn divisorAt(at: i32, gradient: f32) -> f32 {
    let moment = max(u.beta2 * memory[at] + (1.0 - u.beta2) * gradient * gradient, NEGLIGIBLE);
    memory[at] = moment;
    return sqrt(moment) + u.epsilon;
  }
`;

/** What has no gradient, as the running statistics, stays as it is. */
export const adam = kernel(
  'adam',
  [THREADS, 1],
  { ...OPTIMISER, ...i32('firstMoments', 'secondMoments') },
  wgsl`
    ${moments}
    fn main(index: i32) {
      for (var k = i32(globalId.x); k < u.count; k += ${THREADS} * i32(numWorkgroups.x)) {
        let gradient = memory[u.gradient + k];
        let direction = firstMomentAt(u.firstMoments + k, gradient) / divisorAt(u.secondMoments + k, gradient);
        memory[u.weights + k] -= u.stepSize * direction;
      }
    }
  `,
);
