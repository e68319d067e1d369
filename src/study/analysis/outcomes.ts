/** How a hedge ended on each path of a sample, and the risk of that. */
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import { LEAST_EFFECTIVE_PATHS, moments, type RiskEstimate, riskOf } from '../risk.ts';
import { requireFinite } from './budget.ts';
import type { RiskMeasure, Sampled } from './types.ts';

/** The loss is H + costs − gains. */
export type Outcomes = Record<'losses' | 'costs' | 'turnover', Float64Array>;

export const outcomesFor = (count: number): Outcomes => ({
  losses: new Float64Array(count),
  costs: new Float64Array(count),
  turnover: new Float64Array(count),
});

export const THIN_TAIL = `A risk is left out where its tail is too thin to estimate: fewer than ${LEAST_EFFECTIVE_PATHS} paths would make the whole figure.`;

const MEASURES = { 'risk.aversion': 'entropic', 'risk.level': 'expected-shortfall' } as const;

export function measureOf(experiment: Experiment): RiskMeasure {
  const { setting } = criterionOf(experiment);
  return setting ? MEASURES[setting] : 'root-mean-square';
}

export function unlessThin({ value, standardError, effectivePaths }: RiskEstimate): Sampled | null {
  requireFinite(value, standardError);
  return effectivePaths < LEAST_EFFECTIVE_PATHS ? null : { value, standardError };
}

/** By the experiment's measure. Only the root mean square depends on the capital. */
export function sampledRisk(experiment: Experiment, losses: Float64Array, capital: number): Sampled | null {
  if (criterionOf(experiment).setting) return unlessThin(riskOf(experiment, losses));
  const { mean, variance } = moments(losses.map((loss) => (loss - capital) ** 2));
  requireFinite(mean, variance);
  return { value: Math.sqrt(mean), standardError: Math.sqrt(variance / losses.length / mean) / 2 || 0 };
}
