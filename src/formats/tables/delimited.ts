/** CSV, TSV and pasted cells. */
import Papa from 'papaparse';
import { refuse } from '../../experiment/errors.ts';
import { type Cell, cellOf } from './cells.ts';

/** Excel's own way to name the separator, on the first line. */
export const DECLARED_SEPARATOR = /^"?sep=([^"\n])"?.*/i;

export interface Split {
  rows: Cell[][];
  /** The first line with an unbalanced quote. */
  brokenLine?: number;
}

/** Visits the first `most` rows that are neither empty nor comments. Returns the first broken line. */
export function visitRows(
  text: string,
  separator: string,
  most: number,
  visit: (cells: string[], line: number) => void,
): number | undefined {
  let brokenLine: number | undefined;
  let [line, visited] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: '\n',
    step: ({ data, errors }, parser) => {
      const joined = data.join('');
      if (errors.length) brokenLine ??= line;
      const isComment = /^#+\s/.test(joined) && joined === data[0];
      if (joined.trim() && !isComment) {
        visit(data, line);
        if (++visited >= most) parser.abort();
      }
      line += joined.includes('\n') ? joined.split('\n').length : 1;
    },
  });
  return brokenLine;
}

export function delimitedRows(text: string, separator: string, most: number): Split {
  const rows: Cell[][] = [];
  const brokenLine = visitRows(text, separator, most, (cells, line) => {
    rows.push(cells.map((raw) => cellOf(raw, line)));
  });
  return { rows, brokenLine };
}

export function checkQuotes(brokenLine: number | undefined, name: string): void {
  if (brokenLine)
    refuse(`${name}, line ${brokenLine}`, 'a quotation mark is not closed, or stands inside a cell');
}
