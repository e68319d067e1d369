/** The paper's BSDE, between its networks' outputs and its loss: see src/bsde/paper/stage.ts. */
import { f32, i32, pathKernel, sumKernel, wgsl } from './kernel.ts';
import { faults } from './residuals.ts';

/** What a step adds to the BSDE. In place of the increments, it leaves the derivatives in the outputs. */
export const paperGains = pathKernel(
  'paperGains',
  {
    ...i32('assets', 'riccati', 'increments', 'weights', 'outputs', 'tilt', 'tiltOutputs', 'gains'),
    ...f32('dt'),
  },
  wgsl`
    fn scaleAt(n: i32) -> f32 { return select(1.0 / f32(u.assets), 1.0, n == 0); }

    // The free vector at step 0, and a network's outputs later.
    fn control(weights: i32, outputs: i32, n: i32, row: i32, path: i32) -> f32 {
      return scaleAt(n) * memory[select(cell(outputs, 2 * u.assets, n, row, path), weights + 1 + row, n == 0)];
    }

    fn run(path: i32, n: i32, z: i32) {
      let curvature = 0.5 * u.dt * f32(u.riccati);
      var gain = 0.0;
      for (var row = 0; row < 2 * u.assets; row++) {
        let at = cell(u.increments, 2 * u.assets, n, row, path);
        let own = row >= u.assets;
        var increment = memory[at];
        if (own && u.tilt != 0) { increment -= u.dt * control(u.tilt, u.tiltOutputs, n, row, path); }
        let loading = control(u.weights, u.outputs, n, row, path);
        let quadratic = select(curvature, -curvature, own) * loading;
        gain += loading * (increment + quadratic);
        memory[at] = scaleAt(n) * (increment + 2.0 * quadratic);
      }
      memory[cell(u.gains, 1, n, 0, path)] = gain;
    }
  `,
);

/** Turns each path's target into its residual. */
export const paperResiduals = pathKernel(
  'paperResiduals',
  i32('residuals', 'weights', 'gains', 'steps'),
  wgsl`
    fn run(path: i32, y: i32, z: i32) {
      var gains = 0.0;
      for (var n = 0; n < u.steps; n++) { gains += memory[cell(u.gains, 1, n, 0, path)]; }
      memory[u.residuals + path] = memory[u.residuals + path] - memory[u.weights] - gains;
    }
  `,
);

/** The mean squared residual, linear beyond a bound. It leaves the loss's slopes in the gains, and y's gradient. */
export const paperLoss = sumKernel(
  'paperLoss',
  { ...i32('residuals', 'faults', 'slopes', 'weights', 'gradient', 'report'), ...f32('linearLossFrom') },
  wgsl`
    ${faults}
    fn run(x: i32, y: i32, lane: i32) {
      var loss = 0.0;
      var byStart = 0.0;
      for (var path = lane; path < u.batch; path += LANES) {
        let residual = memory[u.residuals + path];
        let clipped = clamp(residual, -u.linearLossFrom, u.linearLossFrom);
        let slope = -2.0 * clipped / f32(u.batch);
        loss += clipped * (2.0 * residual - clipped) / f32(u.batch);
        byStart += slope;
        memory[u.slopes + path] = slope;
      }
      let sums = totals(loss, byStart);
      let fault = largestFault(u.faults, lane);
      if (lane > 0) { return; }
      memory[u.report] = sums.x;
      memory[u.report + 1] = memory[u.weights];
      memory[u.report + 2] = fault;
      memory[u.gradient] = sums.y;
    }
  `,
);
