import type { DecimalMark } from '../numbers.ts';

export type MatrixPath = 'model.A' | 'model.correlation';

export interface Table {
  assets: number;
  /** By dotted path. */
  values: Record<string, number[] | number[][]>;
  names?: string[];
  /** Sentences on what was assumed or left out. */
  warnings: string[];
}

/** What the readers of a grid share. They add to `warnings`. */
export interface TableContext {
  name: string;
  separator: string;
  decimal?: DecimalMark;
  warnings: string[];
}
