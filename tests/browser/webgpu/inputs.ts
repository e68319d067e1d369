/** The experiments on which the engines are compared. */
import type { ExperimentInput } from '../../../src/experiment/types.ts';
import { type Kind, shapes } from '../../engines/problems.ts';

/**
 * The first layer's β has no true gradient, since the next normalisation undoes it. With the usual tiny ε, Adam
 * takes full steps along its rounding errors, which differ between engines and change no output. SOAP does
 * the same in the directions that no gradient has had yet.
 */
export const adamEpsilon = 1e-2;

export const [plain, awkward, , , large] = Object.values(shapes);

const exotics: Record<string, ExperimentInput> = {
  'a barrier whose fixings cut the steps, with dividends': {
    model: { mu: 0.6, rate: 0.03, dividend: 0.04 },
    claim: { formula: '(highest(S1) < 125) * max(S1 - K, 0)', fixings: 5 },
    solver: { steps: 3, batch: 70, width: 6, substeps: 2 },
  },
  'the best of two, with a diagonal A': {
    model: {
      assets: 2,
      mu: [0.7, -0.3],
      dividend: [0.05, 0],
      A: [
        [1.2, 0],
        [0, 0.8],
      ],
    },
    claim: { formula: 'max(best - K, 0)', weights: 1 },
    solver: { steps: 3, batch: 40, layers: 1, width: 5, substeps: 1 },
  },
};

const few = { plain, 'a full A and rates': awkward, 'one correlation and many assets': large };

/** Each shape has path kernels of its own, and a software adapter takes up to seconds to compile one. */
export function inputsOf(kind: Kind) {
  if (kind === 'fast Riccati') return shapes;
  if (kind === 'paper Riccati') return few;
  return { ...(kind === 'fast price' ? few : shapes), ...exotics };
}

export const hardMarkets = {
  'no volatility of variance': { model: { sigma: 0 } },
  'no drift and no reversion': { model: { mu: 0, kappa: 0 } },
  'a variance that starts at zero': { model: { v0: 0, rho: -1 } },
  'a variance that stays at zero': { model: { v0: 0, theta: 0 }, claim: { strike: 90 } },
  'prices of 0.01, and one day': { model: { s0: 0.01 }, claim: { strike: 0.01, maturity: 1 / 365 } },
  'prices of 1e6, and thirty years': { model: { s0: 1e6, sigma: 1 }, claim: { strike: 3e6, maturity: 30 } },
};

export const shortRun = (method: 'fast' | 'paper', engine: 'webgpu' | 'cpu', iterations: number) =>
  ({
    criterion: 'mean-variance',
    solver: {
      method,
      engine,
      iterations,
      steps: 3,
      batch: 64,
      layers: 1,
      width: 4,
      pricingPaths: 128,
      adamEpsilon,
    },
  }) as const;
