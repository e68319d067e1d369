import { quadraticCriteria, criteria } from '../../../experiment/criteria.ts';
import type { Criterion } from '../../../experiment/types.ts';
import type { SweepPoint } from '../../../study/sweep.ts';
import type { Axis } from '../../chart/spec.ts';

export interface Quantity {
  /** Goes into links, so it can never change. */
  value: 'price' | 'shares' | 'opportunity' | 'risk';
  label: string;
  axis: Axis;
  criteria: Criterion[];
  /** What its reference is called. */
  reference: string;
  solved: (point: SweepPoint, asset: number) => number | undefined;
  exact: (point: SweepPoint, asset: number) => number | null | undefined;
}

export const quantities: Quantity[] = [
  {
    value: 'price',
    label: 'Price',
    axis: { label: 'Price', symbol: 'X_0', unit: 'currency' },
    criteria: quadraticCriteria,
    reference: 'Exact',
    solved: ({ solved }) => solved?.price,
    exact: ({ exact }) => exact?.price,
  },
  {
    value: 'shares',
    label: 'Shares',
    axis: { label: 'Initial shares', symbol: 'ξ_0' },
    criteria: quadraticCriteria,
    reference: 'Exact',
    solved: ({ solved }, asset) => solved?.shares[asset],
    exact: ({ exact }, asset) => exact?.shares?.[asset],
  },
  {
    value: 'opportunity',
    label: 'Opportunity',
    axis: { label: 'Opportunity', symbol: 'L_0' },
    criteria: quadraticCriteria.filter((criterion) => criteria[criterion].hasOpportunity),
    reference: 'Exact',
    solved: ({ solved }) => solved?.opportunity,
    exact: ({ exact }) => exact?.opportunity,
  },
  {
    value: 'risk',
    label: 'Hedging risk',
    axis: { label: 'Deviation of the error', unit: 'currency' },
    criteria: quadraticCriteria,
    reference: 'Unhedgeable',
    solved: ({ solved }) => solved && Math.sqrt(solved.hedgingError.variance),
    exact: ({ exact }) => exact?.unhedgeable && Math.sqrt(exact.unhedgeable),
  },
];

/** A link from a later release may name a quantity that this one lacks. */
export function quantityNamed(name: string | undefined): Quantity {
  return quantities.find(({ value }) => value === name) ?? quantities[0];
}
