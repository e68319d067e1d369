import { type Bounds, boundsOf, datesOf, formulaOf, type Terms } from '../experiment/formula/index.ts';
import type { Formula } from '../experiment/formula/tree.ts';
import { forEachAsset } from '../market/market.ts';

/** The claim, as the solvers see it. */
export interface Contract {
  formula: Formula;
  weights: Float64Array;
  fixings: number;
  maturity: number;
  /** On which it looks at the market. */
  dates: number[];
  /** Of the formula or a part of it, not discounted. */
  boundsOf(part: Formula): Bounds;
}

export function contractOf(terms: Terms): Contract {
  const { weights, fixings, maturity } = terms.claim;
  const formula = formulaOf(terms);
  return {
    formula,
    weights: forEachAsset(weights, terms.model.assets),
    fixings,
    maturity,
    dates: datesOf(terms, formula),
    boundsOf: (part) => boundsOf(terms, part),
  };
}
