/** A made-up option chain, and the layouts in which exchanges and vendors would give it. */
import { blackPrice, type Terms } from '../../../src/calibration/implied-volatility.ts';
import { dayNumber, isoDate } from '../../../src/formats/dates.ts';
import type { QuoteOptions } from '../../../src/formats/quotes/options.ts';

export const DATE = '2024-03-14';

export const skewed = ({ strike, forward, maturity }: Terms): number =>
  0.2 + 0.02 * maturity - 0.15 * Math.log(strike / forward) + 0.2 * Math.log(strike / forward) ** 2;

export interface Row extends Terms {
  days: number;
  expiry: string;
  discount: number;
  volatility: number;
  call: number;
  put: number;
}

export interface Market {
  spot: number;
  rate: number;
  dividend: number;
  rows: Row[];
}

export interface Recipe {
  spot?: number;
  rate?: number;
  dividend?: number;
  days?: number[];
  /** As shares of the spot. */
  strikes?: number[];
  smile?: (expiry: Terms[]) => number[];
}

export function market({
  spot = 4000,
  rate = 0.04,
  dividend = 0.015,
  days = [36, 99, 190],
  strikes = [0.9, 0.925, 0.95, 0.975, 1, 1.025, 1.05, 1.075, 1.1],
  smile = (expiry) => expiry.map(skewed),
}: Recipe = {}): Market {
  const rows = days.flatMap((count) => {
    const maturity = count / 365;
    const [forward, discount] = [spot * Math.exp((rate - dividend) * maturity), Math.exp(-rate * maturity)];
    const expiry = strikes.map((share) => ({ maturity, forward, strike: Number((share * spot).toFixed(3)) }));
    return smile(expiry).map((volatility, at): Row => {
      const terms = expiry[at];
      const worth = (gain: number): number => discount * (blackPrice(terms, volatility) + Math.max(gain, 0));
      const prices = { call: worth(forward - terms.strike), put: worth(terms.strike - forward) };
      return {
        ...terms,
        ...prices,
        days: count,
        expiry: isoDate(dayNumber(DATE) + count),
        discount,
        volatility,
      };
    });
  });
  return { spot, rate, dividend, rows };
}

type Side = 'call' | 'put';
export type Cells = (string | number)[];

const SIDES = ['call', 'put'] as const;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const tidy = (value: number): number => Number(value.toFixed(8));
const bidAsk = (price: number): number[] => [tidy(0.995 * price), tidy(1.005 * price)];
const letter = (side: Side): string => side[0].toUpperCase();

/** Fills in yyyy, yy, Mon, MON, mm and dd. */
export function written(iso: string, form: string): string {
  const [yyyy, mm, dd] = iso.split('-');
  const Mon = MONTHS[Number(mm) - 1];
  const parts: Record<string, string> = { yyyy, yy: yyyy.slice(2), mm, dd, Mon, MON: Mon.toUpperCase() };
  return form.replace(/yyyy|yy|Mon|MON|mm|dd/g, (part) => parts[part]);
}

const occ = (row: Row, side: Side, root = 'SPXW'): string =>
  root +
  written(row.expiry, 'yymmdd') +
  letter(side) +
  String(Math.round(1000 * row.strike)).padStart(8, '0');

const stacked = (rows: Row[], cells: (row: Row, side: Side) => Cells): Cells[] =>
  SIDES.flatMap((side) => rows.map((row) => cells(row, side)));

const expiriesOf = (rows: Row[]): Row[][] =>
  [...new Set(rows.map(({ days }) => days))].map((days) => rows.filter((row) => row.days === days));

const words = (headings: string): string[] => headings.split(',');

export function csv(rows: Cells[], separator = ',', decimal = '.'): string {
  const cell = (value: string | number): string => {
    const text =
      /^[+-]?[\d.]+%?$/.test(String(value)) && !/\..*\./.test(String(value))
        ? String(value).replace('.', decimal)
        : String(value);
    return text.includes(separator) ? `"${text}"` : text;
  };
  return rows.map((row) => `${row.map(cell).join(separator)}\n`).join('');
}

export interface Rendering {
  rows: Cells[];
  /** What the layout lacks. */
  options?: QuoteOptions;
}

