import { quadraticCriteria } from '../experiment/criteria.ts';
import { parseAxis } from '../formats/axis.ts';
import { toCsv } from '../formats/csv.ts';
import { plural, refuse } from '../experiment/errors.ts';
import { sweep, type SweepPoint, type SweepStart } from '../study/sweep.ts';
import { sweepTable } from '../study/sweep-table.ts';
import { ABSENT, columns, duration, doubtLegend, solvedPrice, figure, relativeError } from './format.ts';
import { type InputFlags, loadInput } from './input.ts';
import { ExitStatus, note, print, printJson, warn } from './output.ts';
import { exitOnInterrupt, showProgress } from './progress.ts';

interface SweepFlags extends InputFlags {
  vary?: string[];
  exactOnly?: boolean;
  unhedgeable?: boolean;
  csv?: boolean;
  json?: boolean;
  threads?: number;
}

function describe({ axes }: SweepStart, { values, criterion }: SweepPoint): string {
  return [...axes.map(({ field }, at) => `${field} = ${values[at]}`), criterion].join(', ');
}

function summary({ axes, assets }: SweepStart, points: SweepPoint[], unhedgeable?: boolean): string {
  const shares = assets > 1 ? 'first asset’s shares' : 'shares';
  const header = [
    ...axes.map(({ field }) => field),
    'criterion',
    'price',
    'exact',
    'error',
    shares,
    'L₀',
    'error variance',
    ...(unhedgeable ? ['unhedgeable'] : []),
  ];
  const rows = points.map(({ values, criterion, exact, solved, failure }) => [
    ...values.map(String),
    criterion,
    solved ? solvedPrice(solved) : (failure?.kind ?? ABSENT),
    figure(exact?.price),
    relativeError(solved?.price, exact?.price),
    figure((solved ?? exact)?.shares?.[0]),
    figure((solved ?? exact)?.opportunity),
    figure(solved?.hedgingError.variance, 4),
    ...(unhedgeable ? [figure(exact?.unhedgeable, 4)] : []),
  ]);
  return [columns([header, ...rows], 'right'), ...doubtLegend(points)].join('\n');
}

/** Prints CSV rows in order as they become final, so that an interrupted sweep keeps what it has. */
function csvPrinter(
  start: SweepStart,
  isFinal: (point: SweepPoint) => unknown,
): (points: SweepPoint[]) => void {
  let next = 0;
  print(toCsv(sweepTable(start, [])).trimEnd());
  return (points) => {
    while (next < points.length && isFinal(points[next])) {
      print(toCsv(sweepTable(start, [points[next++]]).slice(1)).trimEnd());
    }
  };
}

export async function sweepCommand(file: string, flags: SweepFlags): Promise<void> {
  const { exactOnly, unhedgeable, threads } = flags;
  const criteria = flags.criterion === 'both' ? quadraticCriteria : undefined;
  const { state } = await loadInput(file, { ...flags, criterion: criteria ? undefined : flags.criterion });
  const axes = flags.vary?.map(parseAxis) ?? state.sweep?.axes;
  if (!axes) refuse('--vary', 'is needed, as in --vary model.rho=-0.6:0.6:7');

  exitOnInterrupt();
  const events = sweep(state.experiment, axes, { criteria, exactOnly, unhedgeable, threads });
  const start = (await events.next()).value as SweepStart;
  const points = [...start.points];
  if (!exactOnly) note(`${plural(points.length, 'run')}, about ${duration(start.estimatedSeconds)}.`);
  const printCsv =
    flags.csv && csvPrinter(start, (point) => point.failure ?? (exactOnly ? point.exact : point.solved));
  for await (const event of events) {
    if (event.type === 'progress') showProgress(describe(start, points[event.index]), event);
    if (!('point' in event)) continue;
    const { index, solved, failure } = event.point;
    points[index] = event.point;
    const warnings = failure ? [`${failure.kind}: ${failure.message}`] : (solved?.warnings ?? []);
    warn(warnings.map((warning) => `at ${describe(start, event.point)}: ${warning}`));
    if (failure && failure.kind !== 'refused') process.exitCode = ExitStatus.failed;
    if (printCsv) printCsv(points);
  }
  if (flags.json) printJson({ axes: start.axes, points });
  else if (!flags.csv) print(summary(start, points, unhedgeable));
}
