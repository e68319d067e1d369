/** The reports of the fast method's stages. */
import { i32, sumKernel, wgsl } from './kernel.ts';

/** A report lies as [loss, estimate, fault]. */
export const REPORT_FLOATS = 3;

export const faults = wgsl`
  // The largest of a row of faults. They are rare, so it is looked for only once their sum shows one.
  fn largestFault(row: i32, lane: i32) -> f32 {
    var part = 0.0;
    for (var path = lane; path < u.batch; path += LANES) { part += memory[row + path]; }
    var largest = 0.0;
    if (total(part) > 0.0) {
      for (var path = 0; path < u.batch; path++) { largest = max(largest, memory[row + path]); }
    }
    return largest;
  }
`;

const centring = wgsl`
  // Centres a row of residuals in its place, and returns their variance and their mean.
  fn centre(row: i32, lane: i32) -> vec2f {
    // Residuals can be nearly equal. Their differences from one of them add up without rounding.
    let origin = memory[row];
    var sum = 0.0;
    for (var path = lane; path < u.batch; path += LANES) { sum += memory[row + path] - origin; }
    storageBarrier();
    let mean = total(sum) / f32(u.batch);
    var squares = 0.0;
    for (var path = lane; path < u.batch; path += LANES) {
      let centred = memory[row + path] - origin - mean;
      squares += centred * centred;
      memory[row + path] = centred;
    }
    return vec2f(total(squares) / f32(u.batch - 1), origin + mean);
  }
`;

/** The report of each batch x of a `NetworkStage`. */
export const networkReports = sumKernel(
  'networkReports',
  i32('residuals', 'faults', 'reports'),
  wgsl`
    ${centring}
    ${faults}
    fn run(x: i32, y: i32, lane: i32) {
      let report = vec3f(centre(u.residuals + x * u.batch, lane), largestFault(u.faults + x * u.batch, lane));
      if (lane < ${REPORT_FLOATS}) { memory[u.reports + ${REPORT_FLOATS} * x + lane] = report[lane]; }
    }
  `,
);

/** Each curve's variance and mean. In place of its residuals, it leaves the loss's derivatives in them. */
export const curveLosses = sumKernel(
  'curveLosses',
  i32('residuals', 'units', 'moments'),
  wgsl`
    ${centring}
    fn run(curve: i32, y: i32, lane: i32) {
      let row = u.residuals + curve * u.batch;
      let moments = centre(row, lane);
      let unit = memory[u.units + curve];
      for (var path = lane; path < u.batch; path += LANES) {
        memory[row + path] = 2.0 * (memory[row + path] / unit) / (unit * f32(u.batch - 1));
      }
      if (lane < 2) { memory[u.moments + 2 * curve + lane] = moments[lane]; }
    }
  `,
);

/** The curves are independent, so their variances and their means add up. They have no fault. */
export const curveReport = sumKernel(
  'curveReport',
  i32('curves', 'moments', 'multiplicities', 'report'),
  wgsl`
    fn run(x: i32, y: i32, lane: i32) {
      var part = vec2f();
      for (var curve = lane; curve < u.curves; curve += LANES) {
        let moments = u.moments + 2 * curve;
        part += memory[u.multiplicities + curve] * vec2f(memory[moments], memory[moments + 1]);
      }
      let sums = totals(part.x, part.y);
      if (lane < 2) { memory[u.report + lane] = sums[lane]; }
    }
  `,
);
