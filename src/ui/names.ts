import { criteria } from '../experiment/criteria.ts';
import { plural } from '../experiment/errors.ts';
import { claimName } from '../experiment/gallery.ts';
import type { Experiment } from '../experiment/types.ts';

export function assetName({ model }: Experiment, asset: number): string {
  return model.names?.[asset] || `Asset ${asset + 1}`;
}

/** The chosen asset, or the last one if this experiment has fewer. */
export function assetWithin({ model }: Experiment, asset: number): number {
  return Math.min(asset, model.assets - 1);
}

/** Its title, or else a few words that tell it from others. */
export function describeExperiment({ title, criterion, claim, model, solver }: Experiment): string {
  const claimed = `${claimName(claim)} on ${plural(model.assets, 'asset')}`;
  return (
    title || `${criteria[criterion].label}, ${claimed}, ${plural(solver.steps, 'step')}, ${solver.method}`
  );
}
