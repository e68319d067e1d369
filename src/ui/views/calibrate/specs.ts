import type { Smile } from '../../../calibration/drawn-fit.ts';
import { plural } from '../../../experiment/errors.ts';
import { evenly } from '../../../formats/collections.ts';
import type { Axis, ChartSpec, Meaning, Series } from '../../chart/spec.ts';

const COLOURS: Meaning[] = ['run-2', 'run-4', 'run-3', 'run-1'];
/** More points than this are drawn as a cloud. */
const MOST_MARKERS = 300;
const FEW_DOTS = 13;

const strike: Axis = { label: 'Strike', symbol: 'K' };
const volatility: Axis = { label: 'Implied volatility', unit: '%', floor: 0 };
const empty = 'Fitting the model…';

const inPoints = (values: Float64Array): Float64Array => values.map((value) => 100 * value);
const markFor = (count: number): Series['mark'] => (count > MOST_MARKERS ? 'cloud' : 'points');

export function expiryName({ maturity }: Smile): string {
  const days = 365 * maturity;
  return days < 1000 ? plural(Number(days.toFixed(days < 3 ? 1 : 0)), 'day') : `${maturity.toFixed(1)} years`;
}

/** The market's dots, and the model's line. */
function seriesOf({ quoted, curve }: Smile, names: string[], meanings: Meaning[]): Series[] {
  const mark = markFor(quoted.strike.length);
  return [
    { name: names[0], meaning: meanings[0], mark, x: quoted.strike, y: inPoints(quoted.market) },
    { name: names[1], meaning: meanings[1], x: curve.strike, y: inPoints(curve.model) },
  ];
}

/** A few expiries from the first to the last, each with so few dots that its line shows through. */
export function smilesSpec(smiles: Smile[]): ChartSpec {
  const series = evenly(smiles, COLOURS.length).flatMap((smile, at): Series[] => {
    const name = expiryName(smile);
    const [dots, line] = seriesOf(smile, [`${name}, market`, `${name}, model`], [COLOURS[at], COLOURS[at]]);
    const [x, y] = [dots.x, dots.y].map((values) => evenly(Array.from(values), FEW_DOTS));
    return [
      { ...line, legend: name },
      { ...dots, x, y, mark: 'points', legend: false },
    ];
  });
  return {
    id: 'calibrate-smiles',
    title: 'The smiles',
    lookFor: 'Dots are the market, lines the model. Black–Scholes would give one flat line for all.',
    x: strike,
    y: volatility,
    series,
    empty,
  };
}

export function expirySpec(smile: Smile | undefined): ChartSpec {
  return {
    id: 'calibrate-expiry',
    title: smile ? `The smile at ${expiryName(smile)}` : 'One expiry',
    lookFor: 'Every quote of this expiry. The same five parameters serve all expiries.',
    x: strike,
    y: volatility,
    series: smile ? seriesOf(smile, ['Market', 'Model'], ['spot', 'price']) : [],
    rules: smile && [{ axis: 'x', at: smile.forward, label: 'Forward' }],
    empty,
  };
}

function residualsOf(smiles: Smile[], name: string, meaning: Meaning): Series {
  const x = smiles.flatMap(({ quoted, forward, deviation }) =>
    Array.from(quoted.strike, (at) => Math.log(at / forward) / deviation),
  );
  const y = smiles.flatMap(({ quoted }) =>
    Array.from(quoted.model, (model, at) => 100 * (model - quoted.market[at])),
  );
  return { name, meaning, x, y, mark: markFor(x.length) };
}

export function residualsSpec(smiles: Smile[], chosen: Smile | undefined): ChartSpec {
  const others = smiles.filter((smile) => smile !== chosen);
  return {
    id: 'calibrate-residuals',
    title: 'What the model misses',
    lookFor: 'Noise scatters around zero. A pattern is something that the model lacks, such as jumps.',
    x: { label: 'Strike', unit: 'deviations from the forward' },
    y: { label: 'Model − market', unit: 'points', include: [-0.1, 0.1] },
    series: chosen
      ? [
          { ...residualsOf(others, 'Other expiries', 'unhedged'), faint: true },
          residualsOf([chosen], expiryName(chosen), 'error'),
        ]
      : [],
    empty,
  };
}
