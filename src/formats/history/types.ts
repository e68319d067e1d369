import type { Problem } from '../../experiment/errors.ts';

/** One asset's daily closes, or one index's. */
export interface Series {
  /** Its ticker or heading, or else its file's name. */
  name: string;
  /** Rising, as days since 1970. */
  days: number[];
  /** Positive. */
  values: number[];
  /** They are an adjusted close that differs from the plain one, or stands alone. */
  holdsDividends: boolean;
  /** By its name, it is a volatility index. */
  isVolatility: boolean;
  /** It stands beside the file's own open, high, low and close, and is used only if it is asked for. */
  isExtra: boolean;
  /** The lines that mark a day as having no price, as on holidays. */
  blankLines: number[];
  /** These matter only if it is used. */
  warnings: string[];
  fault?: Problem;
}

export interface PriceFile {
  name: string;
  /** At least one. */
  series: Series[];
  warnings: string[];
}

/** What a heading says of its column. */
export type Role =
  'adjusted' | 'close' | 'last' | 'price' | 'open' | 'high' | 'low' | 'volume' | 'other' | 'ticker' | 'date';

/** A column of numbers, row by row. */
export interface Column {
  /** From 0. */
  at: number;
  /** As written; empty if there is none. */
  heading: string;
  role?: Role;
  /** What the heading says beyond the role: the asset, as a rule. */
  subject: string;
  /** NaN for a cell without a number. */
  values: Float64Array;
}
