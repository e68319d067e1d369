/** Which series of the files are the assets, and which their volatility indices. */
import { plural, quote, refuse } from '../experiment/errors.ts';
import { fold } from '../experiment/spelling.ts';
import { stemOf } from '../formats/history/series.ts';
import type { PriceFile, Series } from '../formats/history/types.ts';

/** The fields of the InputErrors that ask for a choice. */
export const COLUMNS_FIELD = 'columns';
export const VOLATILITY_COLUMNS_FIELD = 'volatilityColumns';

const MOST_LISTED = 20;

/** The series of all files, under distinct names: a name that comes twice gets its file's, or else a number. */
export function seriesOfFiles(files: PriceFile[]): Series[] {
  const owners = new Map<string, Set<PriceFile>>();
  for (const file of files) {
    for (const { name } of file.series) owners.set(name, (owners.get(name) ?? new Set()).add(file));
  }
  const seen = new Map<string, number>();
  return files.flatMap((file) =>
    file.series.map((series) => {
      const stem = stemOf(file.name);
      const name =
        owners.get(series.name)!.size > 1 && stem !== series.name ? `${stem} ${series.name}` : series.name;
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      return {
        ...series,
        name: count > 1 ? `${name} ${count}` : name,
        warnings: [...file.warnings, ...series.warnings],
      };
    }),
  );
}

function namesOf(series: Series[]): string {
  const names = series.slice(0, MOST_LISTED).map(({ name }) => quote(name));
  return names.join(', ') + (series.length > MOST_LISTED ? ` and ${series.length - MOST_LISTED} more` : '');
}

/** Exactly, or else without regard to case and signs: gspc finds ^GSPC. */
function find(series: Series[], name: string): Series | undefined {
  const alike = series.filter((one) => fold(one.name) === fold(name));
  return series.find((one) => one.name === name) ?? (alike.length === 1 ? alike[0] : undefined);
}

export function named(series: Series[], names: string[], field: string): Series[] {
  return names.map(
    (name) =>
      find(series, name) ?? refuse(field, `there is no ${quote(name)}; the files have ${namesOf(series)}`),
  );
}

/** The series that are likeliest to be meant as assets. */
export function likelyAssets(series: Series[]): Series[] {
  const main = series.filter(({ isExtra }) => !isExtra);
  const prices = main.filter(({ isVolatility }) => !isVolatility);
  return [prices, main, series].find(({ length }) => length)!;
}

export interface Wanted {
  assets: number;
  names?: string[];
}

/** Those that the model names or, if there are just as many as it has assets, all. Otherwise undefined. */
export function evidentAssets(series: Series[], { assets, names }: Wanted): Series[] | undefined {
  const matched = names?.map((name) => find(series, name));
  if (matched?.every((one) => one !== undefined) && new Set(matched).size === assets) return matched;
  return [likelyAssets(series), series.filter(({ isExtra }) => !isExtra)].find(
    ({ length }) => length === assets,
  );
}

export function chooseAssets(series: Series[], wanted?: Wanted, names?: string[]): Series[] {
  const chosen = names?.length
    ? named(series, names, COLUMNS_FIELD)
    : wanted
      ? evidentAssets(series, wanted)
      : likelyAssets(series);
  const assets = wanted?.assets ?? chosen!.length;
  if (chosen && new Set(chosen).size < chosen.length) refuse(COLUMNS_FIELD, 'names an asset twice');
  if (chosen?.length === assets) return chosen;
  const has = `the experiment has ${plural(assets, 'asset')}`;
  if (chosen) refuse(COLUMNS_FIELD, `names ${plural(chosen.length, 'asset')}, but ${has}`);
  if (series.length < assets) refuse('prices', `there is only ${namesOf(series)}, but ${has}`);
  return refuse(COLUMNS_FIELD, `${has}; choose from ${namesOf(series)}`);
}

/** Of files that were given as volatility: each file's only series, or those named like an index. */
export function evidentIndices(files: PriceFile[]): Series[] {
  return files.flatMap((file) => {
    const series = seriesOfFiles([file]);
    const indices = series.filter(({ isVolatility }) => isVolatility);
    const main = series.filter(({ isExtra }) => !isExtra);
    return indices.length ? indices : main;
  });
}

export function checkIndexCount(indices: Series[], assets: number): void {
  if (indices.length <= 1 || indices.length === assets) return;
  const wanted = assets > 1 ? `one for all ${assets} assets, or one for each` : 'one';
  refuse(VOLATILITY_COLUMNS_FIELD, `of ${namesOf(indices)}, choose ${wanted}`);
}
