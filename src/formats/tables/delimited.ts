/** CSV, TSV and pasted cells. */
import Papa from 'papaparse';
import { type Cell, cellOf } from './cells.ts';

export interface Split {
  rows: Cell[][];
  /** The first line with an unbalanced quote. */
  brokenLine?: number;
}

/** The first `most` rows that are neither empty nor comments. */
export function delimitedRows(text: string, separator: string, most: number): Split {
  const result: Split = { rows: [] };
  let line = 1;
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: '\n',
    step: ({ data, errors }, parser) => {
      const joined = data.join('');
      if (errors.length) result.brokenLine ??= line;
      const isComment = /^#+\s/.test(joined) && joined === data[0];
      if (joined.trim() && !isComment) result.rows.push(data.map((raw) => cellOf(raw, line)));
      line += joined.split('\n').length;
      if (result.rows.length >= most) parser.abort();
    },
  });
  return result;
}
