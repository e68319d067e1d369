/** Batch normalisation in all time steps' networks at once: a workgroup for each feature of each network. */
import { f32, i32, sumKernel, wgsl } from './kernel.ts';

const LAYER = i32('rows', 'stride', 'rectify', 'standards', 'activations', 'gains');

const feature = wgsl`
  // Where a feature's γ stands, from that of the first; its β follows a row's length later. Likewise the
  // running mean and variance.
  fn placeOf(row: i32, n: i32) -> i32 { return n * u.stride + row; }
`;

/** A blend of 0 uses the running statistics. Any other uses the batch's, and blends them in. */
export const normalise = sumKernel(
  'normalise',
  { ...LAYER, ...i32('values', 'scales', 'running'), ...f32('blend', 'normEpsilon') },
  wgsl`
    ${feature}
    fn batchMoments(values: i32, lane: i32) -> vec2f {
      var sum = 0.0;
      for (var path = lane; path < u.batch; path += LANES) { sum += memory[values + path]; }
      let mean = total(sum) / f32(u.batch);
      var squares = 0.0;
      for (var path = lane; path < u.batch; path += LANES) {
        let centred = memory[values + path] - mean;
        squares += centred * centred;
      }
      return vec2f(mean, total(squares) / f32(u.batch));
    }

    fn run(row: i32, n: i32, lane: i32) {
      let values = cell(u.values, u.rows, n, row, 0);
      let running = u.running + placeOf(row, n);
      var moments: vec2f;
      if (u.blend == 0.0) {
        moments = vec2f(memory[running], memory[running + u.rows]);
      } else {
        moments = batchMoments(values, lane);
        if (lane == 0) {
          memory[running] += u.blend * (moments.x - memory[running]);
          memory[running + u.rows] += u.blend * (moments.y - memory[running + u.rows]);
        }
      }
      let inverseDeviation = 1.0 / sqrt(moments.y + u.normEpsilon);
      let gamma = memory[u.scales + placeOf(row, n)];
      let beta = memory[u.scales + placeOf(row, n) + u.rows];
      if (lane == 0) { memory[u.gains + n * u.rows + row] = gamma * inverseDeviation; }
      for (var path = lane; path < u.batch; path += LANES) {
        let standard = (memory[values + path] - moments.x) * inverseDeviation;
        let shifted = gamma * standard + beta;
        memory[cell(u.standards, u.rows, n, row, path)] = standard;
        memory[cell(u.activations, u.rows, n, row, path)] = select(shifted, 0.0, u.rectify == 1 && shifted < 0.0);
      }
    }
  `,
);

/** Turns the gradient in the activations into that in the values, in its place, and leaves those of γ and β. */
export const normaliseBackward = sumKernel(
  'normaliseBackward',
  { ...LAYER, ...i32('deltas', 'scaleGradients') },
  wgsl`
    ${feature}
    // The gradient that gets through the ReLU, at this distance from the arrays' starts.
    fn gated(at: i32) -> f32 {
      return select(memory[u.deltas + at], 0.0, u.rectify == 1 && memory[u.activations + at] <= 0.0);
    }

    fn run(row: i32, n: i32, lane: i32) {
      let first = cell(0, u.rows, n, row, 0);
      var part = vec2f();
      for (var at = first + lane; at < first + u.batch; at += LANES) {
        part += gated(at) * vec2f(memory[u.standards + at], 1.0);
      }
      let sums = totals(part.x, part.y);
      if (lane == 0) {
        memory[u.scaleGradients + placeOf(row, n)] = sums.x;
        memory[u.scaleGradients + placeOf(row, n) + u.rows] = sums.y;
      }
      let gain = memory[u.gains + n * u.rows + row];
      let means = sums / f32(u.batch);
      for (var at = first + lane; at < first + u.batch; at += LANES) {
        memory[u.deltas + at] = gain * (gated(at) - means.y - means.x * memory[u.standards + at]);
      }
    }
  `,
);
