import { compactExperiment } from '../../experiment/resolve.ts';
import type { TrainedRun } from '../../study/types.ts';
import { filesLane } from '../../worker/lanes.ts';
import { download } from '../download.ts';
import { keepRun } from './library.ts';
import { dismiss, notify, notifyFailure } from './notices.ts';
import { adoptInput, setExperiment } from './settings.ts';
import { currentRun, useLab } from './store.ts';
import { showRun } from './training.ts';

/** Shows a finished run together with its settings, without training. */
export async function openRun(run: TrainedRun, origin: string): Promise<void> {
  dismiss('link');
  // A run that was not trained here reproduces nothing.
  useLab.setState({ sent: undefined });
  if (await adoptInput(compactExperiment(run.result.experiment))) showRun(run, origin);
}

const warn = (text: string): void => notify({ id: 'file', tone: 'warning', text });

/** Opens anything but a price history. */
async function openOne(file: File): Promise<void> {
  const opened = await filesLane.call('open', { file, input: useLab.getState().input });
  if ('marketData' in opened) return (await import('../views/calibrate/store.ts')).openQuotes(file);
  if ('run' in opened) {
    void keepRun(opened.run);
    return openRun(opened.run, `Opened from ${file.name}, without training.`);
  }
  if (opened.warnings.length > 0) warn(opened.warnings.join('\n'));
  await setExperiment(opened.experiment);
}

/**
 * Sends each file where it belongs: price histories, all together, to the back-test; an option chain to the
 * calibration; an experiment, a table of assets or a saved run to the controls. One that is refused changes nothing.
 */
export async function openFiles(files: File[]): Promise<void> {
  dismiss('file');
  try {
    const { isPriceHistory, openHistory } = await import('../views/backtest/source/store.ts');
    const verdicts = await Promise.all(files.map(isPriceHistory));
    const histories = files.filter((_, at) => verdicts[at]);
    const [first, ...others] = files.filter((_, at) => !verdicts[at]);
    // First, because the experiment says how many assets a history needs.
    if (first) await openOne(first);
    if (others.length > 0) {
      const names = others.map(({ name }) => name).join(', ');
      warn(`Only price histories open several at once, so these were left out: ${names}.`);
    }
    if (histories.length > 0) await openHistory(histories);
  } catch (error) {
    notifyFailure('The file was not opened.', 'file')(error);
  }
}

export async function saveRun(): Promise<void> {
  const run = currentRun(useLab.getState())!;
  const { SAVED_RUN_EXTENSION } = await import('../../study/saved-run.ts');
  download(`hedgelab-${run.result.fingerprint}${SAVED_RUN_EXTENSION}`, await filesLane.call('save', run));
}

export async function saveExperiment(): Promise<void> {
  const { writeExperimentFile } = await import('../../formats/file.ts');
  const text = writeExperimentFile(compactExperiment(useLab.getState().experiment));
  download('experiment.json', new Blob([text], { type: 'application/json' }));
}
