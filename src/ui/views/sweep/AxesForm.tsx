import { useState, type ReactNode } from 'react';
import type { SweepAxis } from '../../../experiment/axes.ts';
import { findParameter, isNumeric } from '../../../experiment/parameters.ts';
import type { NumericParameter } from '../../../experiment/parameters.ts';
import { constantParameters, relevantParameters } from '../../../experiment/relevance.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { Button } from '../../components/Button.tsx';
import { Select } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { NumberField } from '../../components/NumberField.tsx';
import { assetName } from '../../names.ts';
import { axisOver, convergenceAxis, partsOf } from './plan.ts';
import { riskQuantityOf } from './quantities.ts';

const ALL_ASSETS = -1;
const MAP_COUNT = 3;

const numberFields = [
  ['from', 'From'],
  ['to', 'To'],
  ['count', 'Points'],
] as const;

function sweepable(experiment: Experiment): NumericParameter[] {
  return relevantParameters(experiment)
    .flatMap((parameter) => (parameter.kind === 'constants' ? constantParameters(experiment) : parameter))
    .filter(isNumeric);
}

interface RowProps {
  label: string;
  experiment: Experiment;
  axis: SweepAxis;
  onChange: (axis: SweepAxis) => void;
  children: ReactNode;
}

function AssetChoice({ experiment, axis, onChange }: Omit<RowProps, 'label' | 'children'>): ReactNode {
  const { path, asset } = partsOf(axis.field);
  const { assets } = experiment.model;
  if (asset === undefined && (assets === 1 || !findParameter(path)?.perAsset)) return null;
  const listed = new Set([...Array(assets).keys(), asset ?? 0]);
  return (
    <Select
      label="of"
      value={asset ?? ALL_ASSETS}
      options={[
        { value: ALL_ASSETS, label: 'All assets' },
        ...[...listed].map((value) => ({ value, label: assetName(experiment, value) })),
      ]}
      onChange={(to) => onChange({ ...axis, field: to === ALL_ASSETS ? path : `${path}[${to}]` })}
    />
  );
}

function AxisRow({ label, children, ...props }: RowProps): ReactNode {
  const { experiment, axis, onChange } = props;
  const [refusal, setRefusal] = useState<string>();
  const { path } = partsOf(axis.field);
  const choices = sweepable(experiment);
  const options = choices.map((parameter) => ({ value: parameter.path, label: parameter.label }));
  // A link may name any field.
  if (!options.some(({ value }) => value === path)) options.push({ value: path, label: path });

  function choose(to: string): void {
    const parameter = choices.find((choice) => choice.path === to);
    if (parameter) onChange(axisOver(parameter, axis.count));
  }

  function enter(key: keyof SweepAxis, name: string, value: number | string): void {
    const whole = key === 'count';
    // Anything else could not be written into a link.
    const valid = typeof value === 'number' && (!whole || (Number.isSafeInteger(value) && value > 0));
    setRefusal(valid ? undefined : `${name}: “${value}” is not a ${whole ? 'positive whole ' : ''}number.`);
    if (valid) onChange({ ...axis, [key]: value });
  }

  return (
    <>
      <div className="row axis-row" role="group" aria-label={label}>
        <Select label={label} value={path} options={options} onChange={choose} />
        <AssetChoice {...props} />
        <div className="row">
          {numberFields.map(([key, name]) => (
            <label key={key} className="field">
              <span className="soft">{name}</span>
              <NumberField value={axis[key]} onCommit={(value) => enter(key, name, value)} />
            </label>
          ))}
        </div>
        {children}
      </div>
      {refusal && <Note tone="danger">{refusal}</Note>}
    </>
  );
}

interface Props {
  experiment: Experiment;
  axes: SweepAxis[];
  onChange: (axes: SweepAxis[], quantity?: string) => void;
}

export function AxesForm({ experiment, axes, onChange }: Props): ReactNode {
  function addAxis(): void {
    const path = partsOf(axes[0].field).path === 'model.sigma' ? 'model.rho' : 'model.sigma';
    onChange([...axes, axisOver(findParameter(path) as NumericParameter, MAP_COUNT)]);
  }
  return axes.map((axis, at) => (
    <AxisRow
      key={at}
      label={at === 0 ? 'Vary' : 'And'}
      experiment={experiment}
      axis={axis}
      onChange={(changed) => onChange(axes.with(at, changed))}
    >
      {at === 0 && (
        <div className="row axis-tools">
          <Button
            kind="quiet"
            icon="table"
            aria-pressed={axes.length > 1}
            onClick={axes.length > 1 ? () => onChange([axis]) : addAxis}
          >
            Heat map
          </Button>
          <Button kind="quiet" onClick={() => onChange([convergenceAxis], riskQuantityOf(experiment))}>
            Convergence study
          </Button>
        </div>
      )}
    </AxisRow>
  ));
}
