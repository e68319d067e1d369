/**
 * The two result tables of Gnoatto, Lavagnini and Picarelli, "Deep Quadratic Hedging"
 * (doi:10.1287/moor.2023.0213), as printed. They are only shown beside our figures.
 */
import { criteria } from '../experiment/criteria.ts';
import { paperAssets, paperSteps } from '../experiment/presets.ts';
import type { Criterion } from '../experiment/types.ts';

export interface Published {
  price: number;
  /** The authors' solver's L₀; null for local risk. */
  opportunity: number | null;
  /** Of training, both BSDEs together. */
  seconds: number;
  /** The Monte Carlo price that the paper measures its errors against. */
  monteCarloPrice: number;
  note?: string;
}

// Each list has a row for each of m = 1, 5, 20, 100, and in it an entry for each of N = 10, 50, 100.
const meanVariance = {
  monteCarloPrice: [6.837, 15.298, 30.56, 68.831],
  price: [
    [6.83, 6.854, 6.838],
    [15.329, 15.363, 15.383],
    [30.612, 30.788, 30.8],
    [68.168, 69.72, 67.602],
  ],
  seconds: [
    [1015, 3270, 5785],
    [1702, 6065, 10345],
    [7704, 13843, 28510],
    [4516, 21843, 40253],
  ],
};

const riccati = {
  opportunity: [
    [0.99969, 0.9997, 0.99969],
    [0.99848, 0.99848, 0.99848],
    [0.99401, 0.99396, 0.99394],
    [0.97044, 0.12426, 0.27013],
  ],
  seconds: [
    [82, 576, 1048],
    [384, 2360, 3830],
    [1396, 2494, 5106],
    [1757, 9860, 20917],
  ],
};

const localRisk = {
  monteCarloPrice: [6.854, 15.412, 30.761, 68.95],
  price: [
    [6.829, 6.846, 6.855],
    [15.197, 15.366, 15.365],
    [30.704, 30.783, 30.828],
    [68.269, 68.427, 69.02],
  ],
  seconds: [
    [128, 735, 1546],
    [255, 1250, 2866],
    [418, 1993, 3660],
    [1772, 9096, 16527],
  ],
};

/** At m = 100, by N. */
const reruns: Record<number, string> = { 50: '68.892 and L₀ = 0.97007', 100: '68.910 and L₀ = 0.97024' };

const TABLES: Partial<Record<Criterion, typeof localRisk>> = {
  'local-risk': localRisk,
  'mean-variance': meanVariance,
};

/** Null for a size or a criterion that the paper did not run. */
export function published(criterion: Criterion, assets: number, steps: number): Published | null {
  const [row, column] = [paperAssets.indexOf(assets), paperSteps.indexOf(steps)];
  const table = TABLES[criterion];
  if (!table || row < 0 || column < 0) return null;
  const figures = {
    price: table.price[row][column],
    opportunity: null,
    seconds: table.seconds[row][column],
    monteCarloPrice: table.monteCarloPrice[row],
  };
  if (!criteria[criterion].hasOpportunity) return figures;
  const rerun = assets === 100 && reruns[steps];
  return {
    ...figures,
    opportunity: riccati.opportunity[row][column],
    seconds: figures.seconds + riccati.seconds[row][column],
    ...(rerun && {
      note: `The authors’ Riccati stage failed here; with smaller learning rates they got ${rerun}.`,
    }),
  };
}
