/** Option symbols, which pack the root, the expiry, the side and the strike into one cell. */
import { readDates } from '../dates.ts';
import { datesIn } from './mentions.ts';

export type Side = 'call' | 'put';

export interface Contract {
  root: string;
  /** In ISO form. */
  expiry: string;
  side: Side;
  strike: number;
}

const SIDES: Record<Side, RegExp> = {
  call: /^(c|ce|ca|cal|calls?|call ?options?|kauf(option)?|认购|看涨)$/i,
  put: /^(p|pe|pa|puts?|put ?options?|verkauf(soption)?|认沽|看跌)$/i,
};

export function sideOf(text: string): Side | undefined {
  return SIDES.call.test(text) ? 'call' : SIDES.put.test(text) ? 'put' : undefined;
}

/** Forms whose date is digits alone, the year first. */
const PACKED = [
  // The OCC's SPXW240119C04700000, and brokers' .SPY240119C470.5
  /^(?:O:|[.-])?(?<root>[A-Z][A-Z\d./]{0,6}?)[ _]*(?<date>\d{6})(?<side>[CP])(?<strike>\d+(?:\.\d+)?)(?:\.[A-Z]+)?$/,
  // SPY|20210115|310.00C
  /^(?<root>[$^]?[A-Z][A-Z\d.]*)\|(?<date>\d{8})\|(?<strike>[\d,]+(?:\.\d+)?)W?(?<side>[CP])$/,
  // BTC-240329-60000-C, BTC-USD-240329-60000-C
  /^(?<root>[A-Z]+(?:[-_][A-Z]+)*)-(?<date>\d{6}|\d{8})-(?<strike>\d+(?:\.\d+)?)-(?<side>[CP])$/,
  // (SPX1119B1290-E): the year, the day, and a letter for the month, A to L for calls and M to X for puts
  /\((?<root>[A-Z]+\d??)(?<date>\d{4})(?<letter>[A-X])(?<strike>\d+(?:\.\d+)?)(?:-[A-Z\d])?\)$/,
];

function unpack({ root, date, side, letter, strike }: Record<string, string>): Contract | undefined {
  const place = letter ? letter.charCodeAt(0) - 'A'.charCodeAt(0) : 0;
  const month = letter ? String((place % 12) + 1).padStart(2, '0') : date.slice(-4, -2);
  const expiry = `20${letter ? date.slice(0, 2) : date.slice(-6, -4)}-${month}-${date.slice(-2)}`;
  if (Number.isNaN(Date.parse(expiry))) return undefined;
  return {
    root,
    expiry,
    side: sideOf(side ?? (place < 12 ? 'C' : 'P'))!,
    strike: Number(strike.replaceAll(',', '')) / (/^\d{8}$/.test(strike) ? 1000 : 1),
  };
}

const SIDE_AND_STRIKE = /(?<![A-Z])(C|P|CE|PE|CALL|PUT)[ _-]*\$?(\d+(?:[.D]\d+)?)(?![\d,])/;
const STRIKE_AND_SIDE = /(?<![\d,])(\d+(?:[.D]\d+)?)[ _-]*(C|P|CE|PE|CALL|PUT)(?![A-Z])/;

/** BTC-27MAR26-70000-P, SPX US 01/19/24 C4700 Index, SPY Jan19'24 470 CALL. Such symbols put the month first. */
function spelledOut(text: string): Contract | undefined {
  if (!/^[$^.]?[A-Z]/.test(text) || !(SIDE_AND_STRIKE.test(text) || STRIKE_AND_SIDE.test(text)))
    return undefined;
  const [date] = datesIn(text);
  const root = date && /^[$^.]?[A-Z][A-Z\d_.]*/.exec(date.before)?.[0];
  if (!root) return undefined;
  const [side, strike] =
    STRIKE_AND_SIDE.exec(date.after)?.slice(1).reverse() ?? SIDE_AND_STRIKE.exec(date.after)?.slice(1) ?? [];
  if (!side) return undefined;
  const [expiry] = readDates([date.text], 'symbol', { order: 'mdy' });
  return { root, expiry: expiry!, side: sideOf(side)!, strike: Number(strike.replace('D', '.')) };
}

export function contractOf(symbol: string): Contract | undefined {
  if (symbol.length < 9 || symbol.length > 80) return undefined;
  const text = symbol.toUpperCase();
  for (const form of PACKED) {
    const parts = form.exec(text)?.groups;
    if (parts) return unpack(parts);
  }
  return spelledOut(text);
}
