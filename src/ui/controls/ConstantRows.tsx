import { useMemo, useState, type ReactNode } from 'react';
import { constantParameter } from '../../experiment/constants.ts';
import { useLab } from '../state/store.ts';
import { ParameterRow } from './ParameterRow.tsx';

function ConstantRow({ name, value }: { name: string; value: number }): ReactNode {
  // The slider stays still during a drag, and moves only to take in a value from beyond its ends.
  const [typical, setTypical] = useState(value);
  const parameter = useMemo(() => constantParameter(name, typical)!, [name, typical]);
  const isBeyond = value < parameter.slider.min || value > parameter.slider.max;
  if (isBeyond && value !== typical) setTypical(value);
  return <ParameterRow parameter={parameter} />;
}

export function ConstantRows(): ReactNode {
  const constants = useLab(({ input }) => input.claim?.constants);
  return Object.entries(constants ?? {}).map(([name, value]) => (
    <ConstantRow key={name} {...{ name, value }} />
  ));
}
