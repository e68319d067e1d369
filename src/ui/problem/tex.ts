/** An experiment's numbers in TeX. No text of the user's passes through here. */
import { getParameter, parameterAt } from '../../experiment/parameters.ts';
import type { Experiment, PerAsset } from '../../experiment/types.ts';

export const tex = String.raw;

/** Longer lists and larger matrices end in dots. */
export const MOST_SHOWN = 6;

/** Sans-serif, by which the style sheet knows a setting from the model's own constants. */
export function numberTex(value: number, digits = 6): string {
  const [mantissa, exponent] = String(Number(value.toPrecision(digits))).split('e');
  return tex`\mathsf{${mantissa}${exponent ? tex`\cdot 10^{${Number(exponent)}}` : ''}}`;
}

/** The number that all assets share, if they do. */
export function commonValue(value: PerAsset): number | undefined {
  const [first, ...rest] = [value].flat();
  return rest.every((other) => other === first) ? first : undefined;
}

export function listTex(values: number[]): string {
  const shown = values.slice(0, MOST_SHOWN).map((value) => numberTex(value));
  return `(${[...shown, ...(values.length > MOST_SHOWN ? [tex`\dots`] : [])].join(tex`,\ `)})`;
}

export function matrixTex(size: number, entry: (row: number, column: number) => number): string {
  const shown = Array.from({ length: Math.min(size, MOST_SHOWN) }, (_, at) => at);
  const rows = shown.map((i) => shown.map((j) => numberTex(entry(i, j), 3)));
  const dotted = [
    ...rows.map((row) => [...row, tex`\cdots`]),
    [...shown.map(() => tex`\vdots`), tex`\ddots`],
  ];
  const body = (size > MOST_SHOWN ? dotted : rows).map((row) => row.join(' & ')).join(tex` \\ `);
  return tex`\begin{pmatrix} ${body} \end{pmatrix}`;
}

/** Writes the settings into equations, and remembers those that differ by asset and so need a line of their own. */
export class Settings {
  private readonly lists = new Set<string>();

  constructor(private readonly experiment: Experiment) {}

  private valueAt(path: string): PerAsset {
    return getParameter(this.experiment, path) as PerAsset;
  }

  isZero(path: string): boolean {
    return commonValue(this.valueAt(path)) === 0;
  }

  /** The number over its control's symbol, or that symbol with the asset's index. */
  term(path: string, index = 'i'): string {
    const symbol = parameterAt(path).symbol!;
    const value = commonValue(this.valueAt(path));
    if (value === undefined) {
      this.lists.add(this.equation(path));
      return `${symbol}_${index}`;
    }
    const number = numberTex(value);
    return tex`\underset{${symbol}}{${value < 0 || number.includes('cdot') ? `(${number})` : number}}`;
  }

  /** "κ = 0.5", or "κ = (1, 2)". */
  equation(path: string): string {
    const value = this.valueAt(path);
    const common = commonValue(value);
    return `${parameterAt(path).symbol} = ${common === undefined ? listTex(value as number[]) : numberTex(common)}`;
  }

  /** The lists that terms have referred to since the last call. */
  takeLists(): string[] {
    const lists = [...this.lists];
    this.lists.clear();
    return lists;
  }
}
