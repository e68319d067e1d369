/** Users' own tables, from files or pasted. Loads papaparse, so import it lazily. */
import { plural } from '../../experiment/errors.ts';
import { checkFields } from '../../experiment/fields.ts';
import { limits } from '../../experiment/limits.ts';
import { withParameter } from '../../experiment/parameters.ts';
import type { ExperimentInput } from '../../experiment/types.ts';
import type { Loaded } from '../file.ts';
import type { DecimalMark } from '../numbers.ts';
import { decodeText, type Source, type TextOptions } from '../text.ts';
import { assetTableOf } from './asset-table.ts';
import type { Grid } from './cells.ts';
import { type GridOptions, readGrid } from './grid.ts';
import { assetTableStructure } from './heading-row.ts';
import { matrixStructure, matrixTableOf, orderOf } from './matrix-table.ts';
import type { MatrixPath, Table, TableContext } from './types.ts';

export interface TableOptions extends TextOptions {
  /** Settles numbers such as 1.250 where no other cell does. */
  decimal?: DecimalMark;
}

function open(source: Source, options: TableOptions, layout: GridOptions): [Grid, TableContext] {
  const { name } = layout;
  const decoded = decodeText(source, { ...options, name });
  const { grid, separator, warnings } = readGrid(decoded.text, layout);
  return [grid, { name, separator, decimal: options.decimal, warnings: [...decoded.warnings, ...warnings] }];
}

/** Reads per-asset parameters under headings such as name, mu, κ, S0, weight. Throws an InputError. */
export function readAssetTable(source: Source, options: TableOptions = {}): Table {
  const { name = 'table' } = options;
  return assetTableOf(
    ...open(source, options, { name, assets: limits.assets, structure: assetTableStructure }),
  );
}

/** Reads A or a correlation matrix. Throws an InputError. */
export function readMatrixTable(source: Source, path: MatrixPath, options: TableOptions = {}): Table {
  const { name = path } = options;
  const [grid, context] = open(source, options, {
    name,
    assets: limits.mixedAssets,
    structure: matrixStructure,
  });
  return matrixTableOf(grid, path, context);
}

/** `table` with its assets in the order of `names`, if it has just those. */
function inOrderOf(names: string[], table: Table): Table | undefined {
  const order = orderOf(names, table.names ?? []);
  if (!order) return undefined;
  const reorder = <T>(list: T[]): T[] =>
    order.map((at) => (Array.isArray(list[at]) ? reorder(list[at]) : list[at]) as T);
  const values = Object.entries(table.values).map(([path, value]) => [path, reorder<unknown>(value)]);
  return { ...table, names, values: Object.fromEntries(values) };
}

/**
 * `input` with the table's values and its number of assets. A matrix replaces both A and the correlation.
 * Where both name the same assets, they are matched by name and keep the order of `input`.
 */
export function withTable(input: ExperimentInput, table: Table): Loaded {
  const warnings = [...table.warnings];
  const { assets = table.assets, names: known } = input.model ?? {};
  const isMatrix = 'model.A' in table.values || 'model.correlation' in table.values;
  const matched = known && inOrderOf(known, table);
  let { names } = matched ?? table;
  if (assets !== table.assets && assets !== 1) {
    warnings.push(`The table has ${plural(table.assets, 'asset')}, so model.assets is no longer ${assets}.`);
  }
  if (known?.length === table.assets && !matched) {
    if (names)
      warnings.push(
        'The table names other assets than the experiment did, so they were matched by position.',
      );
    if (!names || isMatrix) names = known;
  }
  const changes = {
    ...(isMatrix && { 'model.A': undefined, 'model.correlation': undefined }),
    ...(matched ?? table).values,
    'model.assets': table.assets,
    'model.names': names,
  };
  const experiment = Object.entries(changes).reduce(
    (next, [path, value]) => withParameter(next, path, value),
    input,
  );
  return { experiment: checkFields(experiment), warnings };
}
