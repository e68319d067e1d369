/** What the lines around a table, and the name of its file, say about the market. */
import { numberOf, type Sheet } from '../tables/sheet.ts';
import { isNumeric, meaningOf, type Role } from './headings.ts';
import { datesIn } from './mentions.ts';

export interface NotedDate {
  text: string;
  /** What the words before it call it. */
  label?: 'expiry' | 'date';
  /** The days to expiry that follow it in brackets. */
  days?: number;
}

export function notedDates(cells: string[]): NotedDate[] {
  return datesIn(cells.filter(Boolean).join(' ')).map(({ text, before, after }) => {
    const words = before.slice(-25).replace(/^.*\d/s, '');
    const days = /^\s*\((\d+) ?(d|days|dte)?\)/i.exec(after)?.[1];
    if (days) return { text, label: 'expiry', days: Number(days) };
    if (/exp(?!ort)|matur|verfall|f[aä]llig|[eé]ch[eé]ance/i.test(words)) return { text, label: 'expiry' };
    const isStamp = /dat(e|um)|as o[fn]|\bon\b|stand/i.test(words) || /^[\s@]*\d\d?:\d\d/.test(after);
    return { text, label: isStamp && !/export|generat|print|creat/i.test(words) ? 'date' : undefined };
  });
}

export function datesInName(name: string): NotedDate[] {
  return notedDates([name.replace(/^.*[\\/]/, '')]);
}

/** Pairs of a label and what may be its value: after a colon, in the next cell, or in the cell below. */
function* labelled(notes: string[][]): Generator<[string, string]> {
  for (const [line, cells] of notes.entries()) {
    for (const [at, text] of cells.entries()) {
      const inline = text
        .slice(0, 500)
        .matchAll(/(\p{L}[\p{L} -]{0,30}?0?) ?[:=] *(?:[A-Z]+ )?([$€£₹]?-?\d(?:[\d.,]*\d)?%?)/gu);
      for (const [, label, value] of inline) yield [label, value];
      if (/\d\d/.test(text)) continue;
      yield [text, cells[at + 1] ?? ''];
      if (cells.length > 1) yield [text, notes[line + 1]?.[at] ?? ''];
    }
  }
}

/** The number that a note gives for the first of these roles that has one; else NaN. */
export function notedNumber(notes: string[][], roles: Role[], sheet: Sheet): number {
  const found = [...labelled(notes)].filter(([, value]) => isNumeric(value));
  const [best] = roles.flatMap((role) => found.filter(([label]) => meaningOf(label)?.role === role));
  return numberOf(best?.[1], sheet);
}

/** A line such as "SPX (S&P 500 INDEX),1290.59,+7.24" gives a name, a price and its change. */
export function tickerPrice(notes: string[][], sheet: Sheet): number {
  const line = notes.find(
    ([name, price = '', change = '']) => name && !isNumeric(name) && isNumeric(price) && isNumeric(change),
  );
  return numberOf(line?.[1], sheet);
}
