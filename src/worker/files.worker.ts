/** Users' files and large matrices, which can take seconds to read and check. */
import { refuse } from '../experiment/errors.ts';
import { readExperimentFile, type Loaded } from '../formats/file.ts';
import { limits } from '../experiment/limits.ts';
import { readAssetTable, readMatrixTable, withTable } from '../formats/tables/table.ts';
import type { MatrixPath } from '../formats/tables/types.ts';
import { checkFileSize } from '../formats/text.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { checkExperiment } from '../study/reference.ts';
import { decodeRun, encodeRun, isSavedRun } from '../study/saved-run.ts';
import type { TrainedRun } from '../study/types.ts';
import { serve } from './serve.ts';

export type TableKind = 'assets' | MatrixPath;

async function bytesOf(file: File, limit: number): Promise<Uint8Array> {
  checkFileSize(file.size, file.name, limit);
  return new Uint8Array(await file.arrayBuffer());
}

async function open(file: File): Promise<Loaded | { run: TrainedRun }> {
  const head = new Uint8Array(await file.slice(0, 16).arrayBuffer());
  if (isSavedRun(head)) return { run: decodeRun(await bytesOf(file, limits.savedRunBytes), file.name) };
  if (/\.[ct]sv$/i.test(file.name)) refuse(file.name, 'is a table; load it under Tables, beside the market');
  return readExperimentFile(await bytesOf(file, limits.fileBytes), { name: file.name });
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
