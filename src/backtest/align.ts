/** From the series of price files to one history. */
import { plural, quote, refuse, refuseAny } from '../experiment/errors.ts';
import { isoDate } from '../formats/dates.ts';
import { median } from '../formats/collections.ts';
import { HIGHEST_INDEX } from '../formats/history/headings.ts';
import type { PriceFile, Series } from '../formats/history/types.ts';
import { blankWarnings, calendarWarnings, jumpWarnings } from './anomalies.ts';
import type { History } from './history.ts';
import {
  checkIndexCount,
  chooseAssets,
  evidentIndices,
  named,
  seriesOfFiles,
  VOLATILITY_COLUMNS_FIELD,
  type Wanted,
} from './selection.ts';
import { MEMORY, mismatchWarnings, varianceFromIndex, varianceFromReturns } from './variance.ts';

const spanOf = ({ name, days }: Series): string =>
  `${quote(name)} runs from ${isoDate(days[0])} to ${isoDate(days.at(-1)!)}`;

/** A series on other days: its last value up to each, and NaN before its first. `stale` has the days that it lacks. */
function asOf({ days, values }: Series, wanted: number[]): { levels: Float64Array; stale: number[] } {
  const stale: number[] = [];
  let at = -1;
  const levels = new Float64Array(wanted.length).map((_, place) => {
    while (days[at + 1] <= wanted[place]) at++;
    if (days[at] < wanted[place]) stale.push(wanted[place]);
    return values[at] ?? NaN;
  });
  return { levels, stale };
}

/** The days on which all assets traded. A close from another day would fake a calm day and then a wild one. */
function commonDays(assets: Series[], warnings: string[]): number[] {
  const counts = new Map<number, number>();
  for (const { days } of assets) for (const day of days) counts.set(day, (counts.get(day) ?? 0) + 1);
  const days = assets[0].days.filter((day) => counts.get(day) === assets.length);
  if (days.length < 2)
    refuse('prices', `the assets share no two days: ${assets.slice(0, 4).map(spanOf).join(', ')}`);
  const [first, last] = [days[0], days.at(-1)!];
  const inside = [...counts.keys()].filter((day) => day >= first && day <= last).length;
  if (counts.size > inside)
    warnings.push(`The assets share only the days from ${isoDate(first)} to ${isoDate(last)}.`);
  if (inside > days.length)
    warnings.push(`Left out ${plural(inside - days.length, 'day')} on which not every asset has a price.`);
  return days;
}

/** The days up to where the first of the indices ends. */
function coveredDays(days: number[], indices: Series[], warnings: string[]): number[] {
  return indices.reduce((kept, index) => {
    const level = median(index.values);
    if (level > HIGHEST_INDEX)
      refuse('volatility', `${quote(index.name)} is about ${Math.round(level)}, which is no volatility`);
    const covered = kept.filter((day) => day <= index.days.at(-1)!);
    if (!(covered.at(-2)! >= index.days[0])) {
      refuse(
        'volatility',
        `${spanOf(index)}, but the prices from ${isoDate(days[0])} to ${isoDate(days.at(-1)!)}`,
      );
    }
    if (covered.length < kept.length)
      warnings.push(`The history ends with ${index.name}, on ${isoDate(covered.at(-1)!)}.`);
    return covered;
  }, days);
}

/** The assets on their common days, with the variance from the indices or, if there are none, from their returns. */
export function alignSeries(assets: Series[], indices: Series[] = []): History {
  const used = [...assets, ...indices];
  refuseAny(used.flatMap(({ fault }) => fault ?? []));
  checkIndexCount(indices, assets.length);
  const warnings = [...used.flatMap((series) => series.warnings), ...blankWarnings(used)];
  const days = coveredDays(commonDays(assets, warnings), indices, warnings);
  const prices = assets.map((series) => asOf(series, days).levels);
  const aligned = indices.map((index) => ({ name: index.name, ...asOf(index, days) }));
  for (const { name, stale } of aligned.filter(({ stale }) => stale.length)) {
    warnings.push(
      `${name} has no value on ${plural(stale.length, 'trading day')}, from ${isoDate(stale[0])} on. Its last one before stands in.`,
    );
  }
  const history: History = {
    dates: days.map(isoDate),
    names: assets.map(({ name }) => name),
    prices,
    holdsDividends: assets.map(({ holdsDividends }) => holdsDividends),
    ...(indices.length ? varianceFromIndex(prices, aligned) : varianceFromReturns(prices)),
    isSimulated: false,
    warnings,
  };
  if (history.firstKnown === days.length) {
    refuse(
      'prices',
      `the variance needs ${MEMORY} days of past returns, and there are too few; give a longer history, or a volatility index for each asset`,
    );
  }
  warnings.push(
    ...calendarWarnings(days),
    ...assets.flatMap(({ name }, asset) => jumpWarnings(name, days, prices[asset])),
    ...assets.flatMap(({ name, isVolatility }) =>
      isVolatility ? `${name} is hedged as an asset, though it looks like a volatility index.` : [],
    ),
    ...(indices.length ? mismatchWarnings(history) : []),
  );
  return { ...history, warnings: [...new Set(warnings)] };
}

export interface HistoryOptions {
  /** The experiment's model. Its names, or its number of assets, choose the columns. Without it, all are taken. */
  model?: Wanted;
  /** The assets' columns or tickers, in the order of the model. */
  columns?: string[];
  /** Files of volatility indices: one index for each asset, or one for all. */
  volatility?: PriceFile[];
  /** The indices' columns, in those files or else in the files of prices. */
  volatilityColumns?: string[];
}

/** Throws an InputError where a choice is needed, or the chosen series make no daily history. */
export function historyOf(files: PriceFile[], options: HistoryOptions = {}): History {
  const { model, columns, volatility = [], volatilityColumns } = options;
  if (!files.length) refuse('prices', 'needs at least one file');
  const series = seriesOfFiles(files);
  const indices = volatilityColumns?.length
    ? named(
        volatility.length ? seriesOfFiles(volatility) : series,
        volatilityColumns,
        VOLATILITY_COLUMNS_FIELD,
      )
    : evidentIndices(volatility);
  const others = series.filter((one) => !indices.includes(one));
  if (!others.length) refuse('prices', 'there is only the volatility index, and no asset');
  const assets = chooseAssets(others, model, columns);
  const history = alignSeries(assets, indices);
  const unused = !indices.length && others.find((one) => one.isVolatility && !assets.includes(one));
  if (unused)
    history.warnings.push(`${quote(unused.name)} looks like a volatility index, but was not chosen as one.`);
  return history;
}
