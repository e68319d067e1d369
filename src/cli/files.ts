import { createReadStream } from 'node:fs';
import { access, constants, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { refuse } from '../experiment/errors.ts';
import { limits } from '../experiment/limits.ts';
import { checkFileSize } from '../formats/text.ts';
import { isSavedRun } from '../study/saved-run.ts';

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

function refuseSystemError(name: string, verb: string, error: unknown): never {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  if (!cause) throw error;
  refuse(name, `cannot be ${verb}: ${cause}`);
}

/** A file, or standard input for `-`. Reading stops at the limit, also where the size is not known beforehand. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const known = path === '-' ? 0 : (await stat(path)).size;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      const limit = isSavedRun(chunks[0]) ? limits.savedRunBytes : limits.fileBytes;
      checkFileSize(Math.max(size, known), nameOf(path), limit);
    }
  } catch (error) {
    refuseSystemError(nameOf(path), 'read', error);
  }
  return Buffer.concat(chunks);
}

/** So that a mistyped path is refused before the training whose result it would lose. */
export async function checkWritable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (!path || path === '-' || (existing && !existing.isFile())) refuse('--save', 'needs the path of a file');
  await access(`${dirname(path)}/`, constants.W_OK).catch((error) =>
    refuseSystemError(path, 'written', error),
  );
}

/** An interruption leaves the old file or the new one, never half of one. */
export async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, content);
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
