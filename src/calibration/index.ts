export type { QuoteOptions } from '../formats/quotes/options.ts';
export { daxSurface } from './dax.ts';
export { type Calibration, fitHeston, type FitOptions, type FittedQuote } from './fit.ts';
export type { Heston } from './heston.ts';
export { readSurface } from './smile.ts';
export type { DropReason, Quote, Surface } from './surface.ts';
