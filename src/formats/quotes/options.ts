import type { DecimalMark } from '../numbers.ts';
import type { TextOptions } from '../text.ts';

/**
 * What a file of quotes may lack or leave open. The reader asks for one by an InputError whose field is its key.
 * The file's `name` may hold the expiry or the date.
 */
export interface QuoteOptions extends TextOptions {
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
  /** For a file of one side that does not say which. */
  type?: 'call' | 'put';
  /** Of a file with several underlyings, it picks one. */
  underlying?: string;
  /** Settles dates such as 01/02/2024. */
  dateOrder?: 'day-first' | 'month-first';
  /** Settles numbers such as 1.250. */
  decimal?: DecimalMark;
}
