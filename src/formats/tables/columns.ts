/** Decides which column of a table of assets gives which parameter. It never guesses in silence. */
import { quote, refuse } from '../../experiment/errors.ts';
import { keyOf } from '../../experiment/parameters.ts';
import { fold } from '../../experiment/spelling.ts';
import { type Cell, isCounting, isNumber, isText } from './cells.ts';
import {
  type Alias,
  aliasOf,
  commonFieldOf,
  isIndexHeading,
  isVolatility,
  KAPPA,
  NAMES,
  pathOfHeading,
  RHO,
  SIGMA,
  squareOf,
  suspectsOf,
  THETA,
  V0,
} from './headings.ts';
import type { TableContext } from './types.ts';

export interface Column {
  heading: Cell;
  cells: Cell[];
  /** It holds the root of its parameter. */
  isRoot?: boolean;
}

type Assigned = Map<string, Column>;

const HESTON = [KAPPA, THETA, SIGMA, RHO, V0];
const MOST_NAMED = 12;
const MEANINGS = 'v0 is the variance today, theta its long-run level, and sigma its volatility';

const isPrice = (heading: string): boolean => fold(heading) === 'price';
const either = (paths: string[]): string => paths.map(keyOf).join(' or ');

function refuseHeading({ heading }: Column, cause: string, { name }: TableContext): never {
  refuse(`${name}, line ${heading.line}`, cause);
}

/** Takes the columns whose headings leave no doubt, and returns the others. Row numbers are dropped. */
function assignNamed(columns: Column[], assigned: Assigned, context: TableContext): Column[] {
  return columns.filter((column) => {
    const { heading, cells } = column;
    const path = pathOfHeading(heading.text);
    const isLabel = column === columns[0] && isIndexHeading(heading.text);
    if ((isLabel || path === NAMES) && (isCounting(cells) || cells.every(({ text }) => !text))) return false;
    // Beside a spot, a price is that of something else.
    const isSpot = ({ heading: { text } }: Column): boolean => pathOfHeading(text) === path && !isPrice(text);
    if (isPrice(heading.text) && columns.some(isSpot)) return true;
    if (path && !assigned.has(path)) return !assigned.set(path, column);
    if (path && path !== NAMES) {
      const both = `${quote(assigned.get(path)!.heading.text)} and ${quote(heading.text)}`;
      refuseHeading(column, `${both} both give ${path}; keep one`, context);
    }
    return !isLabel || !cells.every(isNumber);
  });
}

function assignRoots(columns: Column[], assigned: Assigned, { name, warnings }: TableContext): void {
  for (const column of columns) {
    const path = squareOf(column.heading.text);
    if (!path || assigned.has(path)) continue;
    assigned.set(path, Object.assign(column, { isRoot: true }));
    warnings.push(`${name}: ${quote(column.heading.text)} was squared to give ${keyOf(path)}.`);
  }
}

/** An alias stands for the one of its meanings that no other column gives. Settling one may settle another. */
function assignAliases(columns: Column[], assigned: Assigned, context: TableContext): void {
  const pending = new Map(
    columns.flatMap((column): [Column, Alias][] => {
      const alias = aliasOf(column.heading.text);
      return alias ? [[column, alias]] : [];
    }),
  );
  const open = ({ means }: Alias): string[] => means.filter((path) => !assigned.has(path));
  const named = HESTON.filter((path) => assigned.has(path)).length;
  const symbols = [...pending.values()].filter(({ kind }) => kind !== 'loose').length;
  const isHestonSet = named > 0 && named + symbols >= HESTON.length - 1;
  const isSettled = (alias: Alias): boolean => {
    const [path, ...others] = open(alias);
    const rivals = [...pending.values()].filter(
      (other) => other.kind === alias.kind && open(other).join() === path,
    );
    return (
      path !== undefined && !others.length && rivals.length === 1 && (alias.kind !== 'rare' || isHestonSet)
    );
  };
  for (;;) {
    const settled = [...pending].filter(([, alias]) => isSettled(alias));
    const next = settled.find(([, { kind }]) => kind === 'ours') ?? settled[0];
    if (!next) break;
    const [column, alias] = next;
    const [path] = open(alias);
    const given = alias.means.filter((other) => other !== path).map(keyOf);
    const reason = given.length ? `, since the table has ${given.join(' and ')}` : '';
    context.warnings.push(
      `${context.name}: ${quote(column.heading.text)} was read as ${keyOf(path)}${reason}.`,
    );
    assigned.set(path, column);
    pending.delete(column);
  }
  for (const [column, alias] of pending) {
    const heading = quote(column.heading.text);
    if (open(alias).length && (alias.kind !== 'rare' || named > 0 || symbols > 2)) {
      const advice = `name the column ${either(open(alias))} if it is that, or else remove it`;
      refuseHeading(column, `the heading ${heading} is ambiguous; ${advice}`, context);
    } else if (alias.kind === 'ours') {
      const rival = assigned.get(alias.means[0])!.heading.text;
      const hint = alias.means[0] === SIGMA ? '. A plain volatility is not sigma: its square is v0' : '';
      refuseHeading(
        column,
        `${quote(rival)} and ${heading} may both give ${alias.means[0]}; keep one${hint}`,
        context,
      );
    }
  }
}

