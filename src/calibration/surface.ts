/** Implied volatilities, as the fit takes them. */
import type { Assumption } from '../formats/quotes/options.ts';
import type { Terms } from './implied-volatility.ts';

/** Its maturity counts 365 days to the year. */
export interface Quote extends Terms {
  /** Today's value of 1 paid at maturity. */
  discount: number;
  /** The implied volatility: 0.2 for 20%. */
  market: number;
  /** Of its squared error in the fit. */
  weight: number;
}

/** Why a quote was left out, in the order in which the reasons are tried, and how a sentence says it. */
export const DROP_REASONS = {
  otherUnderlying: 'on another underlying, or adjusted',
  otherDate: 'quoted on another day',
  expired: 'expired',
  missing: 'without a quote',
  zeroBid: 'with no bid',
  crossed: 'with the bid above the ask',
  duplicate: 'listed again further down',
  tooShort: 'too close to expiry',
  tooLong: 'too far from expiry',
  inTheMoney: 'in the money',
  arbitrage: 'at a price that no volatility gives',
  far: 'far from the money',
  wide: 'with too wide a spread',
} as const;

export type DropReason = keyof typeof DROP_REASONS;

export interface Surface {
  spot: number;
  /** The day of the quotes, in ISO form, if it is known. */
  date?: string;
  /** By maturity, then by strike. The quotes of one expiry have exactly the same maturity. */
  quotes: Quote[];
  /** Only reasons that occurred. With the quotes, the counts add up to the options in the file. */
  dropped: Partial<Record<DropReason, number>>;
  warnings: string[];
  /** The options of the reader that would replace what a warning says was assumed. */
  assumed?: Assumption[];
}

/** "12 expired, 3 with no bid" */
export function droppedText(dropped: Surface['dropped']): string {
  return Object.entries(dropped)
    .map(([reason, count]) => `${count.toLocaleString('en')} ${DROP_REASONS[reason as DropReason]}`)
    .join(', ');
}
