/** The names of the months, as the platform's own locale data spells them. */
import { fold } from '../experiment/spelling.ts';

const LANGUAGES = 'de de-AT fr es pt it nl sv da nb fi pl cs hu ro tr el ru uk'.split(' ');
/** Excel's German March, which no locale has. */
const EXTRA: [string, number][] = [['mrz', 3]];

type Names = [name: string, month: number][];

/** Long and short, alone and beside a day: Slavic languages and Greek decline them. */
function namesIn(language: string): Names {
  return (['long', 'short'] as const).flatMap((month) =>
    ([undefined, 'numeric'] as const).flatMap((day) => {
      const format = new Intl.DateTimeFormat(language, { month, day, timeZone: 'UTC' });
      return Array.from({ length: 12 }, (_, at): Names[0] => {
        const parts = format.formatToParts(Date.UTC(2001, at, 15));
        return [fold(parts.find(({ type }) => type === 'month')?.value ?? ''), at + 1];
      });
    }),
  );
}

function monthAmong(names: Names, word: string): number | undefined {
  const exact = names.filter(([name]) => name === word);
  const found = exact.length ? exact : names.filter(([name]) => word.length > 2 && name.startsWith(word));
  return new Set(found.map(([, month]) => month)).size === 1 ? found[0][1] : undefined;
}

let english: Names | undefined;
let others: Names | undefined;
const known = new Map<string, number | undefined>();
const MOST_KNOWN = 1000;

/** The month, from 1, that a word names or abbreviates. Undefined if it is none, or might be two. */
export function monthOf(word: string): number | undefined {
  if (!known.has(word)) {
    if (known.size > MOST_KNOWN) known.clear();
    const folded = fold(word);
    known.set(
      word,
      monthAmong((english ??= namesIn('en')), folded) ??
        monthAmong((others ??= [...LANGUAGES.flatMap(namesIn), ...EXTRA]), folded),
    );
  }
  return known.get(word);
}
