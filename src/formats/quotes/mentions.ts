/** Dates inside other text: titles, file names and option symbols. */
import { isDate } from '../dates.ts';

export interface Mention {
  /** The date, as `readDates` takes it. */
  text: string;
  before: string;
  after: string;
}

const MONTH = String.raw`\p{L}{3,9}\.?`;
const YEAR = String.raw`'?(?:(?:19|20)\d\d|\d\d)`;
const DAY = String.raw`\d\d?(?:st|nd|rd|th)?`;

/** The forms with a year of four digits come first, so that no part of one passes for a shorter form. */
const FORMS = [
  String.raw`\d{4}([-/._])\d\d?\1\d\d?`,
  String.raw`\d\d?([-/._])\d\d?\1(?:19|20)\d\d`,
  String.raw`(?:19|20)\d{6}`,
  String.raw`(?<!\p{L})${MONTH}[ _-]?${DAY}(?:, ?|[ _-])(?:19|20)\d\d`,
  String.raw`${DAY}\.?[ _-]?${MONTH}[ _-]?${YEAR}`,
  String.raw`(?<!\p{L})${MONTH}[ _-]?${DAY}(?:, ?|[ _-]|(?='))${YEAR}`,
  String.raw`\d\d?([-/.])\d\d?\1\d\d`,
].map((form) => new RegExp(String.raw`(?<!\d)${form}(?![\d:])`, 'giu'));

const LONGEST = 500;

/** In the order of the text. */
export function datesIn(whole: string): Mention[] {
  const mentions: Mention[] = [];
  let rest = whole.slice(0, LONGEST);
  for (const form of FORMS) {
    rest = rest.replace(form, (found: string, ...more: unknown[]) => {
      const text = found.replaceAll('_', '-').replace(/(?<=\d)(st|nd|rd|th)\b/i, '');
      if (!isDate(text)) return found;
      const at = more.at(-2) as number;
      mentions.push({ text, before: whole.slice(0, at), after: whole.slice(at + found.length) });
      return '|'.repeat(found.length);
    });
  }
  return mentions.sort((a, b) => a.before.length - b.before.length);
}
