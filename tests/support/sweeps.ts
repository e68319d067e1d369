/**
 * A long sweep of cases runs whole in `npm run accuracy -- tests`. `npm test` runs a sample of it, to the same tolerances.
 */
const whole = process.env.HEDGELAB_WHOLE_SWEEPS === '1';

/** The cases of a sweep; `inSample` picks those that `npm test` runs. */
export function swept<Case>(cases: readonly Case[], inSample: (entry: Case, at: number) => boolean) {
  const sample = cases.filter(inSample);
  if (sample.length === 0) throw new Error('The sample of a sweep is empty.');
  return whole ? cases : sample;
}

/** A number of random draws or paths, of which `npm test` takes a third. */
export const draws = (count: number) => (whole ? count : Math.ceil(count / 3));
