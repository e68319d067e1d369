/** One quantity of a sweep, as far as it is known. */
import { criteria } from '../../../experiment/criteria.ts';
import { findParameter } from '../../../experiment/parameters.ts';
import type { Criterion } from '../../../experiment/types.ts';
import type { SweepPoint } from '../../../study/sweep.ts';
import type { Axis } from '../../chart/spec.ts';
import { assetName } from '../../names.ts';
import { fieldLabel, partsOf, type Plan } from './plan.ts';
import type { Quantity } from './quantities.ts';

export interface Reading {
  solved: number | null;
  exact: number | null;
  standardError: number | null;
}

const placeOf = (criterion: Criterion, values: number[]): string => `${criterion} ${values}`;

const byPlace = <T extends SweepPoint>(points: T[]): Map<string, T> =>
  new Map(points.map((point) => [placeOf(point.criterion, point.values), point]));

export class Scene {
  private readonly solvedAt: Map<string, SweepPoint>;
  private readonly referenceAt: Map<string, SweepPoint>;

  constructor(
    readonly plan: Plan,
    readonly quantity: Quantity,
    private readonly asset: number,
    points: SweepPoint[],
    private readonly references: SweepPoint[],
  ) {
    this.solvedAt = byPlace(points);
    this.referenceAt = byPlace([...points, ...references]);
  }

  /** Those of the sweep that have the quantity. */
  get criteria(): Criterion[] {
    const needsOpportunity = this.quantity.value === 'opportunity';
    return this.plan.job.criteria.filter((one) => !needsOpportunity || criteria[one].hasOpportunity);
  }

  get title(): string {
    const { quantity, plan, asset } = this;
    const ofAsset = quantity.value === 'shares' && plan.experiment.model.assets > 1;
    return ofAsset ? `Shares of ${assetName(plan.experiment, asset)}` : quantity.label;
  }

  axis(at: number): Axis {
    const { field } = this.plan.job.axes[at];
    return { label: fieldLabel(this.plan.experiment, field), unit: findParameter(partsOf(field).path)?.unit };
  }

  /** The first axis' values that have a reference, which may lie closer than the solver's. */
  referenceValues(): number[] {
    if (this.references.length === 0) return this.plan.values[0];
    return [...new Set(this.references.map(({ values }) => values[0]))];
  }

  at(criterion: Criterion, ...values: number[]): Reading {
    const place = placeOf(criterion, values);
    const [point, reference] = [this.solvedAt.get(place), this.referenceAt.get(place)];
    const { quantity, asset } = this;
    return {
      solved: (point && quantity.solved(point, asset)) ?? null,
      exact: (reference && quantity.exact?.(reference, asset)) ?? null,
      standardError: (quantity.value === 'price' && point?.solved?.standardError) || null,
    };
  }
}

export function differenceOf({ solved, exact }: Reading): number | null {
  return solved === null || exact === null ? null : solved - exact;
}

export const isKnown = (value: number | null): value is number => value !== null;
