/** What the heading of a column, or the label of a note, says that it holds. */
import { isDate } from '../dates.ts';
import { readingsOf } from '../numbers.ts';
import { type Side, sideOf } from './symbols.ts';

const PRICE = '(price|px|pric|pr|prc|kurs)?';
const VOLATILITY = '(iv|ivol|imp(l|lied)?vol(a|atility)?|volatility)';
const UNDERLYING = '(underlying|undrlyg|under|und|stock|stk|share|asset|base)';

/** Each role's headings, the preferred first, as patterns of bare lower-case letters. */
const HEADINGS = {
  strike: [
    `(strikes?|strk|exercise|implstrike)${PRICE}|k|basispreis|ausubungspreis|(prixd)?exercice|uitoefenprijs`,
    '(precio|preco)?(de)?e[jx]ercicio|行权价|履約價|権利行使価格|행사가',
  ],
  moneyness: ['(log)?moneyness|logstrike|relativestrike|strike(pct|percent)|ks|fromlast'],
  expiry: [
    '(expiry|expiration|expire|expir|exp|ex|xpry|maturity)(date|dt|day)|(dt|date)(expiry|expiration)|lasttradingday|lasttradedateorcontractmonth',
    'expiry|expiries|expirations?|expires|exp|verfall(stag|stermin|datum)?|falligkeit|(dated)?echeance|vencimi?ento|scadenza|expiratie(datum)?|到期日',
    'maturity|maturities|(expiry|expiration|expire)(timestamp|time|unix|month)|contractmonth|delivery',
  ],
  term: [
    'dte|dtm|(calendar)?days(left|remaining)?|(days|years|months|weeks|time)(to|until)(exp|expiry|expiration|maturity)(in)?(days|years)?',
    '(maturity|expiry|tenor|term|ttm|tte|t)(in)?(days|years|yrs|months)|yte|years?|yearfrac(tion)?|months|weeks',
    'ttm|tte|tau|t|texp|tenors?|term|time|(rest)?laufzeit|tage',
  ],
  date: [
    '(quote|trade|trading|trad|data|valuation|value|pricing|business|snapshot|observation|obs|asof)(date|dt|day|datetime)|dttrade|asof|handelstag',
  ],
  stamp: [
    'date|datum|fecha|data|日期',
    'datetime|timestamp|quotetime|(snapshot|fetch(ed)?|observed)(time|at)',
  ],
  traded: ['last(trade|traded)?(date|time|datetime)|lasttrade|tradetime|(last)?updated|time'],
  type: [
    '(option|optn|opt|contract)(type|typ|tp|right)|(cp|pc|callput|putcall|callorput)(flag|indicator)?|iscall',
    'type?|tipo|right|side|kind|class|flag|option',
  ],
  bid: [`(best|closing|close|px)?bid${PRICE}|geld(kurs)?|achat|bied|compra|denaro|买价`],
  ask: [`(best|closing|close|px)?(ask|offer)${PRICE}|brief(kurs)?|vente|laat|venta|venda|lettera|卖价`],
  price: [
    `(px)?(mid|midpoint|mark)${PRICE}`,
    `(daily)?(settle|settl|settlem|settlement|sttlm)${PRICE}|abrechnungspreis|compens(ation)?|结算价`,
    '(option|market)?(prices?|premium|value)|preis|prix|precio|prime',
    'priorsettle',
  ],
  last: [
    `(close|closing|cls)${PRICE}|收盘价`,
    `(px)?(last|latest|lastsale|lasttrade|lasttraded)${PRICE}|ltp|letzter(preis)?|dernier|ultimo|最新价`,
  ],
  volatility: [
    `(mid|mark|market|black|bs)?${VOLATILITY}(mid|pct|percent)?|ivm|(implizite)?volatilitat|volatilite(implicite)?|volatilidad(implicita)?|隐含波动率`,
    'sigma|σ|(market|mid|black|bs)vol',
  ],
  bidVolatility: [`bid(${VOLATILITY}|vol)|${VOLATILITY}bid`],
  askVolatility: [`ask(${VOLATILITY}|vol)|${VOLATILITY}ask`],
  /** A volume in a chain of prices, and else a volatility. */
  vol: ['vols?|vola'],
  spot: [
    `spot${PRICE}(ref)?|underlyingspot|(underlying)?index(price|level|value)|underlyingindex|current(price|spot)|s`,
  ],
  level: [
    `(active)?${UNDERLYING}(last|close|mid|value|level)?${PRICE}|adjustedstockcloseprice|index|basiswert`,
  ],
  levelBid: [`${UNDERLYING}bid`],
  levelAsk: [`${UNDERLYING}ask`],
  forward: [`(imp|implied|i)?(forward|fwd|futures?)${PRICE}|f`],
  rate: ['(zero|interest|riskfree|i|rf)?rate|riskfree|interest|rf?|zins(satz)?|taux'],
  discount: ['discount(factor)?|df'],
  dividend: ['(dividend|div)(yield|rate)|idiv|q'],
  underlying: [`${UNDERLYING}(symbol|ticker|name)?|actsymbol|basiswert`, 'ticker|tckrsymb|symbol'],
  root: ['(option)?root|tradingclass'],
  style: ['(exercise|option)?style|exercisetype'],
};

