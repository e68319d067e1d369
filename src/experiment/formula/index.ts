/** The formula language: see docs/claims.md. */
export { type Bounds, boundsOf } from './bounds.ts';
export { datesOf, evaluatorOf, hasPathFunction, type PricePath } from './evaluate.ts';
export { fixingAt, fixingDate } from './fixings.ts';
export { builtInFormulas, formulaOf, formulaText, namesIn, type Terms } from './parse.ts';
export * from './tree.ts';
