import { plural } from './errors.ts';
import type { ExperimentInput } from './types.ts';

export interface Preset {
  id: string;
  group: 'Instructive markets' | 'Costs and other risks' | 'The paper';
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

/** A call with six weeks to run in Black and Scholes' market, where the entropic optimum is known exactly. */
export const costlyCall = {
  model: { mu: 0, theta: 0.04, sigma: 0, v0: 0.04 },
  claim: { maturity: 0.12 },
  criterion: 'entropic',
  trading: { cost: 0.01 },
  solver: { steps: 30 },
} satisfies ExperimentInput;

const deepHedging: Omit<Preset, 'group'>[] = [
  {
    id: 'small-costs',
    label: 'Trading costs 0.1%',
    description: 'A small cost opens a narrow band in which it is best not to trade.',
    experiment: { ...costlyCall, trading: { cost: 0.001 } },
  },
  {
    id: 'large-costs',
    label: 'Trading costs 1%',
    description: 'The delta hedge bleeds, and the best hedge trades only at the edges of a wide band.',
    experiment: costlyCall,
  },
  {
    id: 'buehler',
    label: 'Buehler’s market, with a swap',
    description: 'The market of “Deep Hedging”: a wild variance, a swap on it, and the expected shortfall.',
    experiment: {
      model: { mu: 0, kappa: 1, theta: 0.04, sigma: 2, rho: -0.7, v0: 0.04 },
      claim: { maturity: 30 / 365 },
      criterion: 'expected-shortfall',
      risk: { level: 0.5 },
      trading: { varianceSwap: true },
      solver: { steps: 30 },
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

/** No preset names a method, and only those of costs and other risks name a criterion. */
export const presets: readonly Preset[] = [
  ...instructive.map((preset): Preset => ({ ...preset, group: 'Instructive markets' })),
  ...deepHedging.map((preset): Preset => ({ ...preset, group: 'Costs and other risks' })),
  ...paperAssets.flatMap((assets) => paperSteps.map((steps) => paperPreset(assets, steps))),
];
