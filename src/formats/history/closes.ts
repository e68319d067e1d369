/** Which columns give closing prices: by their headings where those are known, and else by their values. */
import { quote } from '../../experiment/errors.ts';
import { type Bar, barOf, holdsPrices, liesBetween } from './bars.ts';
import { namesVolatility, PRICE_ROLES } from './headings.ts';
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

export const titleOf = ({ heading, at }: Column): string => (heading ? quote(heading) : `column ${at + 1}`);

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
  const isPartOfBar = ['open', 'high', 'low'].includes(column.role!) && !/^[A-Z]+$/.test(column.heading);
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

export function closesOf(columns: Column[]): Close[] {
  // Beside a close, "Vol" is a volume, unless it has decimals and the size of a volatility.
  const isVolatility = ({ heading, values }: Column): boolean =>
    namesVolatility(heading) && values.some((value) => value % 1 > 0) && !values.some((value) => value > 300);
  const priceLike = columns.filter(
    (column) =>
      !['other', 'date'].includes(column.role!) &&
      (column.role !== 'volume' || isVolatility(column)) &&
      holdsPrices(column),
  );
  const unnamed = priceLike.filter(({ role }) => !role || role === 'volume' || role === 'ticker');
  const headed = columns.filter((column) => PRICE_ROLES.includes(column.role!) && countOf(column));
  const bar = barOf(priceLike);
  // "Kurs" or "Price" may head an open as well, where the other headings are unknown.
  const isBetterThanHeadings =
    bar &&
    headed.every(({ role }) => role !== 'close') &&
    !withRole(columns, 'high').length &&
    !headed.includes(bar.close) &&
    headed.every((column) => bar.columns.includes(column));
  if (headed.length && !isBetterThanHeadings) {
    const closes = headedCloses(columns.filter((column) => countOf(column)));
    const [only] = closes;
    if (closes.length === 1 && bar?.adjusted && only.column === bar.close && !bar.adjusted.role) {
      closes[0] = closeOf(
        bar,
        only.name,
        `${titleOf(bar.adjusted)} was taken for the adjusted close, by its values`,
      );
    }
    const rest = unnamed.filter((column) => !bar?.columns.includes(column));
    // Among the tickers of a wide table, one may happen to be a word like NAV.
    const isWide = rest.length > 1 && !bar && columns.every(({ role }) => !role || role === 'price');
    return [...closes, ...rest.map((column) => plainClose(column, !isWide))].sort(
      (a, b) => a.column.at - b.column.at,
    );
  }
  if (!bar || ['open', 'high', 'low'].includes(bar.close.role!))
    return priceLike.map((column) => plainClose(column, false));
  const kind = bar.adjusted ? 'adjusted close' : 'close';
  const remark = `${titleOf(bar.adjusted ?? bar.close)} was taken for the ${kind}, by its values`;
  const rest = priceLike.filter((column) => !bar.columns.includes(column));
  return [closeOf(bar, '', remark), ...rest.map((column) => plainClose(column, true))];
}
