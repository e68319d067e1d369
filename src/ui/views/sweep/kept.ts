/** Sweeps' finished points, kept in the browser. Each is stored at once, so an interruption costs one run at most. */
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import * as z from 'zod/mini';
import { SOLVER_VERSION } from '../../../study/fingerprint.ts';
import type { SweepPoint } from '../../../study/sweep.ts';
import { reportStorage } from '../../state/library.ts';

/** Beyond either, the sweeps that grew least recently go. The size is in characters of JSON. */
const MOST = { sweeps: 30, size: 20_000_000 };

interface Entry {
  key: string;
  keptAt: number;
  size: number;
}

interface Schema extends DBSchema {
  sweeps: { key: number; value: Entry & { id?: number }; indexes: { key: string } };
  /** A record for each point, so that tabs cannot overwrite each other. */
  points: { key: [sweep: number, index: number]; value: SweepPoint };
}

const pointSchema = z.looseObject({
  index: z.int(),
  values: z.array(z.number()),
  solved: z.looseObject({
    price: z.number(),
    shares: z.array(z.number()),
    hedgingError: z.looseObject({ mean: z.number(), variance: z.number() }),
    warnings: z.array(z.string()),
    doubts: z.array(z.string()),
  }),
});

/** It is apart from the runs' database, which tabs of an earlier release must still be able to open. */
async function withSweeps<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>('hedgelab-sweeps', 1, {
    upgrade(fresh) {
      fresh.createObjectStore('sweeps', { keyPath: 'id', autoIncrement: true }).createIndex('key', 'key');
      fresh.createObjectStore('points');
    },
  });
  return work(database).finally(() => database.close());
}

const keyOf = (planKey: string): string => `${SOLVER_VERSION} ${planKey}`;
const pointsOf = (id: number): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Infinity]);

/** Those that the bounds leave no room for. */
export function surplus<T extends Entry>(entries: T[], most = MOST): T[] {
  let size = 0;
  return entries
    .toSorted((one, other) => other.keptAt - one.keptAt)
    .filter((entry, rank) => (size += entry.size) > most.size || rank >= most.sweeps);
}

/** None where storage is blocked, or holds nothing that can be read. */
export async function keptPoints(planKey: string): Promise<SweepPoint[]> {
  const points = await withSweeps(async (database) => {
    const id = await database.getKeyFromIndex('sweeps', 'key', keyOf(planKey));
    return id === undefined ? [] : database.getAll('points', pointsOf(id));
  }).catch(() => []);
  return points.filter((point) => pointSchema.safeParse(point).success);
}

async function write(database: IDBPDatabase<Schema>, key: string, point: SweepPoint): Promise<void> {
  const transaction = database.transaction(['sweeps', 'points'], 'readwrite');
  const [sweeps, points] = [transaction.objectStore('sweeps'), transaction.objectStore('points')];
  const change = async (): Promise<void> => {
    const entry = (await sweeps.index('key').get(key)) ?? { key, size: key.length };
    const isKnown = 'id' in entry && (await points.count([entry.id!, point.index])) > 0;
    const size = entry.size + (isKnown ? 0 : JSON.stringify(point).length);
    if (size > MOST.size) throw new DOMException('The sweep is too large to keep.', 'QuotaExceededError');
    const id = await sweeps.put({ ...entry, size, keptAt: Date.now() });
    await points.put(point, [id, point.index]);
    for (const old of surplus(await sweeps.getAll()))
      await Promise.all([sweeps.delete(old.id!), points.delete(pointsOf(old.id!))]);
  };
  await Promise.all([change(), transaction.done]);
}

/** Says so, and resolves with false, if storage would not take it. */
export async function keepPoint(planKey: string, point: SweepPoint): Promise<boolean> {
  try {
    await withSweeps((database) => write(database, keyOf(planKey), point));
    return true;
  } catch (error) {
    reportStorage(error);
    return false;
  }
}
