import type { RunResult, TrainedRun } from '../../study/types.ts';
import { describeExperiment } from '../names.ts';
import { askToPersist, reportStorage, upToDate, withStorage } from './library.ts';
import { notify } from './notices.ts';
import { useLab, type PinnedRun } from './store.ts';

/** One for each of the colours `run-1` to `run-6`. */
export const MOST_PINS = 6;

type Change = { added: PinnedRun } | { removed: string };

const otherTabs = new BroadcastChannel('hedgelab-pins');

export function pinId({ engine, fingerprint }: RunResult): string {
  return `${engine}-${fingerprint}`;
}

function apply(change: Change): void {
  const id = 'added' in change ? change.added.id : change.removed;
  const others = useLab.getState().pinned.filter((pinned) => pinned.id !== id);
  const pinned =
    'added' in change ? [...others, { ...change.added, run: upToDate(change.added.run) }] : others;
  useLab.setState({ pinned: pinned.sort((one, other) => one.pinnedAt - other.pinnedAt) });
}

function commit(change: Change): void {
  apply(change);
  otherTabs.postMessage(change);
  withStorage<unknown>((database) =>
    'added' in change ? database.put('pins', change.added) : database.delete('pins', change.removed),
  ).catch(reportStorage);
}

export function pin(run: TrainedRun): void {
  if (useLab.getState().pinned.length >= MOST_PINS) {
    return notify({
      id: 'pins',
      tone: 'warning',
      text: `${MOST_PINS} runs are pinned already. Unpin one first.`,
    });
  }
  askToPersist();
  const label = describeExperiment(run.result.experiment);
  commit({ added: { id: pinId(run.result), label, pinnedAt: Date.now(), run } });
}

export function unpin(id: string): void {
  commit({ removed: id });
}

/** Brings back the pins of earlier visits, and follows those of other tabs. */
export async function followPins(): Promise<void> {
  otherTabs.onmessage = ({ data }: MessageEvent<Change>) => {
    apply(data);
    notify({
      id: 'pins',
      tone: 'info',
      text: `Another tab ${'added' in data ? 'pinned' : 'unpinned'} a run.`,
    });
  };
  const stored = await withStorage((database) => database.getAll('pins')).catch(() => []);
  for (const added of stored) apply({ added });
}
