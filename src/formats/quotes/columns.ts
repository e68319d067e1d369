/** From a row of headings to the columns of each option below it. */
import { distinct, groupBy, median } from '../collections.ts';
import type { Columns, Wing } from './entries.ts';
import { type Meaning, meaningOf, type Role, VALUE_ROLES } from './headings.ts';
import { contractOf } from './symbols.ts';

type Headed = Meaning & { at: number; heading: string };

/** Whatever their headings, symbols and the words "call" and "put" tell their columns. */
function meaningOfCells(cells: string[]): Meaning | undefined {
  if (cells.some(contractOf)) return { role: 'symbol', rank: 0, name: 'symbol' };
  if (cells.some((text) => /^(call|put)$/i.test(text))) return { role: 'type', rank: 0, name: 'type' };
}

export function headedColumns(headings: string[], sample: string[][]): Headed[] {
  return headings.flatMap((heading, at) => {
    const cells = sample.map((row) => row[at] ?? '').filter((text) => text && text !== heading);
    const meaning = meaningOfCells(cells) ?? meaningOf(heading, cells);
    return meaning ? [{ ...meaning, at, heading }] : [];
  });
}

/** The best column for each role. Of two with one name, `turn` picks the first or the second. */
export function columnsOf(headed: Headed[], turn = 0): Columns {
  const columns: Columns = {};
  for (const [role, rivals] of groupBy(headed, ({ role }) => role)) {
    const [best] = rivals.toSorted((a, b) => a.rank - b.rank);
    const twins = rivals.filter(({ name }) => name === best.name);
    const { heading, at } = twins[turn] ?? best;
    columns[role] = { heading, at };
  }
  return columns;
}

export function wingsOf(headed: Headed[]): Wing[] {
  const values = headed.filter(({ role }) => VALUE_ROLES.includes(role));
  const count = (role: Role): number => headed.filter((column) => column.role === role).length;
  const sides = distinct(values.flatMap(({ side }) => side ?? []));
  if (sides.length === 2) {
    // Beside columns marked as the calls' and the puts', an unmarked price is the underlying's.
    const isShared = (column: Headed): boolean => !column.side && !['price', 'last'].includes(column.role);
    return sides.map((side, turn) => {
      const own = headed.filter((column) => column.side === side);
      return {
        side,
        isLeft: !turn,
        columns: { ...columnsOf(headed.filter(isShared), turn), ...columnsOf(own) },
      };
    });
  }
  const telling = values.filter(({ role }) => role !== 'vol');
  const repeated = [...groupBy(telling, ({ name }) => name).values()].filter((twins) => twins.length > 1);
  const isTyped = count('type') === 1 || count('symbol') === 1;
  if (repeated.length < (isTyped ? 2 : 1))
    return [{ columns: columnsOf(headed), side: isTyped ? undefined : sides[0] }];
  // A value that only one wing has belongs to the nearer.
  const middle = median(repeated.flatMap(([left, right]) => [left.at, right.at]));
  const single = values.filter((column) => values.filter(({ name }) => name === column.name).length === 1);
  return [true, false].map((isLeft, turn) => {
    const own = headed.filter((column) => !single.includes(column) || column.at < middle === isLeft);
    return { isLeft, columns: columnsOf(own, turn) };
  });
}