export const priceLayouts = {
  'side by side with symbols, below a preamble': ({ spot, rows }) => {
    const wing = (row: Row, side: Side): Cells => [
      occ(row, side),
      0,
      0,
      ...bidAsk(row[side]),
      12,
      row.volatility.toFixed(4),
      0.5,
      0.001,
      40,
    ];
    const headings = words('Last Sale,Net,Bid,Ask,Volume,IV,Delta,Gamma,Open Interest');
    return {
      rows: [
        [],
        ['MADE-UP INDEX', `Last: ${spot}`, 'Change:  8.5'],
        [`Date: ${written(DATE, 'Mon dd, yyyy')} at 4:15 PM EDT`, 'Bid: 1', 'Ask: 2', 'Size: 1*1'],
        ['Expiration Date', 'Calls', ...headings, 'Strike', 'Puts', ...headings],
        ...rows.map((row) => [
          written(row.expiry, 'Fri Mon dd yyyy'),
          ...wing(row, 'call'),
          row.strike,
          ...wing(row, 'put'),
        ]),
      ],
    };
  },
  'the month and the side in one letter': ({ spot, rows }) => {
    const wing = (row: Row, side: Side): Cells => {
      const code = String.fromCharCode(64 + Number(row.expiry.slice(5, 7)) + (side === 'put' ? 12 : 0));
      const name = `${written(row.expiry, 'yy Mon')} ${row.strike} (SPX${written(row.expiry, 'yydd')}${code}${row.strike}-E)`;
      return [name, 0, ...bidAsk(row[side]), 7];
    };
    return {
      rows: [
        ['SPX (MADE-UP INDEX)', spot, '+7.24', ''],
        [`${written(DATE, 'Mon dd yyyy')} @ 14:03 ET`, ''],
        words('Calls,Last Sale,Bid,Ask,Vol,Puts,Last Sale,Bid,Ask,Vol,'),
        ...rows.map((row) => [...wing(row, 'call'), ...wing(row, 'put'), '']),
      ],
    };
  },
  'stacked, with days to expiry and a footer': ({ spot, rows }) => ({
    rows: [
      words('Symbol,Strike,Bid,Midpoint,Ask,IV,Type,DTE,Exp Date,Time'),
      ...stacked(rows, (row, side) => {
        const [bid, ask] = bidAsk(row[side]);
        const symbol = `$SPX|${written(row.expiry, 'yyyymmdd')}|${row.strike}${letter(side)}`;
        return [
          symbol,
          row.strike,
          bid,
          0,
          ask,
          '99.5%',
          side,
          row.days,
          written(row.expiry, 'mm/dd/yy'),
          'N/A',
        ];
      }),
      ['Downloaded as of 03-17-2024 10:12am CDT'],
    ],
    options: { spot },
  }),
  'in coins': ({ spot, rate, rows }) => ({
    rows: [
      words('instrument_name,creation_timestamp,index_price,best_bid_price,best_ask_price,mark_iv'),
      ...stacked(rows, (row, side) => {
        const symbol = `BTC-${written(row.expiry, 'ddMONyy')}-${row.strike}-${letter(side)}`;
        return [symbol, 1700000000000, spot, ...bidAsk(row[side] / row.discount / row.forward), 55.1];
      }),
    ],
    options: { date: DATE, rate },
  }),
  'strikes in thousandths, on two days': ({ spot, rows }) => ({
    rows: [
      words('secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,ticker,exercise_style'),
      ...['2024-03-13', DATE].flatMap((date) =>
        stacked(rows, (row, side) => [
          7,
          ...[date, row.expiry].map((day) => written(day, 'yyyymmdd')),
          letter(side),
          Math.round(1000 * row.strike),
          ...bidAsk(row[side] + (date === DATE ? 0 : 1)),
          'XYZ',
          'E',
        ]),
      ),
    ],
    options: { spot },
  }),
  'marked by initials': ({ spot, rows }) => ({
    rows: [
      words(
        'ticker,stkPx,expirDate,yte,strike,cVolu,pVolu,cBidPx,cValue,cAskPx,pBidPx,pValue,pAskPx,trade_date',
      ),
      ...rows.map((row) => [
        ...['XYZ', spot, written(row.expiry, 'mm/dd/yyyy'), row.maturity.toFixed(2), row.strike, 1, 2],
        ...SIDES.flatMap((side) => bidAsk(row[side]).toSpliced(1, 0, 1)),
        written(DATE, 'mm/dd/yyyy'),
      ]),
    ],
  }),
  'headings in brackets': ({ spot, rows }) => ({
    rows: [
      words(
        '[QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_SIZE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]',
      ),
      ...rows.map((row) => [
        DATE,
        spot,
        row.expiry,
        '1 x 2',
        ...bidAsk(row.call),
        row.strike,
        ...bidAsk(row.put),
      ]),
    ],
  }),
  'two snapshots in each row': ({ spot, rows }) => ({
    rows: [
      words(
        'underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_1545,ask_1545,underlying_bid_1545,underlying_ask_1545,bid_eod,ask_eod',
      ),
      ...stacked(rows, (row, side) => [
        '^XYZ',
        DATE,
        'XYZW',
        row.expiry,
        row.strike,
        side[0],
        0,
        ...bidAsk(row[side]),
        spot - 1,
        spot + 1,
        1,
        2,
      ]),
    ],
  }),
  'a titled section for each expiry': ({ spot, rows }) => ({
    rows: [
      [`Stock quote and option quote for XYZ on ${written(DATE, 'mm/dd/yy')} 16:02:20`],
      ['UNDERLYING'],
      words('LAST,LX,Net Chng,BID,BX,ASK,AX'),
      [spot, 'Q', 1.5, spot - 1, 'P', spot + 1, 'C'],
      ...expiriesOf(rows).flatMap((expiry) => [
        [],
        [`${written(expiry[0].expiry, 'dd MON yy')}  (${expiry[0].days})  100 (Weeklys)`],
        words(',,Impl Vol,BID,BX,ASK,Exp,Strike,BID,BX,ASK,Impl Vol,,'),
        ...expiry.map((row) => {
          const [calls, puts] = SIDES.map((side): Cells => (bidAsk(row[side]) as Cells).toSpliced(1, 0, 'C'));
          return [
            '',
            '',
            '<empty>',
            ...calls,
            written(row.expiry, 'dd MON yy'),
            row.strike,
            ...puts,
            '--',
            '',
            '',
          ];
        }),
      ]),
    ],
  }),
  'the year only in the titles, and the puts on the left': ({ spot, rows }) => ({
    rows: [
      words('Exp. Date,Bid,Ask,Strike,Bid,Ask'),
      ...expiriesOf(rows).flatMap((expiry) => [
        [written(expiry[0].expiry, 'Mon dd, yyyy')],
        ...expiry.map((row) => [
          written(row.expiry, 'Mon dd'),
          ...bidAsk(row.put),
          row.strike,
          ...bidAsk(row.call),
        ]),
      ]),
    ],
    options: { spot, name: `chain_${DATE}.csv` },
  }),
  'settlement prices in German, calls above puts with no word on which': ({ spot, rows }) => ({
    rows: [
      ['Stand', written(DATE, 'dd.mm.yyyy')],
      ['Basiswert', spot],
      ...SIDES.flatMap((side) => [
        words('Verfall,Basispreis,Geld,Brief,Abrechnungspreis'),
        ...rows.map((row) => [written(row.expiry, 'dd.mm.yyyy'), row.strike, '-', '-', tidy(row[side])]),
      ]),
    ],
  }),
  'an exchange’s whole day, with futures and other underlyings': ({ spot, rows }) => ({
    rows: [
      words('INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,CLOSE,SETTLE_PR,TIMESTAMP,'),
      ...['XYZ', 'XYZBANK'].flatMap((name, other) => [
        ['FUTIDX', name, '25-Apr-2024', 0, 'XX', spot, spot, '14-MAR-2024', ''],
        ...stacked(rows, (row, side) => [
          ...['OPTIDX', name, written(row.expiry, 'dd-Mon-yyyy'), row.strike, `${letter(side)}E`],
          ...[1, tidy(row[side] + other), '14-MAR-2024', ''],
        ]),
      ]),
    ],
    options: { spot, underlying: 'xyz' },
  }),
  'symbols in words, and the day from the last trades': ({ spot, rows }) => ({
    rows: [
      words('Ticker,Last Trade Date (EDT),Bid,Ask'),
      ...stacked(rows, (row, side) => [
        `XYZ US ${written(row.expiry, 'mm/dd/yy')} ${letter(side)}${row.strike} Index`,
        row.strike === spot ? `${DATE} 3:59PM EDT` : '2024-03-01 9:30AM EDT',
        ...bidAsk(row[side]),
      ]),
    ],
    options: { spot },
  }),
  'a textbook’s table': ({ spot, rows }) => ({
    rows: [
      words('T,K,Call,Put,S0'),
      ...rows.map((row) => [row.maturity, row.strike, tidy(row.call), tidy(row.put), spot]),
    ],
  }),
  'prices in cents, and the side as a sign': ({ spot, rows }) => ({
    rows: [
      words('days,strike,cp,premium,spot'),
      ...stacked(rows, (row, side) => [
        row.days,
        row.strike,
        side === 'call' ? 1 : -1,
        tidy(100 * row[side]),
        spot,
      ]),
    ],
  }),
} satisfies Record<string, (market: Market) => Rendering>;

