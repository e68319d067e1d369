/** A formula as it is being typed, which becomes the claim only once it can be read. */
import { CONSTANTS, spellingIn } from '../../../experiment/constants.ts';
import { InputError, type Problem } from '../../../experiment/errors.ts';
import { checkFields } from '../../../experiment/fields.ts';
import { formulaOf, namesIn } from '../../../experiment/formula/index.ts';
import { constantNameFault } from '../../../experiment/formula/language.ts';
import { valueForAsset, withParameter } from '../../../experiment/parameters.ts';
import { withDefaults } from '../../../experiment/resolve.ts';
import type { Constants, Experiment, ExperimentInput } from '../../../experiment/types.ts';

/** `input` with this formula and just the constants that it names. `spare` has values for those that `input` lacks. */
export function withFormula(input: ExperimentInput, formula: string, spare: Constants): ExperimentInput {
  const used = namesIn(formula).flatMap((name) => {
    const source = [input.claim?.constants, spare].find((constants) => spellingIn(constants, name));
    return source ? [[name, source[spellingIn(source, name)!]] as const] : [];
  });
  const constants = used.length ? Object.fromEntries(used) : undefined;
  return withParameter(withParameter(input, 'claim.formula', formula), CONSTANTS, constants);
}

/** What is wrong with the formula of `input`. A fault of another field is left to that field. */
export function formulaProblem({ model, claim }: ExperimentInput): Problem | undefined {
  try {
    formulaOf(withDefaults(checkFields({ model: { assets: model?.assets }, claim })));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.find(({ field }) => field === 'claim.formula');
  }
}

/** A first value for each name that has none. A capital, as in U, is taken for a price, and the rest for a fraction. */
export function missingConstants({ claim }: ExperimentInput, { model, claim: terms }: Experiment): Constants {
  const missing = namesIn(claim?.formula ?? '').filter(
    (name) => !constantNameFault(name) && !spellingIn(claim?.constants, name),
  );
  const [price, fraction] = [valueForAsset(model.s0, 0), Math.min(1, terms.maturity) / 2];
  return Object.fromEntries(missing.map((name) => [name, /^\p{Lu}/u.test(name) ? price : fraction]));
}
