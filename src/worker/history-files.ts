/** The price files that a page has open. They stay in the worker, and the page gets their names and the history. */
import { alignSeries } from '../backtest/align.ts';
import type { History } from '../backtest/history.ts';
import { evidentAssets, likelyAssets, seriesOfFiles, type Wanted } from '../backtest/selection.ts';
import { InputError, type Problem, refuseAny } from '../experiment/errors.ts';
import { DATE_ORDER_FIELD } from '../formats/dates.ts';
import { type PriceFileOptions, readPriceFile } from '../formats/history/read.ts';
import type { PriceFile, Series } from '../formats/history/types.ts';
import { DECIMAL_FIELD } from '../formats/tables/sheet.ts';
import { checkFileSize } from '../formats/text.ts';

export type Answers = Pick<PriceFileOptions, 'dateOrder' | 'decimal'>;

export interface OpenFile {
  /** A file that is opened again gets a new one. */
  id: number;
  file: File;
  answers?: Answers;
}

export interface Choice {
  files: OpenFile[];
  /** Names of series. */
  assets: string[];
  indices: string[];
}

export interface Request extends Choice {
  model: Wanted;
  /** The ids of the files that were just added. What they evidently hold is chosen. */
  added?: number[];
}

export interface Opened extends Choice {
  series: Pick<Series, 'name' | 'isVolatility'>[];
  /** Absent until an asset is chosen. */
  history?: History;
}

export interface Question extends Problem {
  /** Of the file that it is about. */
  id: number;
}

const cache = new Map<number, PriceFile>();

async function read({ id, file, answers }: OpenFile): Promise<PriceFile> {
  if (cache.has(id)) return cache.get(id)!;
  checkFileSize(file.size, file.name);
  const parsed = readPriceFile(new Uint8Array(await file.arrayBuffer()), { name: file.name, ...answers });
  if (parsed.series.every(({ fault }) => fault)) refuseAny([parsed.series[0].fault!]);
  cache.set(id, parsed);
  return parsed;
}

function choose(
  files: PriceFile[],
  request: Request,
): { series: Series[]; assets: Series[]; indices: Series[] } {
  const series = seriesOfFiles(files);
  const kept = (names: string[]): Series[] =>
    names.flatMap((name) => series.find((one) => one.name === name) ?? []);
  const owners = files.flatMap((file, at) => file.series.map(() => at));
  const added = series.filter((_, at) => request.added?.includes(request.files[owners[at]].id));
  const isAlone = (one: Series): boolean => files[owners[series.indexOf(one)]].series.length === 1;
  const newIndices = added.filter((one) => one.isVolatility && isAlone(one));
  const newAssets = added.filter((one) => !newIndices.includes(one));
  let assets = kept(request.assets);
  if (newAssets.length) {
    const likely = likelyAssets(newAssets);
    const isOneEach = likely.every(isAlone);
    const joined =
      isOneEach && assets.length < request.model.assets ? [...new Set([...assets, ...likely])] : likely;
    assets = evidentAssets(newAssets, request.model) ?? (isOneEach ? joined : []);
  }
  const indices = (newIndices.length ? newIndices : kept(request.indices)).filter(
    (one) => !assets.includes(one),
  );
  return { series, assets, indices: indices.length === assets.length ? indices : indices.slice(0, 1) };
}

/** Throws an InputError for a file or a choice that gives no history. */
export async function openFiles(request: Request): Promise<Opened | { question: Question }> {
  const files: PriceFile[] = [];
  for (const open of request.files) {
    try {
      files.push(await read(open));
    } catch (error) {
      const [problem] = error instanceof InputError ? error.problems : [];
      if (![DATE_ORDER_FIELD, DECIMAL_FIELD].includes(problem?.field)) throw error;
      return { question: { ...problem, id: open.id } };
    }
  }
  const { series, assets, indices } = choose(files, request);
  const history = assets.length ? alignSeries(assets, indices) : undefined;
  for (const id of cache.keys()) if (!request.files.some((open) => open.id === id)) cache.delete(id);
  return {
    files: request.files,
    series: series.map(({ name, isVolatility }) => ({ name, isVolatility })),
    assets: assets.map(({ name }) => name),
    indices: indices.map(({ name }) => name),
    history,
  };
}
