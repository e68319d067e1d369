/** What the headings of a price file say. Where they say nothing that is known here, the values decide. */
import { fold } from '../../experiment/spelling.ts';
import type { Role } from './types.ts';

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/).map(fold));

/** A heading with several of these words takes the first role here: "Prev Close" and "Open Interest" are no prices. */
const WORDS: [Role, Set<string>][] = [
  [
    'other',
    setOf(`change chg pct percent return returns pre prev previous interest openint oi dividend dividends div split splits
      gains cap marketcap turnover trades vwap factor coefficient unnamed 52 52w variation veränderung variación`),
  ],
  [
    'volume',
    setOf('volume vol volumen volumes wolumen umsatz quantity qty объем 成交量 交易量 出来高 거래량'),
  ],
  [
    'date',
    setOf(
      'date dates datetime time timestamp unix epoch day datum fecha data tarih дата 日期 日付 날짜 일자',
    ),
  ],
  ['ticker', setOf('ticker tickers symbol symbols tic permno isin ric secid code name')],
  ['open', setOf('open opening')],
  ['high', setOf('high')],
  ['low', setOf('low')],
  [
    'close',
    setOf(`close closing schluss schlusskurs clôture cierre fechamento chiusura slot slotkoers zamknięcie kapanış
      закрытие 收盘 收盘价 終値 종가`),
  ],
  ['last', setOf('last settle settlement ltp zuletzt dernier último')],
  ['price', setOf('price px prc nav value kurs cours precio prezzo preço цена')],
];
const ADJUSTED = setOf(
  'adj adjusted adjclose closeadj bereinigt bereinigter ajusté ajustée ajustado 調整後終値',
);
const KNOWN = new Set([...WORDS.flatMap(([, words]) => [...words]), ...ADJUSTED]);

/** The roles that can give an asset's price, the best first. */
export const PRICE_ROLES: readonly Role[] = ['adjusted', 'close', 'last', 'price'];

/** A capital after a small letter begins a word, as in adjClose. */
const WORD = /\p{Lu}?[\p{Ll}\p{Lo}\p{M}\d]+|[\p{Lu}\p{M}\d]+(?!\p{Ll})/gu;
const wordsOf = (heading: string): string[] => (heading.match(WORD) ?? []).map(fold);

function roleAmong(words: string[]): Role | undefined {
  const role = WORDS.find(([, known]) => words.some((word) => known.has(word)))?.[0];
  if (!words.some((word) => ADJUSTED.has(word))) return role;
  return !role || PRICE_ROLES.includes(role) ? 'adjusted' : 'other';
}

/** From this many words on, a heading goes on with an explanation, as on Yahoo's page. */
const EXPLAINED = 6;

export function roleOf(heading: string): Role | undefined {
  const words = wordsOf(heading.replace('%', ' percent '));
  return (words.length >= EXPLAINED && roleAmong(words.slice(0, 2))) || roleAmong(words);
}

/** "AAPL" of "AAPL.Close", "Close_AAPL" and "('Adj Close', 'AAPL')". */
export function subjectOf(heading: string): string {
  if (!roleOf(heading)) return heading;
  return heading
    .replace(/^\d\. /, '')
    .replace(WORD, (word) => (KNOWN.has(fold(word)) ? '' : word))
    .replace(/ +/g, ' ')
    .replace(/^[^\p{L}\p{N}^]+|[^\p{L}\p{N}]+$/gu, '');
}

const VOLATILITY =
  /(?<![a-z])(vix(cls|\d+[dmy])?|vx[ndo](cls)?|[rj]vx|ovx|gvz|vstoxx|v[12]t?x|vdax|vsmi|vhsi|vftse|dvol|i?vol|iv)(?![a-z])|volatil|indiavix/i;

/** In percent. No volatility index has closed above it. */
export const HIGHEST_INDEX = 300;

export const namesVolatility = (name: string): boolean => VOLATILITY.test(name);

const OF_OPTIONS = setOf('expiry expiration maturity call calls put puts');
const OF_OPTIONS_ALONE = setOf('strike strikes moneyness basispreis');

/** A history may be of a future with an expiry, or of a fund that sells calls. One such word is not enough. */
export function speaksOfOptions(row: string[]): boolean {
  const words = [...new Set(row.flatMap(wordsOf))];
  const isChain =
    words.some((word) => OF_OPTIONS_ALONE.has(word)) ||
    words.filter((word) => OF_OPTIONS.has(word)).length > 1;
  return isChain && row.filter(Boolean).length > 2;
}
