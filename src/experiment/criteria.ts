import type { Criterion } from './types.ts';

/** All that tells one criterion from another. Code asks this record, and never compares the name. */
export interface CriterionRecord {
  label: string;
  /** Its full name, for a heading. */
  title: string;
  /** The criterion that it is shown beside. */
  counterpart: Criterion;
  /** Whether the hedge lives on its initial capital. If not, it is topped up to the claim's price as it goes. */
  selfFinancing: boolean;
  /** Whether the opportunity process L tilts the pricing measure from the minimal to the variance optimal one. */
  hasOpportunity: boolean;
}

export const criteria: Readonly<Record<Criterion, CriterionRecord>> = {
  'mean-variance': {
    label: 'Mean-variance',
    title: 'Mean-variance hedging',
    counterpart: 'local-risk',
    selfFinancing: true,
    hasOpportunity: true,
  },
  'local-risk': {
    label: 'Local risk',
    title: 'Local risk minimization',
    counterpart: 'mean-variance',
    selfFinancing: false,
    hasOpportunity: false,
  },
};

/** In the order in which they are shown. */
export const allCriteria = Object.keys(criteria) as Criterion[];

export const criterionOf = ({ criterion }: { criterion: Criterion }): CriterionRecord => criteria[criterion];
