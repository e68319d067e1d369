import type { Terms } from './implied-volatility.ts';

/** Options in the order of their maturities, as one list for each. */
export function byExpiry<T extends { maturity: number }>(options: readonly T[]): T[][] {
  const expiries: T[][] = [];
  options.forEach((option, at) => {
    if (option.maturity === options[at - 1]?.maturity) expiries.at(-1)!.push(option);
    else expiries.push([option]);
  });
  return expiries;
}

export function atTheMoney<T extends Terms>(expiry: readonly T[]): T {
  const distance = ({ strike, forward }: T): number => Math.abs(Math.log(strike / forward));
  return expiry.reduce((best, option) => (distance(option) < distance(best) ? option : best));
}
