/** The parts of an iteration of a `CurveStage`, one curve a task. */
import { adam } from './adam';
import { follow } from './env';
import { CurveJob, Learner } from './jobs';
import { add, all, float, row, total } from './lanes';
import { rowProduct } from './matrix';
import { centre } from './residuals';

export function curveTask(job: CurveJob, curve: i32): void {
  const learner = changetype<Learner>(job.learner);
  const knots = job.knots;
  const residuals = row(job.residuals, curve * learner.tiles);
  const derivatives = row(job.derivatives, curve * learner.tiles * knots);
  for (let tile = 0; tile < learner.tiles; tile++) follow(0, job.simulate, tile, curve);
  const unit = <f64>load<f32>(float(job.units, curve));
  centre(residuals, learner.batch, learner.tiles, 1 / (unit * unit), row(job.reports, curve));
  if (learner.stepSize == 0) return;
  for (let knot = 0; knot < knots; knot++) {
    let sum = all(0);
    for (let tile = 0; tile < learner.tiles; tile++) {
      sum = add(sum, rowProduct(row(residuals, tile), row(derivatives, tile * knots + knot)));
    }
    store<f32>(float(learner.gradient, curve * knots + knot), total(sum));
  }
  adam(learner, curve * knots, knots);
}

export function reportCurves(job: CurveJob, report: usize): void {
  let loss: f64 = 0;
  let estimate: f64 = 0;
  for (let curve = 0; curve < job.curves; curve++) {
    const multiplicity = <f64>load<f32>(float(job.multiplicities, curve));
    loss += multiplicity * load<f64>(row(job.reports, curve));
    estimate += multiplicity * load<f64>(row(job.reports, curve), 8);
  }
  store<f64>(report, loss);
  store<f64>(report, estimate, 8);
}
