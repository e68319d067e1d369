/** Finished and pinned runs, kept in the browser. Each is a record of its own, so tabs cannot overwrite each other. */
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { checksum } from '../../formats/checksum.ts';
import type { Experiment } from '../../experiment/types.ts';
import { runWithDoubts } from '../../study/stored-doubts.ts';
import type { TrainedRun } from '../../study/types.ts';
import { experimentKey } from './identity.ts';
import { notify } from './notices.ts';
import type { PinnedRun } from './store.ts';

const RUNS_KEPT = 30;

interface Schema extends DBSchema {
  runs: {
    key: number;
    value: { settings: string; keptAt: number; run: TrainedRun };
    indexes: { keptAt: number };
  };
  pins: { key: string; value: PinnedRun };
}

type Database = IDBPDatabase<Schema>;

/** Runs that storage would not take. They last as long as the tab. */
const unstored = new Map<string, TrainedRun>();

function open(): Promise<Database> {
  return openDB<Schema>('hedgelab', 1, {
    upgrade(database) {
      database.createObjectStore('runs').createIndex('keptAt', 'keptAt');
      database.createObjectStore('pins', { keyPath: 'id' });
    },
  });
}

/** Rejects if storage is full or blocked. No connection stays open to block a later release's upgrade. */
export async function withStorage<T>(work: (database: Database) => Promise<T>): Promise<T> {
  const database = await open();
  return work(database).finally(() => database.close());
}

export function reportStorage(error: unknown): void {
  const cause = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
  notify({
    id: 'storage',
    tone: 'warning',
    text: `This browser’s storage is ${cause}, so runs last only until you reload. The settings are safe in the address, and File › Save run keeps a run.`,
  });
}

const slotOf = (settings: string): number => checksum(new TextEncoder().encode(settings));

export async function keepRun(run: TrainedRun): Promise<void> {
  const settings = experimentKey(run.result.experiment);
  try {
    await withStorage(async (database) => {
      await database.put('runs', { settings, keptAt: Date.now(), run }, slotOf(settings));
      const oldestFirst = await database.getAllKeysFromIndex('runs', 'keptAt');
      for (const slot of oldestFirst.slice(0, -RUNS_KEPT)) await database.delete('runs', slot);
    });
  } catch (error) {
    unstored.set(settings, run);
    [...unstored.keys()].slice(0, -RUNS_KEPT).forEach((oldest) => unstored.delete(oldest));
    reportStorage(error);
  }
}

/** The latest finished run of this experiment. */
export async function findRun(experiment: Experiment): Promise<TrainedRun | undefined> {
  const settings = experimentKey(experiment);
  if (unstored.has(settings)) return unstored.get(settings);
  const kept = await withStorage((database) => database.get('runs', slotOf(settings))).catch(() => undefined);
  return kept?.settings === settings ? runWithDoubts(kept.run) : undefined;
}