/** Schoutens writes σ₀² for v0, η for theta and θ for sigma. By its headings alone, η would pass for sigma. */
function checkNotation(assigned: Assigned, context: TableContext): void {
  const [sigma, v0] = [SIGMA, V0].map((path) => fold(assigned.get(path)?.heading.text ?? ''));
  if (!/^(eta|η)$/.test(sigma) || !/^(sigma|σ)/.test(v0)) return;
  const cause =
    'beside σ₀², eta may be the long-run variance and theta its volatility; name those theta and sigma';
  refuseHeading(assigned.get(SIGMA)!, cause, context);
}

/** Refuses numbers that may be meant for a parameter: without them it would run on its default. */
function checkLeftOut(column: Column, assigned: Assigned, context: TableContext): void {
  const { text } = column.heading;
  if (!text) {
    const number = column.cells.find(isNumber)!;
    const commas = context.separator === ',' && column.cells.every((cell) => /^-?[\d.]*%?$/.test(cell.text));
    const advice = commas
      ? '; if a number in this row has a comma in it, separate the cells by semicolons'
      : '';
    refuse(`${context.name}, line ${number.line}`, `${quote(number.text)} has no heading${advice}`);
  }
  if (aliasOf(text) || squareOf(text)) return;
  if (isVolatility(text)) {
    if ([V0, THETA, SIGMA].every((path) => assigned.has(path))) return;
    refuseHeading(
      column,
      `the heading ${quote(text)} is ambiguous: ${MEANINGS}. A volatility of 20% is a variance of 0.04`,
      context,
    );
  }
  // A column of strikes describes one contract on each asset, which a basket is not.
  if (fold(text) === 'strike') {
    refuseHeading(
      column,
      `claim.strike is not set asset by asset; remove ${quote(text)} from the table`,
      context,
    );
  }
  const suspects = commonFieldOf(text) ? [] : suspectsOf(text).filter((path) => !assigned.has(path));
  if (!suspects.length) return;
  refuseHeading(
    column,
    `the heading ${quote(text)} is unknown; did you mean ${either(suspects)}? If not, remove the column`,
    context,
  );
}

function reportLeftOut(columns: Column[], { name, warnings }: TableContext): void {
  const titles: string[] = [];
  for (const { heading, cells } of columns) {
    const field = commonFieldOf(heading.text);
    const title = heading.text || cells.find(isText)?.text;
    if (field)
      warnings.push(
        `${name}: ${quote(heading.text)} was left out. If it is ${field}, set that for all assets at once.`,
      );
    else if (title) titles.push(quote(title));
  }
  if (!titles.length) return;
  const more = titles.length > MOST_NAMED ? ` and ${titles.length - MOST_NAMED} more` : '';
  const subject = `${titles.slice(0, MOST_NAMED).join(', ')}${more}`;
  warnings.push(
    titles.length === 1
      ? `${name}: the column ${subject} gives no parameter, and was left out.`
      : `${name}: the columns ${subject} give no parameter, and were left out.`,
  );
}

/** Outside the Heston model, σ is the volatility of the price. */
function warnOfPlainSigma(assigned: Assigned, { name, warnings }: TableContext): void {
  const heading = assigned.get(SIGMA)?.heading.text ?? '';
  if (!/^(sigma|σ)(?!\p{L})/u.test(fold(heading)) || [KAPPA, THETA, V0].some((path) => assigned.has(path)))
    return;
  warnings.push(
    `${name}: ${quote(heading)} was read as the volatility of variance. ` +
      'If it is the volatility of the price, give its square as v0 and theta instead.',
  );
}

export function columnsByPath(columns: Column[], context: TableContext): Assigned {
  const assigned: Assigned = new Map();
  const unknown = assignNamed(columns, assigned, context);
  const labels = unknown.find(({ cells }) => cells.every(isText));
  if (labels && !assigned.has(NAMES) && columns.indexOf(labels) < 2) assigned.set(NAMES, labels);
  const numeric = unknown.filter(({ cells }) => cells.some(isNumber));
  assignRoots(numeric, assigned, context);
  assignAliases(numeric, assigned, context);
  checkNotation(assigned, context);
  const used = new Set(assigned.values());
  for (const column of numeric) if (!used.has(column)) checkLeftOut(column, assigned, context);
  reportLeftOut(
    unknown.filter((column) => !used.has(column)),
    context,
  );
  warnOfPlainSigma(assigned, context);
  return assigned;
}
