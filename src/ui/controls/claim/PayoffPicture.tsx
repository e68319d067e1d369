import { memo, useDeferredValue, useMemo, type ReactNode } from 'react';
import type { Experiment } from '../../../experiment/types.ts';
import { formatNumber } from '../../format.ts';
import { sketchOf, type Sketch } from './sketch.ts';

const FRAME = { width: 300, height: 92, left: 52, right: 294, top: 6, bottom: 74 };

interface Scale {
  low: number;
  high: number;
  place: (value: number) => number;
}

function scaleOf(values: number[], from: number, to: number): Scale {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { low, high, place: (value) => from + ((to - from) * (value - low)) / (high - low || 1) };
}

const tick = (value: number): string =>
  Math.abs(value) < 1e6 ? formatNumber(value, 3) : value.toExponential(1).replace('-', '−');

function Drawing({ sketch: { points, against, isCurve } }: { sketch: Sketch }): ReactNode {
  const { width, height, left, right, top, bottom } = FRAME;
  const across = scaleOf(
    points.map(({ x }) => x),
    left + 3,
    right,
  );
  const up = scaleOf([0, ...points.map(({ y }) => y)], bottom, top);
  const places = points.map(({ x, y }) => `${across.place(x).toFixed(1)} ${up.place(y).toFixed(1)}`);
  const label = `The payoff, from ${tick(up.low)} to ${tick(up.high)}, against ${against} at maturity`;
  return (
    <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={label}>
      <path className="axis" d={`M${left} ${top}V${bottom}M${left} ${up.place(0)}H${right}`} />
      {isCurve ? (
        <path className="curve" d={`M${places.join('L')}`} />
      ) : (
        places.map((place, at) => <path key={at} className="dot" d={`M${place}h0`} />)
      )}
      <g textAnchor="end" dominantBaseline="middle">
        {up.high > up.low && (
          <text x={left - 4} y={top}>
            {tick(up.high)}
          </text>
        )}
        <text x={left - 4} y={(top + bottom) / 2}>
          Payoff
        </text>
        <text x={left - 4} y={bottom}>
          {tick(up.low)}
        </text>
      </g>
      <g transform={`translate(0 ${height - 4})`}>
        <text x={left}>{tick(across.low)}</text>
        <text x={(left + right) / 2} textAnchor="middle">
          {against} at maturity
        </text>
        <text x={right} textAnchor="end">
          {tick(across.high)}
        </text>
      </g>
    </svg>
  );
}

interface Props {
  experiment: Experiment;
  description?: string;
}

export const PayoffPicture = memo(function PayoffPicture({ experiment, description }: Props): ReactNode {
  const drawn = useDeferredValue(experiment);
  const sketch = useMemo(() => sketchOf(drawn), [drawn]);
  const reading = sketch?.isCurve ? 'What it pays at each final price.' : 'Each dot is one sketched path.';
  return (
    <figure className="payoff-picture">
      {sketch && sketch.points.length > 0 && <Drawing sketch={sketch} />}
      <figcaption>
        {description} {sketch ? reading : 'With this many assets and fixings there is no picture.'}
        {sketch && sketch.undefinedOn > 0 && (
          <b>
            {' '}
            It pays no finite number on {sketch.undefinedOn} of {sketch.undefinedOn + sketch.points.length}{' '}
            paths.
          </b>
        )}
      </figcaption>
    </figure>
  );
});
