/** A no-trade band: the learned one shaded, and the exact one dashed. */
import type { Band } from '../../study/analysis/types.ts';
import type { Paths } from '../../study/types.ts';
import type { Series } from './spec.ts';

/** Of one asset in one scenario. The last band holds until maturity. */
export function bandAlong(band: Paths['band'], path: number, asset: number): Band | undefined {
  if (!band?.lower[path]) return;
  const edge = (rows: number[][]): number[] => [...rows, rows.at(-1)!].map((row) => row[asset]);
  return { lower: edge(band.lower[path]), upper: edge(band.upper[path]) };
}

export function bandSeries(
  x: number[],
  mark: Series['mark'],
  learned?: Band | null,
  exact?: Band | null,
): Series[] {
  const edges = (
    legend: string,
    { lower, upper }: Band,
    style: Pick<Series, 'meaning'> & Partial<Series>,
  ): Series[] => [
    { name: `${legend}, lower edge`, legend, mark, x, y: lower, ...style },
    { name: `${legend}, upper edge`, legend, mark, x, y: upper, ...style, shaded: !style.reference },
  ];
  return [
    ...(learned ? edges('Band', learned, { meaning: 'shares', faint: true }) : []),
    ...(exact ? edges('Exact band', exact, { meaning: 'reference', reference: true }) : []),
  ];
}
