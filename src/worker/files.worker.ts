/** Users' files and large matrices, which can take seconds to read and check. */
import { InputError } from '../experiment/errors.ts';
import { readExperimentFile, type Loaded } from '../formats/file.ts';
import { limits } from '../experiment/limits.ts';
import { readAssetTable, readMatrixTable, withTable } from '../formats/tables/table.ts';
import type { MatrixPath, Table } from '../formats/tables/types.ts';
import { checkFileSize, decodeText } from '../formats/text.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { checkExperiment } from '../study/reference.ts';
import { decodeRun, encodeRun, isSavedRun, SAVED_RUN_EXTENSION } from '../study/saved-run.ts';
import type { TrainedRun } from '../study/types.ts';
import { serve } from './serve.ts';

export type TableKind = 'assets' | MatrixPath;

async function bytesOf(file: File, limit: number): Promise<Uint8Array> {
  checkFileSize(file.size, file.name, limit);
  return new Uint8Array(await file.arrayBuffer());
}

/** Market data is a table too, but has readers of its own. */
export type Opened = Loaded | { run: TrainedRun } | { marketData: true };

/** A longer file is no table of assets, and is not worth trying as one. */
const MOST_ASSET_TABLE_BYTES = 2 ** 20;

/** That reader skips columns that it does not know, and a chain has prices, thetas and rhos too: so it must be sure. */
function asAssetTable(bytes: Uint8Array, name: string): Table | undefined {
  if (bytes.length > MOST_ASSET_TABLE_BYTES) return;
  try {
    const table = readAssetTable(bytes, { name });
    const isSure = table.warnings.length === 0 || 'model.kappa' in table.values || 'model.mu' in table.values;
    return isSure ? table : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Tells a file's kind by its content. A table of the assets' parameters is laid over `input`. */
async function open({ file, input }: { file: File; input: ExperimentInput }): Promise<Opened> {
  const { name } = file;
  const head = new Uint8Array(await file.slice(0, 16).arrayBuffer());
  if (isSavedRun(head) || name.endsWith(SAVED_RUN_EXTENSION))
    return { run: decodeRun(await bytesOf(file, limits.savedRunBytes), name) };
  const bytes = await bytesOf(file, limits.fileBytes);
  if (/\.json$/i.test(name) || /^\s*(\{|$)/.test(decodeText(bytes, { name }).text))
    return readExperimentFile(bytes, { name });
  const assets = asAssetTable(bytes, name);
  return assets ? withTable(input, assets) : { marketData: true };
}

/** `input` with a table that was loaded or pasted. */
async function table(job: { input: ExperimentInput; kind: TableKind; from: File | string }): Promise<Loaded> {
  const { input, kind, from } = job;
  const source = typeof from === 'string' ? from : await bytesOf(from, limits.fileBytes);
  const options = { name: typeof from === 'string' ? 'The pasted table' : from.name };
  return withTable(
    input,
    kind === 'assets' ? readAssetTable(source, options) : readMatrixTable(source, kind, options),
  );
}

const api = {
  check: checkExperiment,
  open,
  table,
  save: (run: TrainedRun) => new Blob([encodeRun(run)]),
};

export type FilesApi = typeof api;

serve(api);
