import { atTheMoney, byExpiry } from '../calibration/expiries.ts';
import { type Calibration, fitHeston, type FittedQuote, SYMBOLS } from '../calibration/fit.ts';
import { HESTON_PARAMETERS } from '../calibration/heston.ts';
import { readSurface } from '../calibration/smile.ts';
import { droppedText } from '../calibration/surface.ts';
import { InputError, plural } from '../experiment/errors.ts';
import { writeExperimentFile } from '../formats/file.ts';
import { parseNumber } from '../formats/numbers.ts';
import { DAYS_A_YEAR, type QuoteOptions } from '../formats/quotes/options.ts';
import { meanOf } from '../study/analysis/statistics.ts';
import { checkWritable, nameOf, readBytes, writeAtomically } from './files.ts';
import { columns, figure } from './format.ts';
import { decimalMarkOf } from './input.ts';
import { print, printJson, warn } from './output.ts';

const NUMBERS = ['spot', 'rate', 'dividend', 'minDays', 'maxDays', 'deviations', 'mu'] as const;
const TEXTS = ['date', 'expiry', 'underlying', 'use', 'timeUnit', 'dateOrder', 'encoding'] as const;

type NumberFlag = (typeof NUMBERS)[number];

interface CalibrateFlags
  extends Partial<Record<NumberFlag, string>>, Pick<QuoteOptions, (typeof TEXTS)[number]> {
  decimal?: 'point' | 'comma';
  json?: boolean;
  save?: string;
}

/** A refusal names the option at fault, which here is a flag. */
function withFlagNames(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const flags: string[] = [...NUMBERS, ...TEXTS, 'decimal'];
  const flagOf = (field: string): string =>
    flags.includes(field) ? `--${field.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}` : field;
  return new InputError(error.problems.map(({ field, cause }) => ({ field: flagOf(field), cause })));
}

function calibrate(bytes: Uint8Array, name: string, flags: CalibrateFlags): Calibration {
  const numbers: Partial<Record<NumberFlag, number>> = {};
  const decimal = decimalMarkOf(flags);
  try {
    for (const key of NUMBERS) if (flags[key] !== undefined) numbers[key] = parseNumber(flags[key], key);
    const texts = Object.fromEntries(TEXTS.map((key) => [key, flags[key]]));
    return fitHeston(readSurface(bytes, { ...texts, ...numbers, name, decimal }), { mu: numbers.mu });
  } catch (error) {
    throw withFlagNames(error);
  }
}

const points = (value: number): string => (100 * value).toFixed(2).replace('-0.00', '0.00');
const percent = (value: number): string => `${points(value)}%`;

function expiryRow(quotes: FittedQuote[]): string[] {
  const { maturity, forward, discount, market, model } = atTheMoney(quotes);
  return [
    String(Math.round(maturity * DAYS_A_YEAR)),
    String(quotes.length),
    figure(forward),
    percent(-Math.log(discount) / maturity),
    percent(market),
    percent(model),
    points(Math.sqrt(meanOf(quotes.map((quote) => (quote.model - quote.market) ** 2)))),
  ];
}

function summary({
  spot,
  date,
  quotes,
  dropped,
  pricing,
  rmse,
  unidentified,
  experiment,
}: Calibration): string {
  const expiries = byExpiry(quotes);
  const { model } = experiment;
  const counts = `${plural(quotes.length, 'quote')} of ${expiries.length} ${expiries.length > 1 ? 'expiries' : 'expiry'}`;
  const parameters = HESTON_PARAMETERS.map((name) => [
    SYMBOLS[name],
    figure(pricing[name], 4),
    figure(model[name], 4),
    unidentified.includes(name) ? 'not identified' : '',
  ]);
  return [
    `Heston’s model fitted to ${counts}${date ? ` on ${date}` : ''}, at a spot of ${figure(spot)}`,
    ...(Object.keys(dropped).length ? [`Left out: ${droppedText(dropped)}.`] : []),
    '',
    columns(
      [
        ['days', 'quotes', 'forward', 'rate', 'at the money', 'model', 'rms error'],
        ...expiries.map(expiryRow),
      ],
      'right',
    ),
    '',
    columns([['', 'pricing measure', `real world, μ = ${model.mu}`, ''], ...parameters], 'right'),
    '',
    `The implied volatilities are missed by ${points(rmse)} points rms.`,
    `The experiment has a rate of ${percent(model.rate)} and a dividend yield of ${percent(model.dividend)}.`,
  ].join('\n');
}

export async function calibrateCommand(file: string, flags: CalibrateFlags): Promise<void> {
  const { json, save } = flags;
  if (save !== undefined) await checkWritable(save);
  const calibration = calibrate(await readBytes(file), nameOf(file), flags);
  warn(calibration.warnings);
  // Saving comes first, since a closed pipe ends the command.
  try {
    if (save !== undefined) await writeAtomically(save, writeExperimentFile(calibration.experiment));
  } finally {
    if (json) printJson(calibration);
    else print(summary(calibration));
  }
}
