import { historyOf } from '../backtest/align.ts';
import { backtest } from '../backtest/backtest.ts';
import type { History } from '../backtest/history.ts';
import { withMarketOf } from '../backtest/market.ts';
import { COLUMNS_FIELD, VOLATILITY_COLUMNS_FIELD } from '../backtest/selection.ts';
import { builtInHistory } from '../backtest/simulated.ts';
import { windowRows } from '../backtest/tables.ts';
import type { BacktestProgress } from '../backtest/types.ts';
import { InputError, quote, refuse } from '../experiment/errors.ts';
import { resolveExperiment } from '../experiment/resolve.ts';
import type { Model } from '../experiment/types.ts';
import { toCsv } from '../formats/csv.ts';
import { DATE_ORDER_FIELD, type DateOrder, isDate } from '../formats/dates.ts';
import { readPriceFile } from '../formats/history/read.ts';
import type { PriceFile } from '../formats/history/types.ts';
import { DECIMAL_FIELD } from '../formats/tables/sheet.ts';
import { backtestSummary } from './backtest-summary.ts';
import { nameOf, readBytes } from './files.ts';
import { decimalMarkOf, type InputFlags, loadInput } from './input.ts';
import { print, printJson, warn } from './output.ts';
import { exitOnInterrupt, showProgress } from './progress.ts';

interface BacktestFlags extends InputFlags {
  prices?: string[];
  volatility?: string[];
  column?: string[];
  volatilityColumn?: string[];
  simulated?: boolean;
  from?: string;
  to?: string;
  dateOrder?: DateOrder;
  market?: boolean;
  json?: boolean;
  csv?: boolean;
  threads?: number;
}

/** The flags that stand for the library's options. */
const FLAGS = new Map([
  ...['prices', 'volatility', 'from', 'to'].map((field): [string, string] => [field, `--${field}`]),
  [COLUMNS_FIELD, '--column'],
  [VOLATILITY_COLUMNS_FIELD, '--volatility-column'],
  [DATE_ORDER_FIELD, '--date-order'],
  [DECIMAL_FIELD, '--decimal'],
]);

const activities: Record<BacktestProgress['phase'], string> = {
  training: 'learning the hedge',
  pricing: 'pricing on fresh paths',
  history: 'hedging along the history',
};

const LOOKS_AHEAD =
  'The market was estimated from the same days that the hedge is tested on, which nobody could have done at the time.';

function checkFlags(file: string, flags: BacktestFlags): void {
  const { prices = [], volatility = [], table, matrix, correlation } = flags;
  if (!prices.length && !flags.simulated)
    refuse('--prices', 'is needed: a file of daily prices. Or take --simulated');
  if (
    [file, table, matrix, correlation, ...prices, ...volatility].filter((path) => path === '-').length > 1
  ) {
    refuse('standard input', 'can serve only one file; give the others by path');
  }
  for (const end of ['from', 'to'] as const) {
    const date = flags[end];
    if (date === undefined || (/^\d{4}-\d\d-\d\d$/.test(date) && isDate(date))) continue;
    refuse(end, `${quote(date)} is not a date like 2008-01-31`);
  }
}

async function readHistory(model: Model, flags: BacktestFlags): Promise<History> {
  const { encoding, dateOrder } = flags;
  const decimal = decimalMarkOf(flags);
  const read = async (paths: string[] = []): Promise<PriceFile[]> => {
    const files: PriceFile[] = [];
    for (const path of paths) {
      files.push(readPriceFile(await readBytes(path), { name: nameOf(path), encoding, dateOrder, decimal }));
    }
    return files;
  };
  return historyOf(await read(flags.prices), {
    // The history then sets the number of assets, unless the experiment has several already.
    model: flags.market && (model.assets === 1 || flags.column) ? undefined : model,
    columns: flags.column,
    volatility: await read(flags.volatility),
    volatilityColumns: flags.volatilityColumn,
  });
}

async function runBacktest(file: string, flags: BacktestFlags): Promise<void> {
  const { from, to, threads } = flags;
  checkFlags(file, flags);
  const { state, warnings } = await loadInput(file, flags);
  const { model } = resolveExperiment(state.experiment);
  const history = flags.simulated ? builtInHistory(model.assets) : await readHistory(model, flags);
  const input = flags.market ? withMarketOf(state.experiment, history, { from, to }) : state.experiment;
  warn(history.warnings);

  exitOnInterrupt();
  const started = performance.now();
  const onProgress = ({ phase, fraction }: BacktestProgress): void => {
    const seconds = (performance.now() - started) / 1000;
    if (fraction > 0)
      showProgress(activities[phase], { fraction, secondsLeft: (seconds * (1 - fraction)) / fraction });
  };
  const result = await backtest(input, history, { from, to, threads, onProgress });
  result.warnings = [...warnings, ...result.warnings, ...(flags.market ? [LOOKS_AHEAD] : [])];
  // The summary has a line for the variance.
  warn(result.warnings.filter((warning) => flags.json || flags.csv || warning !== history.varianceNote));

  const { names, dates, varianceSource, varianceNote, isSimulated } = history;
  const about = {
    names,
    first: dates[0],
    last: dates.at(-1),
    days: dates.length,
    varianceSource,
    varianceNote,
    isSimulated,
  };
  if (flags.json) printJson({ ...result, history: about }, 0);
  else print(flags.csv ? toCsv(windowRows(result)).trimEnd() : backtestSummary(result, history));
}

export async function backtestCommand(file: string, flags: BacktestFlags): Promise<void> {
  try {
    await runBacktest(file, flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((problem) => ({ ...problem, field: FLAGS.get(problem.field) ?? problem.field })),
    );
  }
}