export type Role = keyof typeof HEADINGS | 'symbol';

/** The roles of which calls and puts side by side have one each. */
export const VALUE_ROLES: Role[] = [
  'bid',
  'ask',
  'price',
  'last',
  'volatility',
  'bidVolatility',
  'askVolatility',
  'vol',
];

export const isNumeric = (text: string): boolean => Object.keys(readingsOf(text)).length > 0;

const TENOR = /^(\d+(?:[.,]\d+)?) ?(d|days?|w|wks?|weeks?|m|mo|mths?|months?|y|yrs?|years?)$/i;

/** The count and the unit's initial, of 30D, 1.5y or 6 months. */
export function tenorOf(text: string): [number, string] | undefined {
  const [, count, unit] = TENOR.exec(text) ?? [];
  return count ? [Number(count.replace(',', '.')), unit[0].toLowerCase()] : undefined;
}

/** A word for a side, or a code: 1 and −1, 1 and 0, true and false. */
export const isSideCode = (text: string): boolean =>
  sideOf(text) !== undefined || /^(true|false)$/i.test(text) || [1, 0, -1].includes(readingsOf(text)['.']!);

const isName = (text: string): boolean => /\p{L}/u.test(text);
const isDay = (text: string): boolean => isDate(text, { serials: true });

/** Where a heading can mean two things, some cell below it must pass this. */
const CELLS: Partial<Record<Role, (text: string) => boolean>> = {
  term: (text) => !isDate(text) && (isNumeric(text) ? !(Number(text) > 20_000) : tenorOf(text) !== undefined),
  date: isDay,
  stamp: isDay,
  traded: (text) => isDate(text) || Number(text) > 1e8,
  type: (text) => text !== '0' && isSideCode(text),
  price: isNumeric,
  last: isNumeric,
  level: isNumeric,
  underlying: isName,
};

const PATTERNS = Object.entries(HEADINGS).flatMap(([role, patterns]) =>
  patterns.map((pattern, rank) => ({ role: role as Role, rank, pattern: new RegExp(`^(${pattern})$`) })),
);

const MARKS = [
  /^(calls?|puts?)(.*)$/,
  /^(ce|pe)(.+)$/,
  /^([cp])(.+)$/,
  /^(?=.+?(calls?|puts?|ce|pe|c|p)$)(.+)\1$/,
];

export interface Meaning {
  role: Role;
  /** Of several columns with one role, the lowest rank serves. */
  rank: number;
  /** Without its side, and without what pandas adds to a repeated heading. */
  name: string;
  side?: Side;
}

/** Without units in brackets, accents, digits and signs. */
function lettersOf(heading: string): string {
  const bare = heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=\S)\s*[([](?!calls?|puts?)[^)\]]*[)\]]|[_ ](x|y|eod|usd|eur)$/g, '');
  return bare.replace(/\P{L}/gu, '').normalize();
}

export const hasRole = (heading: string, roles: Role[]): boolean =>
  roles.includes(meaningOf(heading)?.role as Role);

/** With `cells`, a meaning that none of them bears out is passed over. */
export function meaningOf(heading: string, cells?: string[]): Meaning | undefined {
  if (heading.length > 80) return undefined;
  const letters = lettersOf(heading);
  // Of two snapshots in a row, the one at the close has the wider spreads.
  const suffix = /(\d{4}|eod)$/i.exec(heading)?.[0] ?? '';
  const named = (name: string, side?: Side): Meaning | undefined => {
    const found = PATTERNS.find(
      ({ role, pattern }) => pattern.test(name) && (!cells || !CELLS[role] || cells.some(CELLS[role])),
    );
    return (
      found && {
        role: found.role,
        rank: found.rank + (/eod/i.test(suffix) ? 0.5 : 0),
        name: name + suffix,
        side,
      }
    );
  };
  const marked = MARKS.map((mark) => mark.exec(letters))
    .map((parts) => parts && named(parts[2] || 'price', sideOf(parts[1])))
    .find((meaning) => meaning && [...VALUE_ROLES, 'strike'].includes(meaning.role));
  return named(letters) ?? marked ?? undefined;
}
