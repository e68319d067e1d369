/** Keeps the address and the store in step, in both directions. */
import { decodeLink, encodeLink, type LinkResult, type LinkState } from '../../formats/link.ts';
import { compactExperiment } from '../../experiment/resolve.ts';
import { asVersion1 } from '../../experiment/version.ts';
import { linkResultOf } from '../../study/verdict.ts';
import { experimentKey } from './identity.ts';
import { dismiss, messageOf, notify } from './notices.ts';
import { adoptInput } from './settings.ts';
import { keepSpareMemo, restoreSpareMemo } from './spare-memo.ts';
import { currentRun, FIRST_VIEW, noRun, useLab, type LabState } from './store.ts';
import { cancelRun, REST_MS, start } from './training.ts';

/** What this tab remembers with a history entry. An entry without it was opened from outside. */
interface Memo {
  /** The result in the address is this tab's own, so there is nothing to reproduce. */
  own: boolean;
  /** A state that is too large for a link. Its experiment names its version, unless release 1 wrote it. */
  state?: LinkState;
}

/** No experiment, so that whoever is sent this address is told so. */
const TOO_LARGE = 'too-large-for-a-link';

function resultOf(state: LabState): LinkResult | undefined {
  const result = currentRun(state)?.result;
  return result && linkResultOf(result);
}

function linkState(state: LabState, result: LinkResult | undefined): LinkState {
  const { experiment, view, lesson, fullLab, sweep, asset, presentation, hidden } = state;
  return {
    experiment: compactExperiment(experiment),
    view: view === FIRST_VIEW ? undefined : view,
    lesson,
    fullLab: (lesson && fullLab) || undefined,
    sweep,
    asset: asset || undefined,
    presentation: presentation || undefined,
    hidden: hidden.length > 0 ? hidden : undefined,
    result,
  };
}

/** The link to share. Throws an InputError if the experiment is too large for one. */
export function linkOf(state: LabState): string {
  const fragment = encodeLink(linkState(state, resultOf(state) ?? state.sent));
  return new URL(`#${fragment}`, location.href).href;
}

/** Back and forward step through these. Any other change rewrites the present entry. */
function placeOf({ experiment, view, lesson }: LabState): string {
  return [experimentKey(experiment), view, lesson?.id, lesson?.step].join('\n');
}

let writtenPlace = '';
/** While it is above zero, the store is following the address and must not lead it. */
let reading = 0;
/** The address is a link that was refused. It stays, for the user to see, until they move on. */
let refused = false;
/** Runs while changes keep coming, as in a drag, which makes one entry. */
let burst: ReturnType<typeof setTimeout> | undefined;

function write(mayPush: boolean): void {
  const state = useLab.getState();
  const link = linkState(state, state.sent ?? resultOf(state));
  const memo: Memo = { own: !state.sent };
  let fragment = TOO_LARGE;
  try {
    fragment = encodeLink(link);
  } catch {
    memo.state = { ...link, experiment: { ...link.experiment, version: state.experiment.version } };
  }
  const method = refused || (mayPush && placeOf(state) !== writtenPlace) ? 'pushState' : 'replaceState';
  try {
    history[method](memo, '', `#${fragment}`);
    keepSpareMemo(memo);
  } catch (error) {
    notify({ id: 'address', tone: 'warning', text: `The address is out of date. ${messageOf(error)}` });
  }
  writtenPlace = placeOf(state);
  refused = false;
}

const linked = [
  'experiment',
  'view',
  'lesson',
  'fullLab',
  'sweep',
  'asset',
  'presentation',
  'hidden',
] as const;

function onChange(state: LabState, before: LabState): void {
  const changed = linked.filter((key) => state[key] !== before[key]);
  if (reading > 0 || (changed.length === 0 && state.run.trained === before.run.trained)) return;
  const navigated = changed.includes('view') || changed.includes('lesson');
  if (!navigated && !changed.includes('experiment') && !changed.includes('sweep')) return write(false);
  // A lesson's step sets several things in a row, and they belong in one entry.
  if (navigated || !burst) queueMicrotask(() => write(true));
  clearTimeout(burst);
  burst = setTimeout(() => {
    burst = undefined;
    write(false);
  }, REST_MS);
}

function refuseLink(error: unknown): void {
  cancelRun();
  refused = true;
  useLab.setState({ run: noRun, sent: undefined });
  const cause = messageOf(error).replace(/^link: /, 'it ');
  notify({ id: 'link', tone: 'danger', text: `This link was not opened: ${cause}. Nothing was run.` });
}

async function open(link: LinkState, memo: Memo | null): Promise<void> {
  const { view = FIRST_VIEW, lesson, sweep, asset = 0, presentation = false, hidden = [] } = link;
  dismiss('link');
  useLab.setState({ view, lesson, fullLab: link.fullLab ?? false, sweep, asset, presentation, hidden });
  const experiment = await adoptInput(link.experiment);
  refused = !experiment;
  if (!experiment) return;
  const sent = memo?.own ? undefined : link.result;
  // A result that arrives from outside is put to the test by a new run.
  const retest = sent !== undefined && !memo;
  if (retest) cancelRun();
  useLab.setState({ sent, ...(retest && { run: noRun }) });
  write(false);
  void start({ reuse: !retest });
}

function addressedState(memo: Memo | null): LinkState {
  if (memo?.state) return { ...memo.state, experiment: asVersion1(memo.state.experiment) };
  return location.hash ? decodeLink(location.hash) : { experiment: {} };
}

async function read(): Promise<void> {
  clearTimeout(burst);
  burst = undefined;
  const memo = history.state as Memo | null;
  reading++;
  try {
    await open(addressedState(memo), memo);
  } catch (error) {
    refuseLink(error);
  } finally {
    reading--;
  }
}

export function followAddress(): void {
  restoreSpareMemo();
  useLab.subscribe(onChange);
  addEventListener('popstate', read);
  void read();
}
