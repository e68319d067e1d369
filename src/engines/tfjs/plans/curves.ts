/** A step of a `CurveStage`. Its path kernel reads the weights, so no batch is simulated ahead. */
import type { CurveStage } from '../../../bsde/stage.ts';
import { curveLosses, curveReport } from '../kernels/residuals.ts';
import { Bindings } from './bindings.ts';
import { launch, type Layout, type Learner, type Passes } from './layout.ts';
import { planAdam } from './optimisers.ts';
import { outer } from './products.ts';

export function planCurves(layout: Layout, stage: CurveStage, learner: Learner): Passes {
  const { knots, batch } = stage;
  const curves = stage.units.length;
  const bindings = new Bindings(layout, stage, learner.weights);
  const simulate = bindings.load(stage.simulate, 1, curves);
  const derivatives = bindings.buffer({ name: 'derivatives', steps: 1, rows: knots }, curves).address;
  const values = {
    batch,
    curves,
    residuals: bindings.row('residual', curves).address,
    units: layout.copy(stage.units),
    multiplicities: layout.copy(stage.multiplicities),
    moments: layout.floats(2 * curves),
  };
  const gradients = {
    matrix: learner.gradient,
    rows: knots,
    columns: 1,
    stride: knots,
    count: curves,
    batch,
  };
  const update = planAdam(layout, stage, learner);
  return {
    roundLength: 1,
    round: ([step], report) => [
      simulate([step]),
      launch(curveLosses, [curves], values),
      launch(curveReport, [1], { ...values, report }),
      ...(step.stepSize === 0 ? [] : [outer(gradients, derivatives, values.residuals), update(step)]),
    ],
  };
}
