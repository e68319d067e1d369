import { STEP_FIELDS, StepField, stepTable } from '../../market/hitting-time.ts';
import { type Contract, dot, type Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import { log } from '../../kernel/portable.ts';
import { constantDiscount } from '../tables.ts';
import type { Grid } from './grid.ts';

/** Keeps deviations and sizes above zero, in units where the basket's deviation starts at 1. */
export const TINY = 1e-12;

/** Where each entry stands in the record of one time step and factor. */
export const OutlookField = {
  /** The remaining variance, E ∫ₜᵀ v dt under the pricing measure, is slope · v + base. */
  slope: 0,
  base: 1,
  /** Over the step it moves, beyond its drift, by sensitivity · Z, plus tilt · U on a real-world path. */
  sensitivity: 2,
  tilt: 3,
} as const;
export const OUTLOOK_FIELDS = 4;

/** What the fast method knows of the future at each time step, whatever the path. */
export interface Outlook {
  /** [step][asset][OUTLOOK_FIELDS] */
  records: Float64Array;
  /** [step][2]: the time feature, and the usual log of the basket's relative deviation. */
  times: Float64Array;
  /** ψ, averaged over each time step: [step][asset] */
  slopes: Float64Array;
  /** The simulation steps under the pricing measure. */
  pricingTable: Float64Array;
  /** The money that counts as 1 in positions: the basket's deviation at the start. */
  scale: number;
  /** The money that counts as 1 in the claim's value. */
  unit: number;
}

/** Where the mean reversion is negative the remaining variance can overflow. As a feature it need not be exact. */
const LONGEST_MEMORY = 100;

/** The shares divide by the basket's deviation, so this share of the usual variance is always added to it. */
const CUSHION = 1e-3;

function varianceOutlook(market: Market, grid: Grid, table: Float64Array): Float64Array {
  const { assets } = market;
  const { maturity, steps, substeps } = grid;
  const h = maturity / (steps * substeps);
  const records = new Float64Array(steps * assets * OUTLOOK_FIELDS);
  for (let j = 0; j < assets; j++) {
    let slope = 0;
    let base = 0;
    for (let step = steps - 1; step >= 0; step--) {
      let meanSlope = 0;
      let meanTilt = 0;
      for (let fine = (step + 1) * substeps - 1; fine >= step * substeps; fine--) {
        const at = (fine * assets + j) * STEP_FIELDS;
        const felt = table[at + StepField.clockSlope];
        const reversion = table[at + StepField.reversion];
        const earlier = Math.min(felt + (1 - reversion * felt) * slope, LONGEST_MEMORY * maturity);
        base += table[at + StepField.clockBase] + (slope * felt * table[at + StepField.inflow]) / h;
        meanSlope += (slope + earlier) / (2 * substeps);
        meanTilt += (reversion - market.kappa[j]) / substeps;
        slope = earlier;
      }
      const record = [slope, base, meanSlope * market.sigma[j], meanSlope * meanTilt];
      records.set(record, (step * assets + j) * OUTLOOK_FIELDS);
    }
  }
  return records;
}

/** The remaining variances if each variance kept to its mean: [step][asset] */
function usualVariances(
  market: Market,
  grid: Grid,
  records: Float64Array,
  table: Float64Array,
): Float64Array {
  const { assets } = market;
  const usual = new Float64Array(grid.steps * assets);
  market.v0.forEach((variance, j) => {
    for (let step = 0; step < grid.steps; step++) {
      const record = (step * assets + j) * OUTLOOK_FIELDS;
      usual[step * assets + j] =
        records[record + OutlookField.slope] * variance + records[record + OutlookField.base];
      for (let fine = step * grid.substeps; fine < (step + 1) * grid.substeps; fine++) {
        const at = (fine * assets + j) * STEP_FIELDS;
        const clock = table[at + StepField.clockSlope] * variance + table[at + StepField.clockBase];
        variance = Math.max(
          0,
          variance + table[at + StepField.inflow] - table[at + StepField.reversion] * clock,
        );
      }
    }
  });
  return usual;
}

function meanSlopes(slopes: Slopes, assets: number, { steps, substeps }: Grid): Float64Array {
  const means = new Float64Array(steps * assets);
  slopes.forEach((slope, at) => {
    means[Math.floor(at / (assets * substeps)) * assets + (at % assets)] += slope / substeps;
  });
  return means;
}

export function outlookOf(market: Market, contract: Contract, grid: Grid, slopes: Slopes): Outlook {
  const pricingTable = stepTable(market, grid.maturity, grid.steps * grid.substeps, slopes);
  const records = varianceOutlook(market, grid, pricingTable);
  const position = market.s0.map((spot, i) => spot * contract.weights[i]);
  const exposure = new Float64Array(market.assets);
  market.mixing.applyTransposed(position, exposure);
  const gross = dot(market.s0, contract.weights.map(Math.abs));
  const usual = usualVariances(market, grid, records, pricingTable);
  usual.forEach((variance, at) => (records[at * OUTLOOK_FIELDS + OutlookField.base] += CUSHION * variance));
  const squares = exposure.map((size) => size * size);
  const deviations = Array.from({ length: grid.steps }, (_, step) =>
    Math.sqrt(dot(squares, usual.subarray(step * market.assets))),
  );
  const scale = Math.max(Math.min(deviations[0], gross), 1e-5 * gross) || Math.abs(contract.threshold) || 1;
  const times = deviations.flatMap((deviation, step) => [
    2 * Math.sqrt(1 - step / grid.steps) - 1,
    log(Math.max(deviation / scale, Math.sqrt(TINY)) / (gross / scale + TINY)),
  ]);
  return {
    records,
    times: Float64Array.from(times),
    slopes: meanSlopes(slopes, market.assets, grid),
    pricingTable,
    scale,
    unit: contract.payoff === 'digital' ? constantDiscount(market, contract) : scale,
  };
}
