import { quote, refuse } from '../../experiment/errors.ts';
import { type DateOrder, dayNumber, isoDate } from '../dates.ts';
import type { SheetOptions } from '../tables/sheet.ts';

export const DAYS_A_YEAR = 365;

export const TIME_UNITS = ['days', 'months', 'years'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const MEASURES = ['prices', 'volatilities'] as const;
export type Measure = (typeof MEASURES)[number];

/** What the reader may take for granted, with a warning, where neither the file nor the options give it. */
export type Assumption = 'spot' | 'date' | 'expiry' | 'rate' | 'dividend';

/**
 * What a file of quotes may lack or leave open. The reader asks for one by an InputError whose field is its key.
 * The file's `name` may hold the expiry or the date.
 */
export interface QuoteOptions extends SheetOptions {
  /** The underlying's price. */
  spot?: number;
  /** The day of the quotes, in ISO form. Of a file with several days, it picks one. */
  date?: string;
  /** In ISO form, for a file of one expiry that does not name it. */
  expiry?: string;
  /** The interest rate, continuously compounded. It replaces the file's, and the one that parity implies. */
  rate?: number;
  /** The dividend yield, for forwards that neither parity nor the file gives. */
  dividend?: number;
  /** Of a file with several underlyings, it picks one. Commas join the names of one. */
  underlying?: string;
  /** Settles dates such as 01/02/2024. */
  dateOrder?: DateOrder;
  /** Settles maturities such as 1, 3, 6. */
  timeUnit?: TimeUnit;
  /** What to read of a file that has both, or does not say which it has. */
  use?: Measure;
  /** Prices are kept from this many days to expiry: by default 14, or less where few expiries would remain. */
  minDays?: number;
  /** And up to this many: by default 730, or more where few expiries would remain. */
  maxDays?: number;
  /** Prices are kept up to this many standard deviations from the forward; 2.5 by default. */
  deviations?: number;
}

const RANGES = {
  spot: [1e-8, 1e12],
  rate: [-0.2, 1],
  dividend: [-0.2, 1],
  minDays: [0, 36_500],
  maxDays: [0, 36_500],
  deviations: [0.1, 100],
} as const;

const isIsoDate = (text: string): boolean =>
  Number.isFinite(dayNumber(text)) && isoDate(dayNumber(text)) === text;

export function checkOptions(options: QuoteOptions): void {
  for (const [field, [least, most]] of Object.entries(RANGES)) {
    const value = options[field as keyof typeof RANGES];
    if (value === undefined || (typeof value === 'number' && value >= least && value <= most)) continue;
    const wanted = field === 'spot' ? 'a positive price' : `a number from ${least} to ${most}`;
    refuse(field, `must be ${wanted}, not ${value}${most === 1 ? '; 5% is 0.05' : ''}`);
  }
  for (const field of ['date', 'expiry'] as const) {
    const date = options[field];
    if (date !== undefined && !isIsoDate(date))
      refuse(field, `must be a date such as 2024-01-31, not ${quote(String(date))}`);
  }
}
