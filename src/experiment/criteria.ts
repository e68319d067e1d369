import type { Criterion } from './types.ts';

/** All that tells one criterion from another. Code asks this record, and never compares the name. */
export interface CriterionRecord {
  label: string;
  /** Whether the hedge lives on its initial capital. If not, it is topped up to the claim's price as it goes. */
  selfFinancing: boolean;
  /** Whether the opportunity process L tilts the pricing measure from the minimal to the variance optimal one. */
  hasOpportunity: boolean;
}

export const criteria: Readonly<Record<Criterion, CriterionRecord>> = {
  'mean-variance': { label: 'Mean-variance', selfFinancing: true, hasOpportunity: true },
  'local-risk': { label: 'Local risk', selfFinancing: false, hasOpportunity: false },
};

export const criterionOf = ({ criterion }: { criterion: Criterion }): CriterionRecord => criteria[criterion];
