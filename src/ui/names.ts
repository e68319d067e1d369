import { criteria, criterionOf } from '../experiment/criteria.ts';
import { plural } from '../experiment/errors.ts';
import { claimName } from '../experiment/gallery.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import type { Experiment } from '../experiment/types.ts';

export function assetName({ model }: Experiment, asset: number): string {
  return model.names?.[asset] || `Asset ${asset + 1}`;
}

/** The chosen asset, or the last one if this experiment has fewer. */
export function assetWithin({ model }: Experiment, asset: number): number {
  return Math.min(asset, model.assets - 1);
}

/** What a run's `price` is: under a criterion that is not quadratic, its risk. */
export function priceName(experiment: Experiment): string {
  const { label, setting } = criterionOf(experiment);
  return setting ? label : 'Price';
}

/** Its title, or else a few words that tell it from others. */
export function describeExperiment({ title, criterion, claim, model, trading, solver }: Experiment): string {
  const extras = [paysCosts({ trading }) && 'costs', trading.varianceSwap && 'a swap'].filter(Boolean);
  const claimed =
    `${claimName(claim)} on ${plural(model.assets, 'asset')}` +
    (extras.length ? ` with ${extras.join(' and ')}` : '');
  return (
    title || `${criteria[criterion].label}, ${claimed}, ${plural(solver.steps, 'step')}, ${solver.method}`
  );
}
