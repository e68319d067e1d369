import { plural } from './errors.ts';
import type { ExperimentInput } from './types.ts';

export interface Preset {
  id: string;
  group: 'Instructive markets' | 'The paper';
  label: string;
  /** One sentence on what it shows. */
  description: string;
  experiment: ExperimentInput;
}

/** The sizes in the paper's result tables. */
export const paperAssets: readonly number[] = [1, 5, 20, 100];
export const paperSteps: readonly number[] = [10, 50, 100];

const instructive: Omit<Preset, 'group'>[] = [
  {
    id: 'criteria-differ',
    label: 'Criteria differ',
    description: 'A risk premium large enough for the two criteria to give visibly different prices.',
    experiment: { model: { mu: 2, kappa: 2, theta: 0.04, sigma: 0.35, rho: -0.5, v0: 0.04 } },
  },
  {
    id: 'criteria-differ-strongly',
    label: 'Criteria differ strongly',
    description: 'A strong drift and a volatile variance set the two prices more than a tenth apart.',
    experiment: { model: { mu: 3, kappa: 1.5, theta: 0.09, sigma: 0.5, rho: -0.3, v0: 0.09 } },
  },
  {
    id: 'complete-market',
    label: 'A complete market',
    description:
      'With no shocks to the variance this is Black–Scholes: only discrete trading leaves an error.',
    experiment: { model: { sigma: 0 } },
  },
  {
    id: 'feller-violated',
    label: 'Feller’s condition violated',
    description: 'The variance keeps touching zero, and much of the risk cannot be hedged.',
    experiment: { model: { mu: 0, theta: 0.04, sigma: 1, rho: 0.1, v0: 0.04 } },
  },
  {
    id: 'rates',
    label: 'Interest rates',
    description: 'A short rate of 2% plus half the variance, so the bank account is random too.',
    experiment: {
      model: { mu: 1, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.5, v0: 0.04, rate: 0.02, rbar: 0.5 },
    },
  },
  {
    id: 'digital',
    label: 'Digital option',
    description: 'The payoff jumps at the strike, so the hedge grows steep as maturity nears.',
    experiment: { claim: { payoff: 'digital' } },
  },
  {
    id: 'exchange',
    label: 'Exchange option',
    description: 'The right to swap one asset for another: the hedge is long the first and short the second.',
    experiment: {
      model: { assets: 2, names: ['Received', 'Delivered'], v0: [0.04, 0.025], correlation: 0.3 },
      claim: { strike: 0, weights: [1, -1] },
    },
  },
  {
    id: 'unlike-assets',
    label: 'Three correlated, unlike assets',
    description:
      'A basket whose assets each have their own price and volatility, with a full correlation matrix.',
    experiment: {
      model: {
        assets: 3,
        names: ['Utility', 'Bank', 'Technology'],
        mu: [0.5, 1, 0.8],
        kappa: [1, 2, 1.5],
        theta: [0.02, 0.05, 0.09],
        sigma: [0.15, 0.35, 0.45],
        rho: [-0.3, -0.6, -0.5],
        s0: [60, 100, 140],
        v0: [0.02, 0.06, 0.08],
        correlation: [
          [1, 0.3, 0.2],
          [0.3, 1, 0.5],
          [0.2, 0.5, 1],
        ],
      },
    },
  },
];

function paperPreset(assets: number, steps: number): Preset {
  return {
    id: `paper-${assets}-${steps}`,
    group: 'The paper',
    label: `${plural(assets, 'asset')}, ${steps} steps`,
    description: `The paper’s at-the-money call on ${plural(assets, 'asset')}, rebalanced ${steps} times in a year.`,
    experiment: { model: { assets }, solver: { steps } },
  };
}

/** No preset names a method or a criterion: each serves all of them. */
export const presets: readonly Preset[] = [
  ...instructive.map((preset): Preset => ({ ...preset, group: 'Instructive markets' })),
  ...paperAssets.flatMap((assets) => paperSteps.map((steps) => paperPreset(assets, steps))),
];
