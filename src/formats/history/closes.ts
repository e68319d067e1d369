/** Which columns give closing prices: by their headings where those are known, and else by their values. */
import { quote } from '../../experiment/errors.ts';
import { type Bar, barOf, holdsPrices, liesBetween } from './bars.ts';
import { HIGHEST_INDEX, namesVolatility, PRICE_ROLES } from './headings.ts';
import type { Column, Role } from './types.ts';

export interface Close {
  column: Column;
  /** Empty if the column does not name its asset. */
  name: string;
  holdsDividends: boolean;
  isExtra: boolean;
  /** What was assumed. */
  remark?: string;
}

/** Adjusted closes are often rounded in another way than plain ones. */
const ROUNDING = 1e-4;

const BAR_ROLES: readonly Role[] = ['open', 'high', 'low'];

const titleOf = ({ heading, at }: Column): string => (heading ? quote(heading) : `column ${at + 1}`);

const withRole = (columns: Column[], role: Role): Column[] =>
  columns.filter((column) => column.role === role);
const countOf = ({ values }: Column): number => values.filter((value) => value > 0).length;

function closeOf({ close, adjusted }: Partial<Bar>, name: string, remark?: string): Close {
  const differs = (value: number, row: number): boolean =>
    Math.abs(value / close!.values[row] - 1) > ROUNDING;
  const holdsDividends = adjusted !== undefined && (!close || adjusted.values.some(differs));
  return { column: (adjusted ?? close)!, name, holdsDividends, isExtra: false, remark };
}

/** Of one asset's columns. */
function headedClose(columns: Column[], name: string): Close {
  const ranked = PRICE_ROLES.flatMap((role) => withRole(columns, role));
  const longest = Math.max(...ranked.map(countOf));
  const usable = ranked.filter((column) => 2 * countOf(column) >= longest);
  const [adjusted] = withRole(usable, 'adjusted');
  const close = usable.find(({ role }) => role !== 'adjusted');
  const [[low], [high]] = [withRole(columns, 'low'), withRole(columns, 'high')];
  const isAstray = close && low && high && !liesBetween(close, low, high);
  const remark = isAstray
    ? `${titleOf(close)} often lies outside the day’s low and high; check the headings`
    : undefined;
  return closeOf({ close, adjusted }, name, remark);
}

function plainClose(column: Column, isExtra: boolean): Close {
  const isPartOfBar = BAR_ROLES.includes(column.role!) && !/^[A-Z]+$/.test(column.heading);
  return {
    column,
    name: column.heading,
    holdsDividends: false,
    isExtra,
    remark: isPartOfBar ? `${titleOf(column)} was taken for the price, though it is no close` : undefined,
  };
}

function headedCloses(columns: Column[]): Close[] {
  const priced = columns.filter(({ role }) => PRICE_ROLES.includes(role!));
  const isOneAsset = PRICE_ROLES.every((role) => withRole(priced, role).length <= 1);
  const subjects = new Set(priced.map(({ subject }) => subject));
  if (isOneAsset && (subjects.size === 1 || subjects.has('') || withRole(columns, 'high').length)) {
    // "Last Traded Price" beside "Close" names no asset.
    return [headedClose(columns, subjects.size === 1 ? priced[0].subject : '')];
  }
  return [...subjects].flatMap((subject) => {
    const own = columns.filter((column) => column.subject === subject);
    const best = PRICE_ROLES.map((role) => withRole(own, role)).find(({ length }) => length)!;
    return best.length > 1 ? best.map((column) => headedClose([column], subject)) : headedClose(own, subject);
  });
}

/**
 * Where no column is plainly a close, words in the headings belong to the assets' names: "High Yield", "Small Cap",
 * "Total Return". That is so too for a ticker like NAV among others.
 */
function withoutChanceRoles(columns: Column[]): Column[] {
  const has = (role: Role): boolean => withRole(columns, role).length > 0;
  const isBarePrice = ({ role, subject, heading }: Column): boolean =>
    role === 'price' && !subject && !(heading === 'NAV' && columns.filter(({ role }) => !role).length > 1);
  const hasClose = has('adjusted') || has('close') || has('last') || columns.some(isBarePrice);
  if (hasClose || (has('high') && has('low')) || columns.every(({ role }) => role === 'price'))
    return columns;
  const isName = ({ role, subject }: Column): boolean =>
    role === 'price' || (subject !== '' && role !== 'volume');
  return columns.map((column) => (isName(column) ? { ...column, role: undefined } : column));
}

function mayHoldPrices(column: Column): boolean {
  const { role, heading, values } = column;
  if (role === 'other' || role === 'date') return false;
  // "Vol" is a volume, unless it has decimals and the size of a volatility.
  const isVolatility = (): boolean =>
    namesVolatility(heading) &&
    values.some((value) => value % 1 > 0) &&
    !values.some((value) => value > HIGHEST_INDEX);
  return (role !== 'volume' || isVolatility()) && holdsPrices(column);
}

function closeByValues(bar: Bar, name = ''): Close {
  const kind = bar.adjusted ? 'adjusted close' : 'close';
  return closeOf(bar, name, `${titleOf(bar.adjusted ?? bar.close)} was taken for the ${kind}, by its values`);
}

/** Empty if no column is a close, by its heading or as part of a bar. */
function mainCloses(columns: Column[], bar?: Bar): Close[] {
  const headed = columns.filter(({ role }) => PRICE_ROLES.includes(role!));
  // Among unknown headings, "Kurs" or "Price" may be part of the open's.
  const isOutvoted = (column: Column): boolean =>
    column.role === 'price' &&
    column !== bar!.close &&
    bar!.columns.includes(column) &&
    !withRole(columns, 'high').length;
  if (bar && !BAR_ROLES.includes(bar.close.role!) && headed.every(isOutvoted)) return [closeByValues(bar)];
  const closes = headed.length ? headedCloses(columns) : [];
  const hasUnnamedAdjusted =
    bar && closes.length === 1 && closes[0].column === bar.close && bar.adjusted && !bar.adjusted.role;
  return hasUnnamedAdjusted ? [closeByValues(bar, closes[0].name)] : closes;
}

export function closesOf(given: Column[]): Close[] {
  const columns = withoutChanceRoles(given.filter(countOf));
  const candidates = columns.filter(mayHoldPrices);
  const bar = barOf(candidates);
  const closes = mainCloses(columns, bar);
  if (!closes.length) return candidates.map((column) => plainClose(column, false));
  const extras = candidates.filter(
    (column) => !bar?.columns.includes(column) && ![...PRICE_ROLES, ...BAR_ROLES].includes(column.role!),
  );
  return [...closes, ...extras.map((column) => plainClose(column, true))];
}
