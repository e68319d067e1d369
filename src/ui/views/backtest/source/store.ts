/** The history that the back-test runs along. Nothing of it is kept in the address, or in the browser's storage. */
import { create } from 'zustand';
import type { History } from '../../../../backtest/history.ts';
import type { Period } from '../../../../backtest/types.ts';
import { InputError } from '../../../../experiment/errors.ts';
import type { Answers, Choice, Opened, Question, Request } from '../../../../worker/history-files.ts';
import { historyLane } from '../../../../worker/history-lane.ts';
import { messageOf } from '../../../state/notices.ts';
import { setExperiment } from '../../../state/settings.ts';
import { useLab } from '../../../state/store.ts';

interface HistoryState {
  /** The files' history, or the built-in one if there are no files. Absent unless it has the experiment's assets. */
  history?: History;
  opened: Opened;
  builtIn?: History;
  /** The assets as ticked, while the worker is still aligning them. */
  ticks?: string[];
  /** What a file leaves open, and the request that waits for the answer. */
  asked?: { question: Question; request: Request };
  /** Why the last change was not made. */
  refusal?: string;
  isBusy: boolean;
}

const NO_FILES: Opened = { files: [], series: [], assets: [], indices: [] };

export const useHistory = create<HistoryState>(() => ({ opened: NO_FILES, isBusy: false }));

function update(change: Partial<HistoryState> = {}): void {
  const { opened, builtIn } = { ...useHistory.getState(), ...change };
  const history = opened.files.length ? opened.history : builtIn;
  const fits = history?.names.length === useLab.getState().experiment.model.assets;
  useHistory.setState({ ...change, history: fits ? history : undefined });
}

useLab.subscribe(({ experiment }, before) => {
  if (experiment.model.assets !== before.experiment.model.assets) update();
});

/** The library's options mean nothing on the page, but a file's name does. */
function wordsOf(error: unknown): string {
  if (!(error instanceof InputError)) return messageOf(error);
  const [{ field, cause }] = error.problems;
  return /^(prices|volatility(Columns)?)$/.test(field)
    ? `${cause[0].toUpperCase()}${cause.slice(1)}.`
    : `${field}: ${cause}.`;
}

let lastTask: Promise<void> = Promise.resolve();

/** Tasks run in turn, each on what the last one left. One that fails changes nothing. */
function attempt(task: () => Promise<void>): Promise<void> {
  return (lastTask = lastTask.then(async () => {
    update({ isBusy: true });
    await task().catch((error: unknown) => update({ refusal: wordsOf(error) }));
    update({ isBusy: false });
  }));
}

function change(edit: (now: Choice) => Partial<Request>): Promise<void> {
  return attempt(async () => {
    const { files, assets, indices } = useHistory.getState().opened;
    const { assets: count, names } = useLab.getState().experiment.model;
    const now = { files, assets, indices };
    const request = { ...now, model: { assets: count, names }, ...edit(now) };
    dismissRefusal();
    const reply = await historyLane.call('open', request);
    if (!('question' in reply)) return update({ opened: reply });
    update({ asked: { ...reply, request } });
  });
}

export function dismissRefusal(): void {
  update({ refusal: undefined, asked: undefined });
}

export function simulateBuiltIn(): Promise<void> {
  return attempt(async () => {
    const { assets } = useLab.getState().experiment.model;
    if (useHistory.getState().builtIn?.names.length === assets) return;
    update({ builtIn: await historyLane.call('builtIn', assets) });
  });
}

let lastId = 0;

/** Adds files to those that are open, in place of any of the same name, and shows the back-test. */
export function openHistory(given: readonly File[]): Promise<void> {
  const added = given.map((file) => ({ id: ++lastId, file }));
  useLab.setState({ view: 'backtest' });
  return change(({ files }) => ({
    files: [...files.filter((open) => !given.some(({ name }) => name === open.file.name)), ...added],
    added: added.map(({ id }) => id),
  }));
}

/** As against an option chain, a table of parameters or an experiment. It reads only the file's beginning. */
export function isPriceHistory(file: File): Promise<boolean> {
  return historyLane.call('recognise', file);
}

export function answer(answers: Answers): Promise<void> {
  const { question, request } = useHistory.getState().asked!;
  const files = request.files.map((open) =>
    open.id === question.id ? { ...open, answers: { ...open.answers, ...answers } } : open,
  );
  return change(() => ({ ...request, files }));
}

export const closeFile = (id: number): Promise<void> =>
  change(({ files }) => ({ files: files.filter((open) => open.id !== id) }));

export async function toggleAsset(name: string): Promise<void> {
  const { opened, ticks: before = opened.assets } = useHistory.getState();
  const ticks = before.includes(name) ? before.filter((one) => one !== name) : [...before, name];
  update({ ticks });
  await change(() => ({ assets: ticks }));
  if (useHistory.getState().ticks === ticks) update({ ticks: undefined });
}

export const chooseIndices = (indices: string[]): Promise<void> => change(() => ({ indices }));

export function adoptMarket(period?: Period): Promise<void> {
  return attempt(async () => {
    const { history } = useHistory.getState().opened;
    if (!history) return;
    dismissRefusal();
    await setExperiment(
      await historyLane.call('market', { input: useLab.getState().input, history, period }),
    );
  });
}
