/** Null, undefined and numbers that are not finite give an empty cell. */
export type CsvCell = string | number | null | undefined;

/** What a spreadsheet would evaluate; the full-width signs count in East Asian versions. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

function formatCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  // Where the list separator is a semicolon, a spreadsheet starts a new cell after one, quoted or not.
  const text = (FORMULA.test(cell) ? `'${cell}` : cell).replace(/;(?=[\s"]*[=+\-@])/g, ";'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Comma-separated rows. Numbers keep every digit; text that looks like a formula gets an apostrophe in front. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(formatCell).join(',')}\n`).join('');
}
