/** Iterations of the fast method's two stages. */
import { CHANNELS } from '../../../bsde/fast/basket.ts';
import type { FastPriceStage } from '../../../bsde/fast/price.ts';
import { type FastRiccatiStage, KNOTS } from '../../../bsde/fast/riccati.ts';
import { matricesOf } from '../../../bsde/paper/network.ts';
import { FACTOR_FIELDS } from '../../../bsde/tables.ts';
import { fastLoss } from '../kernels/fast-loss.ts';
import { fastFactors, fastPositions, fastResiduals, fastSummaries } from '../kernels/fast-price.ts';
import { riccatiPaths, riccatiReport } from '../kernels/fast-riccati.ts';
import { pathGrid } from '../kernels/kernel.ts';
import { outputGradients } from '../kernels/learning.ts';
import { Finish } from '../kernels/matrix.ts';
import {
  type Launch,
  launch,
  type Layout,
  type Learner,
  type Passes,
  PATH_STEP_WORK,
  placeMarket,
} from './layout.ts';
import { biasGradient, biasOf, mixer, multiply, multiplyTransposed, outer } from './products.ts';

/** The one network, at all time steps. Each step leaves its own part of the gradient, and Adam adds them up. */
function planNetwork(
  layout: Layout,
  { shape, market, batch, weights }: FastPriceStage,
  learner: Learner,
  ends: { features: number; outputs: number },
): Passes {
  const count = market.steps;
  const forward: Launch[] = [];
  const backward: Launch[] = [];
  let input = ends.features;
  let offset = 0;
  matricesOf({ ...shape, inputs: CHANNELS, outputs: CHANNELS }).forEach(([rows, columns], layer) => {
    const last = layer === shape.layers;
    const out = last ? ends.outputs : layout.floats(count * rows * batch);
    const stack = { matrix: learner.weights + offset, rows, columns, stride: 0, count, batch };
    const gradients = { ...stack, matrix: learner.gradient + offset, stride: weights.length };
    forward.push(multiply(stack, input, out, biasOf(stack), last ? Finish.plain : Finish.softsign));
    backward.unshift(
      outer(gradients, out, input),
      biasGradient(gradients, out),
      ...(layer > 0 ? [multiplyTransposed(stack, out, input, Finish.throughSoftsign)] : []),
    );
    input = out;
    offset += rows * (columns + 1);
  });
  return { forward, backward };
}

export function planFastPrice(layout: Layout, stage: FastPriceStage, learner: Learner): Passes {
  const { market, batch, substeps } = stage;
  const { assets, steps } = market;
  const perAsset = (): number => layout.floats((steps + 1) * assets * batch);
  const perChannel = (): number => layout.floats(steps * CHANNELS * batch);
  const assetMoves = perAsset();
  const at = {
    variances: perAsset(),
    clocks: perAsset(),
    shocks: perAsset(),
    elapsed: perAsset(),
    factorMoves: perAsset(),
    assetMoves,
    assetClocks: perAsset(),
    positions: perAsset(),
    // The assets' moves have served by then.
    exposures: assetMoves,
    features: perChannel(),
    increments: perChannel(),
    outputs: perChannel(),
    residuals: layout.floats(batch),
    slopes: layout.floats(batch),
    units: layout.copy(Float32Array.of(1)),
    outlook: layout.copy(stage.outlook),
    times: layout.copy(stage.times),
  };
  const values = { ...placeMarket(layout, market), ...at, batch, substeps };
  const mix = mixer(market, batch);
  const mixing = layout.copy(market.mixing);
  const realWorldTable = layout.copy(stage.realWorldTable);
  const pricingTable = layout.copy(stage.pricingTable);
  const network = planNetwork(layout, stage, learner, at);
  return {
    forward: [
      launch(fastFactors, [batch, assets], values, steps * substeps * PATH_STEP_WORK),
      mix(mixing, steps, at.factorMoves, at.assetMoves),
      mix(layout.copy(stage.squares), steps, at.clocks, at.assetClocks),
      launch(fastPositions, [batch, assets], values),
      mix(mixing, steps + 1, at.positions, at.exposures, multiplyTransposed),
      launch(fastSummaries, [batch, steps], values),
      ...network.forward,
      launch(fastResiduals, pathGrid(batch), values),
      launch(fastLoss, [1], values),
    ],
    backward: [
      launch(outputGradients, [batch, CHANNELS, steps], {
        ...values,
        rows: CHANNELS,
        derivatives: at.increments,
      }),
      ...network.backward,
    ],
    varying: ({ realWorld }) => ({
      realWorld: Number(realWorld),
      stepTable: realWorld ? realWorldTable : pricingTable,
    }),
  };
}

export function planFastRiccati(layout: Layout, stage: FastRiccatiStage, learner: Learner): Passes {
  const { groups, steps, batch } = stage;
  const values = {
    ...learner,
    groups,
    steps,
    factors: layout.copy(stage.factors),
    units: layout.copy(stage.factors.filter((_, at) => FACTOR_FIELDS[at % FACTOR_FIELDS.length] === 'start')),
    stepTable: layout.copy(stage.stepTable),
    basis: layout.copy(stage.basis),
    residuals: layout.floats(groups * batch),
    slopes: layout.floats(groups * batch),
    derivatives: layout.floats(groups * KNOTS * batch),
    groupReports: layout.floats(2 * groups),
  };
  const gradients = {
    matrix: learner.gradient,
    rows: KNOTS,
    columns: 1,
    stride: KNOTS,
    count: groups,
    batch,
  };
  return {
    forward: [
      launch(riccatiPaths, [batch, groups], values, steps * PATH_STEP_WORK),
      launch(fastLoss, [groups], { ...values, report: values.groupReports }),
      launch(riccatiReport, [1], values),
    ],
    backward: [outer(gradients, values.derivatives, values.slopes)],
  };
}
