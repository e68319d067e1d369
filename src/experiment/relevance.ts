/** Which parameters bear on an experiment, so that a form can leave out the others. */
import { CONSTANTS, constantParameter } from './constants.ts';
import { criteria } from './criteria.ts';
import { nameKey } from './formula/language.ts';
import { callsIn, formulaText, namesIn } from './formula/parse.ts';
import { effectiveValue, type NumericParameter, type Parameter, parameters, serves } from './parameters.ts';
import type { Criterion, ExperimentInput, Method, Payoff } from './types.ts';

/** A term of the claim matters if its formula has one of these words. */
const READ_BY: Record<string, string[] | undefined> = {
  'claim.strike': ['k'],
  'claim.weights': ['b', 'best', 'worst'],
  'claim.fixings': ['average', 'highest', 'lowest', 'total'],
};

/** In the order of the form. `input` need not be valid. */
export function relevantParameters(input: ExperimentInput): Parameter[] {
  const method = effectiveValue(input, 'solver.method') as Method;
  const payoff = effectiveValue(input, 'claim.payoff') as Payoff;
  const text = formulaText({ payoff, formula: input.claim?.formula });
  const words = [...namesIn(text), ...callsIn(text)].map(nameKey);
  const setting = criteria[effectiveValue(input, 'criterion') as Criterion]?.setting;
  return parameters.filter((parameter) => {
    if (parameter.path === 'claim.formula') return payoff === 'formula';
    if (parameter.path === CONSTANTS) return constantParameters(input).length > 0;
    if (parameter.path === 'trading.varianceSwap')
      return [effectiveValue(input, parameter.path), effectiveValue(input, 'model.sigma')]
        .flat()
        .some(Boolean);
    if (parameter.path.startsWith('risk.')) return parameter.path === setting;
    return READ_BY[parameter.path]?.some((word) => words.includes(word)) ?? serves(parameter, method);
  });
}

/** One for each constant, with a slider around its value. */
export function constantParameters({ claim }: ExperimentInput): NumericParameter[] {
  return Object.entries(claim?.constants ?? {}).flatMap(
    ([name, value]) => constantParameter(name, value) ?? [],
  );
}
