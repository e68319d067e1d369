import { resolveExperiment } from '../experiment/resolve.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { run } from '../study/run.ts';
import { canReplay, encodeRun } from '../study/saved-run.ts';
import { checkPathCount, scenarios } from '../study/scenarios.ts';
import type { Phase, RunOptions, TrainedRun } from '../study/types.ts';
import { verdict } from '../study/verdict.ts';
import { checkWritable, writeAtomically } from './files.ts';
import { type InputFlags, loadInput } from './input.ts';
import { note, print, printJson, warn } from './output.ts';
import { exitOnInterrupt, showProgress } from './progress.ts';
import { summary } from './summary.ts';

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
