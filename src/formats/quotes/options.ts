import type { DateOrder } from '../dates.ts';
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
