import type { ReactNode } from 'react';
import { parameters } from '../../experiment/parameters.ts';
import { relevantParameters } from '../../experiment/relevance.ts';
import { groups, isHidden, PRESETS } from '../controls/visibility.ts';
import { useLab } from '../state/store.ts';

function change(show: string[], hide: string[]): void {
  useLab.setState(({ hidden }) => ({ hidden: [...hidden.filter((name) => !show.includes(name)), ...hide] }));
}

function Tick({
  label,
  shown,
  onToggle,
}: {
  label: ReactNode;
  shown: boolean;
  onToggle: () => void;
}): ReactNode {
  return (
    <label>
      <input type="checkbox" checked={shown} onChange={onToggle} />
      {label}
    </label>
  );
}

function GroupTicks({ name, label }: (typeof groups)[number]): ReactNode {
  const hidden = useLab((state) => state.hidden);
  const relevant = relevantParameters(useLab((state) => state.experiment));
  const members = parameters.filter(({ group }) => group === name);
  const paths = members.map(({ path }) => path);
  const whole = hidden.includes(name);

  function toggle(path: string): void {
    const others = paths.filter((other) => other !== path);
    if (whole) change([name], others);
    else if (hidden.includes(path)) change([path], []);
    else change([], [path]);
  }

  return (
    <div role="group" aria-label={label}>
      <Tick
        label={<b>{label}</b>}
        shown={!whole}
        onToggle={() => change([name, ...paths], whole ? [] : [name])}
      />
      {members
        .filter((parameter) => relevant.includes(parameter))
        .map((parameter) => (
          <Tick
            key={parameter.path}
            label={parameter.label}
            shown={!isHidden(parameter, hidden)}
            onToggle={() => toggle(parameter.path)}
          />
        ))}
    </div>
  );
}

export function HiddenControls(): ReactNode {
  const presets = useLab((state) => !state.hidden.includes(PRESETS));
  return (
    <details className="hidden-controls">
      <summary>Choose the controls to show</summary>
      <Tick
        label={<b>Presets</b>}
        shown={presets}
        onToggle={() => change([PRESETS], presets ? [PRESETS] : [])}
      />
      <div className="ticks">
        {groups.map((group) => (
          <GroupTicks key={group.name} {...group} />
        ))}
      </div>
    </details>
  );
}
