/** Finished and pinned runs, kept in the browser. Each is a record of its own, so tabs cannot overwrite each other. */
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { checksum } from '../../formats/checksum.ts';
import { checkFields } from '../../experiment/fields.ts';
import { parameters } from '../../experiment/parameters.ts';
import { withDefaults } from '../../experiment/resolve.ts';
import type { Experiment } from '../../experiment/types.ts';
import { runWithDoubts } from '../../study/stored-doubts.ts';
import type { TrainedRun } from '../../study/types.ts';
import { experimentKey } from './identity.ts';
import { notify } from './notices.ts';
import type { PinnedRun } from './store.ts';

const RUNS_KEPT = 30;
/** Enough for a lesson's runs and their twins. */
const RUNS_AT_HAND = 8;

interface Schema extends DBSchema {
  runs: {
    /** Release 1 used numbers. */
    key: string | number;
    value: { settings: string; keptAt: number; run: TrainedRun };
    indexes: { keptAt: number };
  };
  pins: { key: string; value: PinnedRun };
}

type Database = IDBPDatabase<Schema>;

/** Runs that storage would not take. They last as long as the tab. */
const unstored = new Map<string, TrainedRun>();

/** The runs last used. They come back at once, and as the same objects, on which their analyses are memoised. */
const atHand = new Map<string, TrainedRun>();

function hold(runs: Map<string, TrainedRun>, most: number, settings: string, run: TrainedRun): void {
  runs.delete(settings);
  runs.set(settings, run);
  [...runs.keys()].slice(0, -most).forEach((oldest) => runs.delete(oldest));
}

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

const hashOf = (text: string): number => checksum(new TextEncoder().encode(text));

/** A slot starts with this. It changes with the fields of an experiment, and so do the settings of every run. */
const LAYOUT = `${hashOf(parameters.map(({ path }) => path).join())}-`;

const slotOf = (settings: string): string => LAYOUT + hashOf(settings);

/** A stored run, with the fields that results and experiments have gained since. */
export function upToDate(run: TrainedRun): TrainedRun {
  const experiment = withDefaults(run.result.experiment);
  return runWithDoubts({ ...run, result: { ...run.result, experiment } });
}

/** Moves the runs that another release kept to the slots where this one looks for them. */
async function refile(database: Database): Promise<void> {
  for (const slot of await database.getAllKeys('runs')) {
    if (String(slot).startsWith(LAYOUT)) continue;
    const { store, done } = database.transaction('runs', 'readwrite');
    const move = async (): Promise<void> => {
      const kept = await store.get(slot);
      // Another tab may have moved it, and a later release's experiment may say more than this one can read.
      if (!kept || !isReadable(kept.run)) return;
      const settings = experimentKey(withDefaults(kept.run.result.experiment));
      const rival = await store.get(slotOf(settings));
      if (!rival || rival.keptAt < kept.keptAt) await store.put({ ...kept, settings }, slotOf(settings));
      await store.delete(slot);
    };
    await Promise.all([move(), done]);
  }
}

function isReadable({ result }: TrainedRun): boolean {
  try {
    checkFields(result.experiment);
    return true;
  } catch {
    return false;
  }
}

/** Asks the browser to spare the storage when it tidies up, as Safari does after seven days without a visit. */
export function askToPersist(): void {
  navigator.storage?.persist?.().catch(() => {});
}

/** Firefox puts the question to the user, who should not be asked by a run that merely ended. */
const answersSilently = (): boolean => !navigator.userAgent.includes('Firefox/');

export async function keepRun(run: TrainedRun): Promise<void> {
  const settings = experimentKey(run.result.experiment);
  hold(atHand, RUNS_AT_HAND, settings, run);
  if (answersSilently()) askToPersist();
  try {
    await withStorage(async (database) => {
      await database.put('runs', { settings, keptAt: Date.now(), run }, slotOf(settings));
      const oldestFirst = await database.getAllKeysFromIndex('runs', 'keptAt');
      for (const slot of oldestFirst.slice(0, -RUNS_KEPT)) await database.delete('runs', slot);
    });
  } catch (error) {
    hold(unstored, RUNS_KEPT, settings, run);
    reportStorage(error);
  }
}

/** The latest finished run of this experiment. */
export async function findRun(experiment: Experiment): Promise<TrainedRun | undefined> {
  const settings = experimentKey(experiment);
  const run = atHand.get(settings) ?? unstored.get(settings) ?? (await storedRun(settings));
  if (run) hold(atHand, RUNS_AT_HAND, settings, run);
  return run;
}

async function storedRun(settings: string): Promise<TrainedRun | undefined> {
  const kept = await withStorage(async (database) => {
    await refile(database).catch(reportStorage);
    return database.get('runs', slotOf(settings));
  }).catch(() => undefined);
  return kept?.settings === settings ? upToDate(kept.run) : undefined;
}
