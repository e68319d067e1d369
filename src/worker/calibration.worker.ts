import { daxSurface } from '../calibration/dax.ts';
import { type DrawnFit, drawnFit } from '../calibration/drawn-fit.ts';
import { fitSurface } from '../calibration/fit.ts';
import { readSurface } from '../calibration/smile.ts';
import type { QuoteOptions } from '../formats/quotes/options.ts';
import { checkFileSize } from '../formats/text.ts';
import { serve } from './serve.ts';

async function fit({ from, options }: { from: File | string; options: QuoteOptions }): Promise<DrawnFit> {
  if (typeof from !== 'string') checkFileSize(from.size, from.name);
  const source = typeof from === 'string' ? from : new Uint8Array(await from.arrayBuffer());
  return drawnFit(fitSurface(readSurface(source, options)));
}

const api = { fit, example: () => drawnFit(fitSurface(daxSurface)) };

export type CalibrationApi = typeof api;

serve(api);
