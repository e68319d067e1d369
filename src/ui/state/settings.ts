import { InputError } from '../../experiment/errors.ts';
import { withParameter, type ParameterValue } from '../../experiment/parameters.ts';
import type { Experiment, ExperimentInput } from '../../experiment/types.ts';
import { checkExperiment } from '../../study/reference.ts';
import { filesLane } from '../../worker/lanes.ts';
import { sameExperiment } from './identity.ts';
import { dismiss, messageOf } from './notices.ts';
import { useLab } from './store.ts';
import { cancelRun, startWhenRested } from './training.ts';

/** Checking a matrix is cubic in its size. Above this, it is done in a worker. */
const QUICK_ASSETS = 100;

let check: AbortController | undefined;

function isSlowToCheck({ model }: ExperimentInput): boolean {
  return Boolean(model?.A ?? model?.correlation) && Number(model?.assets) > QUICK_ASSETS;
}

const wording = ({ version, title, model }: Experiment): string =>
  JSON.stringify([version, title, model.names]);

/** Puts `input` in the controls, and resolves with its experiment if it is valid and still the latest. */
export async function adoptInput(input: ExperimentInput): Promise<Experiment | undefined> {
  check?.abort();
  const { signal } = (check = new AbortController());
  const slow = isSlowToCheck(input);
  useLab.setState({ input, checking: slow });
  try {
    const experiment = slow ? await filesLane.call('check', input, signal) : checkExperiment(input);
    const before = useLab.getState().experiment;
    if (!sameExperiment(experiment, before)) {
      cancelRun();
      useLab.setState({ sent: undefined });
    }
    // What is memoised on the experiment must outlive a step back or forward that leaves it as it is.
    const unchanged = sameExperiment(experiment, before) && wording(experiment) === wording(before);
    useLab.setState({ experiment: unchanged ? before : experiment, problems: [], checking: false });
    return experiment;
  } catch (error) {
    if (signal.aborted) return;
    cancelRun();
    const problems =
      error instanceof InputError ? error.problems : [{ field: 'experiment', cause: messageOf(error) }];
    useLab.setState({ problems, checking: false });
  }
}

/** Replaces the whole experiment. It is trained once the controls rest, unless that would take long. */
export async function setExperiment(input: ExperimentInput): Promise<void> {
  dismiss('link');
  if (await adoptInput(input)) startWhenRested();
}

/** Undefined brings the default back. */
export function setParameter(path: string, value: ParameterValue | undefined): void {
  void setExperiment(withParameter(useLab.getState().input, path, value));
}
