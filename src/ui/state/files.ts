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

/** Opens an experiment file or a saved run. One that is refused changes nothing. */
export async function openFile(file: File): Promise<void> {
  dismiss('file');
  try {
    const opened = await filesLane.call('open', file);
    if ('run' in opened) {
      void keepRun(opened.run);
      return await openRun(opened.run, `Opened from ${file.name}, without training.`);
    }
    if (opened.warnings.length > 0) notify({ id: 'file', tone: 'warning', text: opened.warnings.join('\n') });
    await setExperiment(opened.experiment);
  } catch (error) {
    notifyFailure('The file was not opened.', 'file')(error);
  }
}

export async function saveRun(): Promise<void> {
  const run = currentRun(useLab.getState())!;
  download(`hedgelab-${run.result.fingerprint}.hedgerun`, await filesLane.call('save', run));
}

export async function saveExperiment(): Promise<void> {
  const { writeExperimentFile } = await import('../../formats/file.ts');
  const text = writeExperimentFile(compactExperiment(useLab.getState().experiment));
  download('experiment.json', new Blob([text], { type: 'application/json' }));
}
