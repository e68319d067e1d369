/** The criterion, the method and the variance swap restrict each other. The controls never lead into a refusal. */
import { criteria, type CriterionRecord } from '../../experiment/criteria.ts';
import { effectiveValue, withParameter } from '../../experiment/parameters.ts';
import type { Criterion, ExperimentInput, Method } from '../../experiment/types.ts';

export const METHOD = 'solver.method';
export const SWAP = 'trading.varianceSwap';

const criterionIn = (input: ExperimentInput): CriterionRecord =>
  criteria[effectiveValue(input, 'criterion') as Criterion];

export function methodsFor(input: ExperimentInput): readonly Method[] {
  const { methods } = criterionIn(input);
  return input.trading?.varianceSwap ? methods.filter((method) => method === 'direct') : methods;
}

/** After an edit at `path`, the other fields give way to it. `notice` says what that changed. */
export function reconciled(
  input: ExperimentInput,
  path: string,
): { input: ExperimentInput; notice?: string } {
  if (path !== 'criterion' && path !== SWAP) return { input };
  const { label, methods, setting } = criterionIn(input);
  // Another criterion's setting has no control here, and would only raise a warning.
  const own = ['risk.aversion', 'risk.level']
    .filter((other) => other !== setting)
    .reduce((rest, other) => withParameter(rest, other, undefined), input);
  if (methods.includes(effectiveValue(own, METHOD) as Method)) return { input: own };
  const lack = `${label} cannot be learned by the direct method`;
  if (path === SWAP) {
    return {
      input: withParameter(own, 'criterion', undefined),
      notice: `${lack}, which the swap needs, so the criterion is now mean-variance.`,
    };
  }
  return {
    input: withParameter(withParameter(own, SWAP, undefined), METHOD, undefined),
    notice: `${lack}, so the method is now Fast${own.trading?.varianceSwap ? ', without the swap' : ''}.`,
  };
}
