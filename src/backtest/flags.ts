import { plural } from '../experiment/errors.ts';
import type { Flag } from './types.ts';

const CAUSES: Record<Flag['cause'], string> = {
  'low variance': 'the volatility was below the range',
  'high variance': 'the volatility was above the range',
  'far price': 'a price was too far from its start',
};

/** Several assets can be flagged on one day. */
export const countDays = (flags: Flag[]): number => new Set(flags.map(({ date }) => date)).size;

/** There must be a flag. */
export function flagSentence(flags: Flag[]): string {
  const causes = [...new Set(flags.map(({ cause }) => CAUSES[cause]))].join(', or ');
  const days = countDays(flags);
  const when = days === 1 ? flags[0].date : `${plural(days, 'day')}, the first of them ${flags[0].date}`;
  return `On ${when}, the market left what training saw: ${causes}. The hedge is a guess there.`;
}
