import { useState, type ReactNode } from 'react';
import type { NumericParameter } from '../../experiment/parameters.ts';
import { Slider } from '../components/Slider.tsx';
import { rangeHolding } from './slider-range.ts';

interface Props {
  parameter: NumericParameter;
  value: number;
  onChange: (value: number) => void;
}

export function ParameterSlider({ parameter, value, onChange: report }: Props): ReactNode {
  // The ends follow a value that comes from elsewhere, and stay still under the hand.
  const [{ latest, anchor }, setHeld] = useState({ latest: value, anchor: value });
  if (!Object.is(value, latest)) setHeld({ latest: value, anchor: value });
  const onChange = (next: number): void => {
    setHeld({ latest: next, anchor });
    report(next);
  };
  const { min, max, step, logarithmic } = rangeHolding(parameter, anchor);
  const shared = { label: `${parameter.label} slider`, 'aria-valuetext': `${value}` };
  if (!logarithmic) return <Slider {...shared} {...{ min, max, step, value, onChange }} />;

  const position = (at: number): number => Math.round(10 * Math.log10(Math.max(at, min)));
  const valueAt = (to: number): number => Number((10 ** (to / 10)).toPrecision(2));
  return (
    <Slider
      {...shared}
      min={position(min)}
      max={position(max)}
      value={position(value)}
      onChange={(to) => onChange(valueAt(to))}
    />
  );
}
