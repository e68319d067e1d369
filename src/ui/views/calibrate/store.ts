import { create } from 'zustand';
import type { DrawnFit } from '../../../calibration/drawn-fit.ts';
import { InputError, type Problem, refuse } from '../../../experiment/errors.ts';
import type { QuoteOptions } from '../../../formats/quotes/options.ts';
import { calibrationLane } from '../../../worker/calibration-lane.ts';
import { readNumber } from '../../components/NumberField.tsx';
import { messageOf } from '../../state/notices.ts';
import { useLab } from '../../state/store.ts';
import { type Answers, isTopic, questions } from './questions.ts';

/** The user's quotes, with the fields that are shown for them. */
export interface Source {
  from: File | string;
  answers: Answers;
}

export interface Shown {
  fit: DrawnFit;
  /** Absent for the built-in example. */
  source?: Source;
}

interface Calibrating {
  /** The example, once it is fitted. */
  example?: Shown;
  /** The user's last good fit. It stays until another succeeds. */
  own?: Shown;
  /** The name of what is being fitted. */
  working?: string;
  /** Quotes that wait for what they lack. */
  waiting?: { source: Source; problems: Problem[] };
  failure?: string;
}

export const CREDIT = 'Implied volatilities from A. Sepp (2003), as in QuantLib’s tests.';

export const useCalibration = create<Calibrating>(() => ({}));

/** With no source, the example's. */
export function titleOf(source: Source | undefined): string {
  if (!source) return 'The DAX on 5 July 2002';
  return typeof source.from === 'string' ? 'The pasted table' : source.from.name;
}

let underWay = new AbortController();

/** Ends the work and the questions, and leaves the last fit as it is. */
export function cancelFit(): void {
  underWay.abort();
  useCalibration.setState({ working: undefined, waiting: undefined, failure: undefined });
}

function optionsOf(source: Source): QuoteOptions {
  const given = Object.entries(source.answers).flatMap(([field, text]): [string, string | number][] => {
    if (!isTopic(field) || !text.trim()) return [];
    if (questions[field].kind !== 'number') return [[field, text.trim()]];
    const read = readNumber(text);
    return [[field, 'value' in read ? read.value : refuse(field, read.cause)]];
  });
  return { ...Object.fromEntries(given), name: titleOf(source) };
}

function stateAfter(error: unknown, source: Source): Calibrating {
  const problems = error instanceof InputError ? error.problems : [];
  if (!problems.length || !problems.every(({ field }) => isTopic(field)))
    return { failure: messageOf(error) };
  const answers = { ...source.answers };
  for (const { field } of problems) if (isTopic(field)) answers[field] ??= '';
  return { waiting: { source: { ...source, answers }, problems } };
}

/** What the reader had to assume gets a field too. */
function withDoubts(source: Source, { assumed = [] }: DrawnFit): Source {
  return {
    ...source,
    answers: { ...Object.fromEntries(assumed.map((field) => [field, ''])), ...source.answers },
  };
}

/** Resolves with whether the quotes were taken: fitted, or waiting for an answer. */
export async function fitQuotes(source: Source): Promise<boolean> {
  underWay.abort();
  const { signal } = (underWay = new AbortController());
  useCalibration.setState(({ waiting }) => ({
    working: titleOf(source),
    waiting: waiting?.source.from === source.from ? waiting : undefined,
    failure: undefined,
  }));
  try {
    const fit = await calibrationLane.call('fit', { from: source.from, options: optionsOf(source) }, signal);
    useCalibration.setState({
      own: { fit, source: withDoubts(source, fit) },
      working: undefined,
      waiting: undefined,
    });
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    const state = stateAfter(error, source);
    useCalibration.setState({ ...state, working: undefined });
    return !state.failure;
  }
}

/** Shows the view, and fits the file. */
export async function openQuotes(file: File): Promise<void> {
  useLab.setState({ view: 'calibrate' });
  await fitQuotes({ from: file, answers: {} });
}

export async function fitExample(signal: AbortSignal): Promise<void> {
  useCalibration.setState({ example: { fit: await calibrationLane.call('example', undefined, signal) } });
}

export function showExample(): void {
  cancelFit();
  useCalibration.setState({ own: undefined });
}
