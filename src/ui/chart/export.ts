import { InputError } from '../../experiment/errors.ts';
import { download } from '../download.ts';
import { linkOf } from '../state/address.ts';
import type { LabState } from '../state/store.ts';
import { pictureOf } from './picture.ts';
import { provenanceOf } from './provenance.ts';
import type { ChartSpec } from './spec.ts';
import { csvOf } from './table.ts';

export type Format = 'png' | 'svg' | 'csv';

/** Undefined for an experiment that is too large for one. */
function linkIfAny(state: LabState): string | undefined {
  try {
    return linkOf(state);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** `state` is the page's at the time of `spec`. */
export async function exportChart(spec: ChartSpec, format: Format, state: LabState): Promise<void> {
  const content =
    format === 'csv'
      ? csvOf(spec)
      : await pictureOf(spec, provenanceOf(spec, state.experiment, linkIfAny(state)), format);
  download(`hedgelab-${spec.id}.${format}`, content);
}
