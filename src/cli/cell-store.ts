import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { figuresSchema } from '../study/saved-run.ts';
import type { Figures } from '../study/series.ts';
import { withDoubts } from '../study/stored-doubts.ts';
import { writeAtomically } from './files.ts';
import { warn } from './output.ts';

function defaultFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'hedgelab');
}

/** Finished cells of the paper's tables. Each has its own file, so that several commands can run at once. */
export class CellStore {
  constructor(readonly folder = defaultFolder()) {}

  private pathOf(key: string): string {
    return join(this.folder, `cell-${createHash('sha256').update(key).digest('hex').slice(0, 32)}.json`);
  }

  /** A file that is missing or damaged only means that its cell is trained again. */
  get(key: string): Figures | undefined {
    try {
      return withDoubts(figuresSchema.parse(JSON.parse(readFileSync(this.pathOf(key), 'utf8'))));
    } catch {
      return undefined;
    }
  }

  async set(key: string, figures: Figures): Promise<void> {
    try {
      await mkdir(this.folder, { recursive: true });
      await writeAtomically(this.pathOf(key), JSON.stringify(figures));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      warn([
        `Finished cells cannot be kept in ${this.folder} (${code}), so this run cannot resume. Try --cache.`,
      ]);
    }
  }
}
