/** What a back-test runs along. */

/** Daily closes of one or more assets on their common days, with the variance as it was known on each. */
export interface History {
  /** ISO dates, rising. */
  dates: string[];
  names: string[];
  /** `[asset][day]`: positive, in the file's own units, and not discounted. */
  prices: Float64Array[];
  /** For each asset: its prices are adjusted, so that their returns include the dividends. */
  holdsDividends: boolean[];
  /** `[asset][day]`: the yearly variance of the asset's own returns, known at that close. NaN before `firstKnown`. */
  variance: Float64Array[];
  /** The first day with a variance for every asset. All later days have one. */
  firstKnown: number;
  varianceSource: 'index' | 'returns' | 'model';
  /** Where the variance comes from, and its bias. */
  varianceNote: string;
  /** No market ever had these prices. */
  isSimulated: boolean;
  /** Sentences on what was assumed, left out or looks wrong. */
  warnings: string[];
}

export const TRADING_DAYS = 252;
