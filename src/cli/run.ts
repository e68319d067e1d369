import { resolveExperiment } from '../experiment/resolve.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { run } from '../study/run.ts';
import { removableText } from '../study/removable.ts';
import { canReplay, encodeRun } from '../study/saved-run.ts';
import { checkPathCount, scenarios } from '../study/scenarios.ts';
import type { Phase, RunOptions, RunResult, TrainedRun } from '../study/types.ts';
import { verdict } from '../study/verdict.ts';
import { checkWritable, writeAtomically } from './files.ts';
import { ABSENT, columns, duration, estimate, figure, headline, relativeError, shareList } from './format.ts';
import { type InputFlags, loadInput } from './input.ts';
import { note, print, printJson, warn } from './output.ts';
import { exitOnInterrupt, showProgress } from './progress.ts';

interface RunFlags extends InputFlags {
  json?: boolean;
  paths?: number;
  save?: string;
  threads?: number;
}

const activities: Record<Phase, string> = {
  riccati: 'learning the Riccati equation',
  price: 'learning the hedge',
  pricing: 'pricing on fresh paths',
  evaluation: 'testing the hedge',
};

async function trainAloud(input: ExperimentInput, options: RunOptions): Promise<TrainedRun> {
  exitOnInterrupt();
  let trained: TrainedRun | undefined;
  for await (const event of run(input, options)) {
    if (event.type === 'start') {
      note(`Training on ${event.engine}. ${event.reason}`);
      warn(event.warnings);
    }
    if (event.type === 'progress') showProgress(activities[event.phase], event);
    if (event.type === 'done') trained = event.run;
  }
  return trained!;
}

function reopened(saved: TrainedRun, count?: number): TrainedRun {
  note('Opened a saved run; nothing was trained.');
  if (count === undefined || !canReplay(saved)) return saved;
  const paths = count ? scenarios(saved.result.experiment, saved.learned, count) : undefined;
  return { ...saved, result: { ...saved.result, paths } };
}

function summary(result: RunResult): string {
  const { experiment, reference, opportunity, hedgingError: error } = result;
  const { method, steps } = experiment.solver;
  const off = relativeError(result.price, reference.price);
  const source = reference.source === 'exact' ? 'exact' : 'Monte Carlo';
  const beside = `${source} ${estimate(reference.price, reference.standardError)}${off === ABSENT ? '' : `, error ${off}`}`;
  const rows = [
    ['shares', shareList(result.shares, experiment.model.names)],
    ...(reference.shares
      ? [['', `${shareList(reference.shares, experiment.model.names)}  (${source}, in continuous trading)`]]
      : []),
    [
      'hedging error',
      `mean ${figure(error.mean, 3)}, variance ${figure(error.variance, 4)}, on ${error.paths} paths`,
    ],
    ...(error.removable === undefined
      ? []
      : [
          [
            'room to improve',
            `a second, independent fit removes ${removableText(error.removable)} of that variance`,
          ],
        ]),
    ['price', `${estimate(result.price, result.standardError)}  (${beside})`],
    ...(opportunity === undefined
      ? []
      : [['L₀', `${figure(opportunity)}  (exact ${figure(reference.opportunity)})`]]),
    ['training', `${duration(result.trainingSeconds)} on ${result.engine}, ${method} method, N = ${steps}`],
    ['fingerprint', result.fingerprint],
    ...(result.doubts.length ? [['in doubt', 'this result may be inaccurate: see the warnings']] : []),
  ];
  return `${headline(experiment)}\n\n${columns(rows, 'left')}`;
}

export async function runCommand(file: string, flags: RunFlags): Promise<void> {
  const { json, paths, save, threads } = flags;
  const { state, saved, warnings } = await loadInput(file, flags);
  if (paths) checkPathCount(resolveExperiment(state.experiment), paths, '--paths');
  if (paths && !json && !save) warn(['--paths has no effect without --json or --save.']);
  if (save !== undefined) await checkWritable(save);

  const trained = saved ? reopened(saved, paths) : await trainAloud(state.experiment, { paths, threads });
  const result = { ...trained.result, warnings: [...warnings, ...trained.result.warnings] };
  const judged = state.result && !saved ? verdict(state.result, result) : undefined;
  warn(result.warnings);
  // Saving comes first, since a closed pipe ends the command; but a full disk must not cost the figures.
  try {
    if (save !== undefined) await writeAtomically(save, encodeRun(trained));
  } finally {
    if (json) printJson({ ...result, verdict: judged }, result.paths ? 0 : 2);
    else print(summary(result));
    if (judged) (json ? note : print)(judged.message);
  }
}
