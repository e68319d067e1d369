import { memo, useState, type ReactNode } from 'react';
import { defaultOf, getParameter, type Parameter } from '../../experiment/parameters.ts';
import { Button } from '../components/Button.tsx';
import { Icon } from '../components/Icon.tsx';
import { openDialog } from '../shell/dialog-state.ts';
import { useLab, type LabState } from '../state/store.ts';
import { ConstantRows } from './ConstantRows.tsx';
import { ImpliedSummary } from './Implied.tsx';
import { ParameterRow } from './ParameterRow.tsx';
import { Presets } from './Presets.tsx';
import { groups, pathOf, PRESETS, shownParameters } from './visibility.ts';

function needsAttention({ problems, highlighted }: LabState, { path }: Parameter): boolean {
  return highlighted.includes(path) || problems.some(({ field }) => pathOf(field) === path);
}

function Group({ name, label, members }: { name: string; label: string; members: Parameter[] }): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  // Costs and swaps stay folded away until one of them is in use.
  const isTrading = name === 'trading';
  const advanced = members.filter((parameter) => isTrading || parameter.advanced);
  const called = useLab((state) => advanced.some((parameter) => needsAttention(state, parameter)));
  const changed = useLab(
    ({ experiment }) =>
      advanced.filter(({ path }) => getParameter(experiment, path) !== defaultOf(experiment, path)).length,
  );
  const inUse = isTrading && changed > 0;
  if ((called || inUse) && !unfolded) setUnfolded(true);
  return (
    <section className="group" aria-labelledby={`group-${name}`}>
      <div className="group-head">
        <h2 id={`group-${name}`}>{label}</h2>
        {name === 'market' && (
          <Button kind="quiet" icon="table" onClick={() => openDialog('assets')}>
            Tables
          </Button>
        )}
        {advanced.length > 0 && !inUse && (
          <button
            className="button fold"
            data-kind="quiet"
            aria-expanded={unfolded}
            aria-label={
              isTrading ? undefined : `Advanced ${name} settings${changed ? `, ${changed} set` : ''}`
            }
            onClick={() => setUnfolded(!unfolded)}
          >
            {isTrading ? 'Costs and swaps' : 'Advanced'}
            {changed > 0 && <span className="count">{changed}</span>}
            <Icon name="right" />
          </button>
        )}
      </div>
      {[...members.filter((parameter) => !advanced.includes(parameter)), ...(unfolded ? advanced : [])].map(
        (parameter) =>
          parameter.kind === 'constants' ? (
            <ConstantRows key={parameter.path} />
          ) : (
            <ParameterRow key={parameter.path} parameter={parameter} />
          ),
      )}
      {name === 'market' && <ImpliedSummary />}
    </section>
  );
}

export const Parameters = memo(function Parameters(): ReactNode {
  const hidden = useLab((state) => state.hidden);
  const input = useLab((state) => state.input);
  const problems = useLab((state) => state.problems);
  const [explained, setExplained] = useState(false);
  const [raised, setRaised] = useState(false);
  const shown = shownParameters({ input, problems, hidden });
  if (shown.length === 0) return null;
  return (
    <aside
      className="parameters"
      aria-label="Parameters"
      data-explained={explained || undefined}
      data-raised={raised || undefined}
    >
      <div className="parameters-head">
        {!hidden.includes(PRESETS) && <Presets />}
        <Button
          kind="quiet"
          icon="info"
          iconOnly
          aria-pressed={explained}
          onClick={() => setExplained(!explained)}
        >
          Explain every parameter
        </Button>
        <Button icon="sliders" data-raise aria-expanded={raised} onClick={() => setRaised(!raised)}>
          Parameters
        </Button>
      </div>
      {groups.map(({ name, label }) => {
        const members = shown.filter(({ group }) => group === name);
        return members.length > 0 && <Group key={name} {...{ name, label, members }} />;
      })}
    </aside>
  );
});
