import { criteria } from '../experiment/criteria.ts';
import { plural, refuse } from '../experiment/errors.ts';
import { effectiveValue } from '../experiment/parameters.ts';
import type { Criterion } from '../experiment/types.ts';
import { reproduce, type ReproducePlan, type TableCell } from '../study/reproduce.ts';
import { CellStore } from './cell-store.ts';
import { ABSENT, columns, duration, doubtLegend, solvedPrice, figure, relativeError } from './format.ts';
import { type SettingFlags, withSettings } from './input.ts';
import { ExitStatus, note, print, printJson, warn } from './output.ts';
import { exitOnInterrupt, showProgress } from './progress.ts';

interface ReproduceFlags extends SettingFlags {
  assets?: number[];
  steps?: number[];
  cache?: string;
  fresh?: boolean;
  dryRun?: boolean;
  json?: boolean;
  threads?: number;
}

type Column = [heading: string, text: (cell: TableCell) => string];

const priceColumns: Column[] = [
  ['m', ({ assets }) => String(assets)],
  ['N', ({ steps }) => String(steps)],
  ['price', ({ solved, failure }) => (solved ? solvedPrice(solved) : (failure?.kind ?? 'not run'))],
  ['error', ({ solved, exact }) => relativeError(solved?.price, exact.price)],
  [
    'published',
    ({ published }) => (published ? published.price.toFixed(3) + (published.note ? '*' : '') : ABSENT),
  ],
  ['error', ({ published, exact }) => relativeError(published?.price, exact.price)],
  ['exact', ({ exact }) => figure(exact.price)],
];

const opportunityColumns: Column[] = [
  ['L₀', ({ solved }) => figure(solved?.opportunity)],
  ['published', ({ published }) => figure(published?.opportunity, 5)],
  ['exact', ({ exact }) => figure(exact.opportunity)],
];

const timeColumns: Column[] = [
  [
    'seconds',
    ({ solved, estimatedSeconds }) => solved?.trainingSeconds.toFixed(1) ?? `~${Math.ceil(estimatedSeconds)}`,
  ],
  ['published', ({ published }) => String(published?.seconds ?? ABSENT)],
];

function describe({ criterion, assets, steps }: TableCell): string {
  return `${criterion}, m = ${assets}, N = ${steps}`;
}

function table(criterion: Criterion, all: TableCell[], method: string): string {
  const cells = all.filter((cell) => cell.criterion === criterion);
  const shown = [
    ...priceColumns,
    ...(criteria[criterion].hasOpportunity ? opportunityColumns : []),
    ...timeColumns,
  ];
  const rows = [
    shown.map(([heading]) => heading),
    ...cells.map((cell) => shown.map(([, text]) => text(cell))),
  ];
  const notes = cells.flatMap(({ assets, steps, published }) =>
    published?.note ? `* m = ${assets}, N = ${steps}: ${published.note}` : [],
  );
  return [
    `${criteria[criterion].title}, ${method} method`,
    '',
    columns(rows, 'right'),
    ...notes,
    ...doubtLegend(cells),
  ].join('\n');
}

function planOf(flags: ReproduceFlags): ReproducePlan {
  const asked = flags.criterion === 'both' ? undefined : flags.criterion;
  const { solver, seed, criterion, ...market } = withSettings({}, { ...flags, criterion: asked });
  if (Object.keys(market).length || solver?.steps) {
    refuse(
      '--set',
      'takes only solver settings and the seed here; choose the cells with --assets and --steps',
    );
  }
  return { assets: flags.assets, steps: flags.steps, criteria: criterion && [criterion], solver, seed };
}

function announce(cells: TableCell[], seconds: number, store: CellStore): void {
  const done = cells.filter(({ solved }) => solved).length;
  if (done)
    note(
      `${done} of ${plural(cells.length, 'cell')} found finished in ${store.folder}; --fresh trains them again.`,
    );
  if (done < cells.length)
    note(`${plural(cells.length - done, 'cell')} to train, about ${duration(seconds)}.`);
  if (cells.some(({ published }) => !published)) {
    warn(['The paper has figures only for 1, 5, 20 and 100 assets, with 10, 50 and 100 steps.']);
  }
}

function warnAbout(cell: TableCell): void {
  const { solved, failure } = cell;
  warn(
    (failure ? [failure.message] : (solved?.warnings ?? [])).map(
      (warning) => `${describe(cell)}: ${warning}`,
    ),
  );
}

async function finishCell(cell: TableCell, store: CellStore): Promise<void> {
  const { key, solved } = cell;
  if (solved) {
    await store.set(key, solved);
    note(`${describe(cell)}: ${figure(solved.price)} in ${duration(solved.trainingSeconds)}`);
  } else {
    process.exitCode = ExitStatus.failed;
  }
  warnAbout(cell);
}

export async function reproduceCommand(flags: ReproduceFlags): Promise<void> {
  const plan = planOf(flags);
  const store = new CellStore(flags.cache);
  let cells: TableCell[] = [];
  exitOnInterrupt('Interrupted. Finished cells are kept: the same command resumes.');
  for await (const event of reproduce(plan, {
    done: flags.fresh ? undefined : store,
    threads: flags.threads,
  })) {
    if (event.type === 'start') {
      cells = [...event.cells];
      announce(cells, event.estimatedSeconds, store);
      cells.forEach(warnAbout);
      if (flags.dryRun) break;
    } else if (event.type === 'progress') {
      showProgress(describe(cells[event.index]), event);
    } else {
      const { cell } = event;
      cells[cell.index] = cell;
      await finishCell(cell, store);
    }
  }
  const method = effectiveValue({ solver: plan.solver }, 'solver.method') as string;
  const tabled = [...new Set(cells.map(({ criterion }) => criterion))];
  if (flags.json) printJson({ method, cells: cells.map((cell) => ({ ...cell, key: undefined })) });
  else print(tabled.map((criterion) => table(criterion, cells, method)).join('\n\n'));
}
