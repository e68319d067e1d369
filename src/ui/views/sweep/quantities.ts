import type { SweepAxis } from '../../../experiment/axes.ts';
import { criterionOf } from '../../../experiment/criteria.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { SweepPoint } from '../../../study/sweep.ts';
import type { Axis } from '../../chart/spec.ts';
import { priceName } from '../../names.ts';

export interface Quantity {
  /** Goes into links, so it can never change. */
  value: 'price' | 'shares' | 'opportunity' | 'risk' | 'rms';
  label: string;
  axis: Axis;
  /** What its reference is called. */
  reference: string;
  solved: (point: SweepPoint, asset: number) => number | undefined;
  /** Absent if it has no reference. */
  exact?: (point: SweepPoint, asset: number) => number | null | undefined;
}

const quantities: Quantity[] = [
  {
    value: 'price',
    label: 'Price',
    axis: { label: 'Price', symbol: 'X_0', unit: 'currency' },
    reference: 'Exact',
    solved: ({ solved }) => solved?.price,
    exact: ({ exact }) => exact?.price,
  },
  {
    value: 'shares',
    label: 'Shares',
    axis: { label: 'Initial shares', symbol: 'ξ_0' },
    reference: 'Exact',
    solved: ({ solved }, asset) => solved?.shares[asset],
    exact: ({ exact }, asset) => exact?.shares?.[asset],
  },
  {
    value: 'opportunity',
    label: 'Opportunity',
    axis: { label: 'Opportunity', symbol: 'L_0' },
    reference: 'Exact',
    solved: ({ solved }) => solved?.opportunity,
    exact: ({ exact }) => exact?.opportunity,
  },
  {
    value: 'risk',
    label: 'Hedging risk',
    axis: { label: 'Deviation of the error', unit: 'currency' },
    reference: 'Unhedgeable',
    solved: ({ solved }) => solved && Math.sqrt(solved.hedgingError.variance),
    exact: ({ exact }) => exact?.unhedgeable && Math.sqrt(exact.unhedgeable),
  },
];

/** A BSDE's price leaves out the costs, so they show in the error's mean and not in its deviation. */
const withCosts: Quantity = {
  value: 'rms',
  label: 'Error with costs',
  axis: { label: 'RMS of the error', unit: 'currency' },
  reference: 'Exact',
  solved: ({ solved }) =>
    solved && Math.hypot(solved.hedgingError.mean, Math.sqrt(solved.hedgingError.variance)),
};

/** Those that a sweep of this experiment gives. */
export function quantitiesOf(experiment: Experiment, axes: SweepAxis[]): Quantity[] {
  const hasCosts = paysCosts(experiment) || axes.some(({ field }) => field.startsWith('trading.cost'));
  if (experiment.solver.method !== 'direct') return hasCosts ? [...quantities, withCosts] : quantities;
  const [price, shares, , risk] = quantities;
  const deviation = { ...risk, label: 'Deviation', exact: undefined };
  if (!criterionOf(experiment).setting)
    return [price, shares, hasCosts || experiment.trading.varianceSwap ? deviation : risk];
  const label = priceName(experiment);
  return [{ ...price, label, axis: { label, unit: 'currency' } }, shares, deviation];
}

/** The quantity that judges this experiment's hedge. */
export function riskQuantityOf(experiment: Experiment): Quantity['value'] {
  if (criterionOf(experiment).setting) return 'price';
  return paysCosts(experiment) && experiment.solver.method !== 'direct' ? 'rms' : 'risk';
}
