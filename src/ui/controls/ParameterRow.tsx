import { memo, useRef, type ReactNode } from 'react';
import { defaultOf, effectiveValue, getParameter, isNumeric } from '../../experiment/parameters.ts';
import type { ChoiceParameter, NumericParameter, Parameter } from '../../experiment/parameters.ts';
import { Button } from '../components/Button.tsx';
import { Formula } from '../components/Formula.tsx';
import { NumberField } from '../components/NumberField.tsx';
import { useHighlight } from '../components/useHighlight.ts';
import { withControlNames } from '../control-names.ts';
import { assetName, assetWithin } from '../names.ts';
import { openDialog } from '../shell/dialog-state.ts';
import { useLab, type LabState } from '../state/store.ts';
import { FormulaField } from './claim/FormulaField.tsx';
import { PayoffSelect } from './claim/PayoffSelect.tsx';
import { METHOD, methodsFor } from './combinations.ts';
import { describeProblem, edit, pasteList } from './edits.ts';
import { ParameterSlider } from './ParameterSlider.tsx';
import { pathOf } from './visibility.ts';
import { fieldId, type Wiring } from './wiring.ts';

/** The asset whose entry the row shows, if the parameter is a list. */
function listedAsset(state: LabState, { path, perAsset }: Parameter): number | undefined {
  const value = getParameter(state.input, path);
  if (!perAsset || !Array.isArray(value)) return;
  return Math.min(assetWithin(state.experiment, state.asset), value.length - 1);
}

function shownValue(state: LabState, parameter: Parameter): number | string | undefined {
  const value = getParameter(state.input, parameter.path) ?? defaultOf(state.experiment, parameter.path);
  return Array.isArray(value) ? (value[listedAsset(state, parameter) ?? 0] as number) : (value as string);
}

function problemOf(state: LabState, parameter: Parameter): string | undefined {
  // The formula's field shows its own, at their place.
  if (parameter.kind === 'formula') return;
  const problem = state.problems.find(({ field }) => pathOf(field) === parameter.path);
  return problem && withControlNames(`${problem.field}: ${describeProblem(state.input, problem).cause}`);
}

function NumberControl({ parameter, wiring }: { parameter: NumericParameter; wiring: Wiring }): ReactNode {
  const value = useLab((state) => shownValue(state, parameter));
  const asset = useLab((state) => listedAsset(state, parameter));
  const change = (next: number | string): void => edit(parameter.path, next === '' ? undefined : next, asset);
  return (
    <>
      <ParameterSlider
        parameter={parameter}
        value={typeof value === 'number' ? value : parameter.slider.min}
        onChange={change}
      />
      <NumberField
        {...wiring}
        value={value}
        placeholder="none"
        onCommit={change}
        onCells={parameter.perAsset ? (cells) => pasteList(parameter.path, cells) : undefined}
      />
    </>
  );
}

function ChoiceControl({ parameter, wiring }: { parameter: ChoiceParameter; wiring: Wiring }): ReactNode {
  const input = useLab((state) => state.input);
  const value = effectiveValue(input, parameter.path) as string;
  const open: readonly string[] | undefined = parameter.path === METHOD ? methodsFor(input) : undefined;
  return (
    <select {...wiring} value={value} onChange={({ target }) => edit(parameter.path, target.value)}>
      {parameter.choices.map((choice) => (
        <option key={choice.value} value={choice.value} disabled={open?.includes(choice.value) === false}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

function SwitchControl({ parameter: { path }, wiring }: { parameter: Parameter; wiring: Wiring }): ReactNode {
  const on = useLab((state) => effectiveValue(state.input, path) === true);
  return <input type="checkbox" role="switch" {...wiring} checked={on} onChange={() => edit(path, !on)} />;
}

function TextControl({ parameter, wiring }: { parameter: Parameter; wiring: Wiring }): ReactNode {
  const value = useLab((state) => shownValue(state, parameter) ?? '');
  return (
    <input
      type="text"
      {...wiring}
      value={value}
      onChange={({ target }) => edit(parameter.path, target.value || undefined)}
    />
  );
}

function TableControl({
  parameter: { path, label },
  wiring,
}: {
  parameter: Parameter;
  wiring: Wiring;
}): ReactNode {
  const size = useLab((state) => (getParameter(state.input, path) as unknown[] | undefined)?.length);
  const given = path === 'model.names' ? `${size} given` : `${size} × ${size}`;
  const summary = size ? given : path === 'model.A' ? 'Identity' : 'None';
  return (
    <Button
      icon="table"
      id={wiring.id}
      aria-label={`${label}: ${summary}`}
      onClick={() => openDialog('assets', path)}
    >
      {summary}
    </Button>
  );
}

function Control({ parameter, wiring }: { parameter: Parameter; wiring: Wiring }): ReactNode {
  const isMatrix = useLab(
    (state) => !parameter.perAsset && Array.isArray(getParameter(state.input, parameter.path)),
  );
  if (parameter.kind === 'formula') return <FormulaField wiring={wiring} />;
  if (parameter.kind === 'switch') return <SwitchControl parameter={parameter} wiring={wiring} />;
  if (parameter.kind === 'choice') {
    const List = parameter.path === 'claim.payoff' ? PayoffSelect : ChoiceControl;
    return <List parameter={parameter} wiring={wiring} />;
  }
  if (isNumeric(parameter) && !isMatrix) return <NumberControl parameter={parameter} wiring={wiring} />;
  if (parameter.kind === 'text' && !parameter.perAsset)
    return <TextControl parameter={parameter} wiring={wiring} />;
  return <TableControl parameter={parameter} wiring={wiring} />;
}

export const ParameterRow = memo(function ParameterRow({ parameter }: { parameter: Parameter }): ReactNode {
  const { path, label, symbol, meaning, unit } = parameter;
  const row = useRef<HTMLDivElement>(null);
  const highlighted = useHighlight(path, row);
  const problem = useLab((state) => problemOf(state, parameter));
  const owner = useLab((state) => {
    const asset = isNumeric(parameter) ? listedAsset(state, parameter) : undefined;
    return asset === undefined ? undefined : assetName(state.experiment, asset);
  });
  const id = fieldId(path);
  const wiring = { id, name: path, 'aria-describedby': `${id}-help`, 'aria-invalid': problem !== undefined };
  return (
    <div className="parameter" ref={row} data-parameter={path} data-highlighted={highlighted}>
      <span className="parameter-symbol">{symbol && <Formula tex={symbol} />}</span>
      <span className="parameter-name">
        <label htmlFor={id}>{label}</label>
        {(owner || unit) && (
          <small>
            {owner && <b>{owner} </b>}
            {unit}
          </small>
        )}
      </span>
      <Control parameter={parameter} wiring={wiring} />
      <div className="parameter-help" id={`${id}-help`}>
        {problem && <p className="parameter-problem">{problem}</p>}
        <p className="parameter-meaning">{meaning}</p>
      </div>
    </div>
  );
});
