import type { Parameter } from './declaration.ts';
import type { Experiment } from './types.ts';

export const paysCosts = ({ trading }: Pick<Experiment, 'trading'>): boolean =>
  [trading.cost].flat().some(Boolean);

export const tradingParameters: Parameter[] = [
  {
    path: 'risk.aversion',
    group: 'claim',
    label: 'Risk aversion',
    symbol: 'a',
    meaning:
      'The entropic risk is log E exp(a · loss) / a: the mean loss for a small a, and the worst for a large one.',
    unit: 'per unit of currency',
    kind: 'number',
    range: { min: 1e-12, max: 1e12 },
    slider: { min: 0.01, max: 3, step: 0.01, logarithmic: true },
    default: 1,
  },
  {
    path: 'risk.level',
    group: 'claim',
    label: 'Shortfall level',
    symbol: '\\alpha',
    meaning: 'The expected shortfall is the mean of the worst 1 − level of the losses.',
    kind: 'number',
    range: { min: 0, max: 1 },
    slider: { min: 0.05, max: 0.99, step: 0.01 },
    default: 0.9,
  },
  {
    path: 'trading.cost',
    group: 'trading',
    label: 'Trading cost',
    symbol: 'c',
    meaning: 'The share of its value that each trade costs, the first one too; 0.01 is 1%.',
    kind: 'number',
    perAsset: true,
    range: { min: 0, max: 1 },
    slider: { min: 0, max: 0.02, step: 0.0005 },
    default: 0,
  },
  {
    path: 'trading.varianceSwap',
    group: 'trading',
    label: 'Variance swap',
    meaning: 'Whether each variance factor also has a swap that trades, which completes the market.',
    kind: 'switch',
    default: false,
  },
];
