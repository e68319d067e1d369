import { expect, test } from 'vitest';
import { datesIn } from '../../../src/formats/quotes/mentions.ts';
import { contractOf } from '../../../src/formats/quotes/symbols.ts';

test.each([
  'XYZ240209P00047500',
  'XYZ   240209P00047500',
  'O:XYZ240209P00047500',
  '.XYZ240209P47.5',
  'XYZ|20240209|47.50WP',
  '24 Feb 47.50 (XYZ2409N47.5-E)',
  'XYZ-9FEB24-47d5-P',
  'XYZ-240209-47.5-P',
  'XYZ US 02/09/24 P47.5 Equity',
  'XYZ 02/09/2024 47.50 P',
  "XYZ Feb09'24 47.5 PUT",
  'XYZ Feb 9, 2024 47.5 Put',
])('unpacks %s', (symbol) => {
  expect(contractOf(symbol)).toEqual({ root: 'XYZ', expiry: '2024-02-09', side: 'put', strike: 47.5 });
});

test.each([
  'XYZ241309P00047500',
  'BTC-PERPETUAL',
  'BTC-29MAR24',
  'NIFTY26OCT20150CE',
  '2024-02-09 3:59 PM',
  'S&P 500 INDEX',
])('sees no option in %s', (text) => expect(contractOf(text)).toBeUndefined());

test.each([
  ['xyz-exp-2021-01-15-weekly-07-05-2020.csv', ['2021-01-15', '07-05-2020']],
  ['option-chain-ED-XYZ-04-Aug-2026.csv', ['04-Aug-2026']],
  ['chain_20240105_1545.csv', ['20240105']],
  ['Date: January 7th, 2024 at 10:52 AM', ['January 7, 2024']],
  ['INDEX 500 Jan 24 2011 @ 14:03', ['Jan 24 2011']],
  ['10 APR 26  (0)  100 (Weeklys)', ['10 APR 26']],
  ['S&P 500 INDEX Last: 4697.24 version 1.2.3', []],
])('finds the dates in %s', (text, dates) => {
  expect(datesIn(text).map(({ text }) => text)).toEqual(dates);
});