const transposed = (rows: Cells[]): Cells[] => rows[0].map((_, at) => rows.map((row) => row[at]));

/** Strikes along the top. */
function grid(
  { rows }: Market,
  corner: string,
  time: (row: Row) => string | number,
  strike: (row: Row) => string | number,
  value: (row: Row) => string | number,
): Cells[] {
  const expiries = expiriesOf(rows);
  return [
    [corner, ...expiries[0].map(strike)],
    ...expiries.map((expiry) => [time(expiry[0]), ...expiry.map(value)]),
  ];
}

const inPercent = (row: Row): number => tidy(100 * row.volatility);
const carryOf = ({ spot, rate, dividend }: Market): QuoteOptions => ({ spot, rate, dividend });

export const volatilityLayouts = {
  'a long table with rates': ({ spot, rate, dividend, rows }) => ({
    rows: [
      words('days,strike,implied_vol,zero_rate,dividend yield (%),spot'),
      ...rows.map((row) => [
        row.days,
        row.strike,
        tidy(row.volatility),
        rate,
        `${tidy(100 * dividend)}%`,
        spot,
      ]),
    ],
  }),
  'a long table with forwards, beside prices': ({ spot, rows }) => ({
    rows: [
      words('PBid,PAsk,Type,Strike,dtExpiry,dtTrade,Spot,IVMid,Discount,Fwd'),
      ...rows.map((row) => [
        1,
        2,
        'C',
        row.strike,
        row.expiry,
        DATE,
        spot,
        inPercent(row),
        row.discount,
        row.forward,
      ]),
    ],
  }),
  'a long table by log-moneyness': (market) => ({
    rows: [
      words('tenor,log moneyness,vol'),
      ...market.rows.map((row) => [
        `${row.days}D`,
        Math.log(row.strike / market.spot).toFixed(12),
        `${inPercent(row)}%`,
      ]),
    ],
    options: carryOf(market),
  }),
  'a grid of strikes by days': (market) => ({
    rows: transposed(
      grid(
        market,
        'strike',
        (row) => row.days,
        (row) => row.strike,
        (row) => tidy(row.volatility),
      ),
    ),
    options: carryOf(market),
  }),
  'a grid of years by strikes, with an empty corner': (market) => ({
    rows: [
      ['Spot', market.spot],
      ...grid(
        market,
        '',
        (row) => row.maturity,
        (row) => row.strike,
        inPercent,
      ),
    ],
    options: { ...carryOf(market), spot: undefined },
  }),
  'a grid of dates by moneyness': (market) => ({
    rows: [
      ['A title'],
      ...grid(
        market,
        '',
        (row) => written(row.expiry, 'dd-Mon-yy'),
        (row) => `${tidy((100 * row.strike) / market.spot)}%`,
        inPercent,
      ),
    ],
    options: { ...carryOf(market), date: DATE },
  }),
  'a grid of bare moneyness by tenors': (market) => ({
    rows: transposed(
      grid(
        market,
        '',
        (row) => `${row.days} days`,
        (row) => tidy(row.strike / market.spot),
        inPercent,
      ),
    ),
    options: carryOf(market),
  }),
  'a grid with a forward in each row': (market) => ({
    rows: grid(
      market,
      'Expiry',
      (row) => row.expiry,
      (row) => row.strike,
      inPercent,
    ).map((cells, at) => cells.toSpliced(1, 0, at ? expiriesOf(market.rows)[at - 1][0].forward : 'ImpFwd')),
    options: { spot: market.spot, rate: market.rate, date: DATE },
  }),
  'a grid of call prices': (market) => ({
    rows: [
      ['Call prices'],
      ...grid(
        market,
        'days',
        (row) => row.days,
        (row) => row.strike,
        (row) => tidy(row.call),
      ),
    ],
    options: carryOf(market),
  }),
} satisfies Record<string, (market: Market) => Rendering>;
