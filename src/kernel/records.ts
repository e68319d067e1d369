/** Tables that the host fills and a kernel reads, by the same names. */
import { type Expr, expressionOf, type Index, type Real, type Records, type Type } from './expression.ts';

export type Table<Field extends string> = Required<Records<Field>>;

/** `count` records, at least one, each as `recordOf` gives it. */
export function tabulate<Field extends string>(
  count: number,
  recordOf: (row: number) => Record<Field, number>,
): Table<Field> {
  const first = recordOf(0);
  const fields = Object.keys(first) as Field[];
  const values = new Float64Array(count * fields.length);
  for (let row = 0, at = 0; row < count; row++) {
    const record = row ? recordOf(row) : first;
    for (const field of fields) values[at++] = record[field];
  }
  return { fields, values };
}

export function column(values: ArrayLike<number>): Table<'value'> {
  return { fields: ['value'], values: values instanceof Float64Array ? values : Float64Array.from(values) };
}

/** One field of a table, for the host. */
export function fieldOf<Field extends string>(table: Table<Field>, field: Field): (row: number) => number {
  const { fields, values } = table;
  const offset = fields.indexOf(field);
  return (row) => values[row * fields.length + offset];
}

function lookUp<T extends Type>(type: T, records: Records, row: Index, field: number): Expr<T> {
  return { op: 'lookUp', type, operands: [expressionOf('index', row)], records, field };
}

export function recordAt<Field extends string>(records: Records<Field>, row: Index): Record<Field, Real> {
  const record = {} as Record<Field, Real>;
  records.fields.forEach((name, field) => (record[name] = lookUp('real', records, row, field)));
  return record;
}

/** A field that holds whole numbers below 2²⁴. */
export function indexAt<Field extends string>(records: Records<Field>, row: Index, field: Field): Index {
  return lookUp('index', records, row, records.fields.indexOf(field));
}

/** The weights in training, one to a record. */
export const WEIGHTS: Records<'value'> = { fields: ['value'] };
