/** A criterion's risk of a sample of losses. */
import type { Experiment } from '../experiment/types.ts';
import { exp, log } from '../kernel/portable.ts';

export interface RiskEstimate {
  /** For a quadratic criterion, the mean loss. */
  value: number;
  standardError: number;
  /** About how many of the paths the figure rests on. */
  effectivePaths: number;
}

/** A figure that rests on fewer paths than this is no result. */
export const LEAST_EFFECTIVE_PATHS = 50;

export function moments(values: Float64Array): { mean: number; variance: number } {
  let [sum, squares] = [0, 0];
  for (let at = 0; at < values.length; at++) sum += values[at];
  const mean = sum / values.length;
  for (let at = 0; at < values.length; at++) squares += (values[at] - mean) * (values[at] - mean);
  return { mean, variance: squares / (values.length - 1) };
}

export function entropicRisk(losses: Float64Array, aversion: number): RiskEstimate {
  const worst = losses.reduce((most, loss) => Math.max(most, loss));
  const { mean, variance } = moments(losses.map((loss) => exp(aversion * (loss - worst))));
  const spread = variance / (mean * mean);
  return {
    value: worst + log(mean) / aversion,
    standardError: Math.sqrt(spread / losses.length) / aversion,
    effectivePaths: losses.length / (1 + spread),
  };
}

/** By Rockafellar and Uryasev's formula, at the sample's quantile. */
export function expectedShortfall(losses: Float64Array, level: number): RiskEstimate {
  const quantile = losses.toSorted()[Math.floor(level * losses.length)];
  const { mean, variance } = moments(losses.map((loss) => Math.max(loss - quantile, 0) / (1 - level)));
  return {
    value: quantile + mean,
    standardError: Math.sqrt(variance / losses.length),
    effectivePaths: (1 - level) * losses.length,
  };
}

export function riskOf(
  { criterion, risk }: Pick<Experiment, 'criterion' | 'risk'>,
  losses: Float64Array,
): RiskEstimate {
  switch (criterion) {
    case 'entropic':
      return entropicRisk(losses, risk.aversion);
    case 'expected-shortfall':
      return expectedShortfall(losses, risk.level);
    case 'mean-variance':
    case 'local-risk': {
      const { mean, variance } = moments(losses);
      return {
        value: mean,
        standardError: Math.sqrt(variance / losses.length),
        effectivePaths: losses.length,
      };
    }
  }
}
