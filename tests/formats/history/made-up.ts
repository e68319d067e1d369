/** Made-up daily bars, and the layouts that vendors write them in. */
import { dayNumber, isoDate, weekdayOf } from '../../../src/formats/dates.ts';
import { Noise } from '../../../src/market/random.ts';

export interface Bar {
  date: string;
  open: number;
  high: number;
  low: number;
  close: number;
  volume: number;
}

export function madeUpBars(
  count: number,
  { seed = 1, start = 1500, daily = 0.012, from = '2019-01-02' } = {},
) {
  const noise = new Noise([seed, 0]);
  const cents = (price: number) => Math.round(100 * price) / 100;
  const bars: Bar[] = [];
  for (let day = dayNumber(from), close = start; bars.length < count; day++) {
    if (weekdayOf(day) % 6 === 0) continue;
    const { first, second, uniform } = noise.draw(bars.length, 0, 0);
    // The pull to the start keeps centuries of prices in cents.
    const open = cents(close * Math.exp(0.3 * daily * second) * (start / close) ** 0.001);
    close = cents(open * Math.exp(daily * first));
    const high = cents(Math.max(open, close) * (1 + daily * uniform));
    const low = cents(Math.min(open, close) * (1 - daily * (1 - uniform)));
    bars.push({ date: isoDate(day), open, high, low, close, volume: Math.round(1e6 * (1 + 3 * uniform)) });
  }
  return bars;
}

export const csv = (...rows: (string | unknown[])[]) => `${rows.map(String).join('\n')}\n`;

const reordered = (iso: string, pattern: string) => iso.replace(/(\d+)-(\d+)-(\d+)/, pattern);
const grouped = (price: number) => price.toFixed(2).replace(/\d(?=\d{3}\.)/, '$&,');

export const vendors = {
  yahoo: (bars: Bar[]) =>
    csv(
      'Date,Open,High,Low,Close,Adj Close,Volume',
      ...bars.map((b) => [b.date, b.open, b.high, b.low, b.close, b.close, b.volume]),
    ),
  yfinance: (bars: Bar[]) =>
    csv(
      'Price,Close,High,Low,Open,Volume\nTicker,^ABC,^ABC,^ABC,^ABC,^ABC\nDate,,,,,',
      ...bars.map((b) => [`${b.date} 00:00:00-05:00`, b.close, b.high, b.low, b.open, b.volume]),
    ),
  investing: (bars: Bar[]) =>
    csv(
      '\ufeff"Date","Price","Open","High","Low","Vol.","Change %"',
      ...bars.toReversed().map((b) => {
        const prices = [b.close, b.open, b.high, b.low].map(grouped);
        const change = `${(100 * (b.close / b.open - 1)).toFixed(2)}%`;
        return [reordered(b.date, '$3/$2/$1'), ...prices, '1.2M', change].map((cell) => `"${cell}"`);
      }),
    ),
  nasdaq: (bars: Bar[]) =>
    csv(
      'Date, Close/Last, Volume, Open, High, Low',
      ...bars
        .toReversed()
        .map(
          (b) =>
            `${reordered(b.date, '$2/$3/$1')}, $${b.close}, ${b.volume}, $${b.open}, $${b.high}, $${b.low}`,
        ),
    ),
  fred: (bars: Bar[]) => csv('DATE,ABC500', '2018-01-01,.', ...bars.map((b) => [b.date, b.close])),
  metastock: (bars: Bar[]) =>
    csv(
      '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>',
      ...bars.map((b) => [
        'ABC',
        'D',
        b.date.replaceAll('-', ''),
        '000000',
        b.open,
        b.high,
        b.low,
        b.close,
        b.volume,
        0,
      ]),
    ),
  alphaVantage: (bars: Bar[]) =>
    csv('date,1. open,2. high,3. low,4. close,5. volume', ...bars.map((b) => Object.values(b))),
  exchange: (bars: Bar[]) =>
    csv(
      'unix,open,high,low,close,Volume BTC,close_time',
      ...bars.map((b) => [
        Date.parse(b.date),
        b.open,
        b.high,
        b.low,
        b.close,
        b.volume / 1e3,
        Date.parse(b.date) + 86_399_999,
      ]),
    ),
  r: (bars: Bar[]) =>
    csv(
      '"ABC.Open" "ABC.High" "ABC.Low" "ABC.Close" "ABC.Volume"',
      ...bars.map((b) => Object.values(b).join(' ')),
    ),
  india: (bars: Bar[]) =>
    csv(
      'Date ,series ,OPEN ,HIGH ,LOW ,PREV. CLOSE ,ltp ,close ,52W H ',
      ...bars.map((b) => {
        const [, day, month, year] = new Date(b.date).toUTCString().split(' ');
        return [
          `${day}-${month}-${year}`,
          'EQ',
          b.open,
          b.high,
          b.low,
          b.open,
          b.close + 0.05,
          b.close,
          9000,
        ];
      }),
    ),
  copied: (bars: Bar[]) =>
    csv(
      'Date\tOpen\tClose Close price adjusted for splits and dividends.',
      ...bars.map((b) => [b.date, b.open, b.close].join('\t')),
    ),
  spans: (bars: Bar[]) =>
    csv('Start,End,Close', ...bars.map((b) => [b.date, isoDate(dayNumber(b.date) + 1), b.close])),
  numbered: (bars: Bar[]) =>
    csv(
      'Prices of ABC\n2024-05-06\n\n,Date,Open,High,Low,Close,Volume',
      ...bars.map((b, at) => [at, ...Object.values(b)]),
    ),
  calendar: (bars: Bar[]) =>
    csv('Year,Month,Day,Close', ...bars.map((b) => [...b.date.split('-').map(Number), b.close])),
  across: (bars: Bar[]) => csv(['', ...bars.map((b) => b.date)], ['ABC', ...bars.map((b) => b.close)]),
};
