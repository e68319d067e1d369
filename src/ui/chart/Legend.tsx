import type { CSSProperties, ReactNode } from 'react';
import { hoverScenario, markedScenario, pinScenario, useMarked } from './marked.ts';
import { isDotted, legendColourOf, legendOf, scenariosIn, type ChartSpec } from './spec.ts';

function ScenarioButton({ scenario }: { scenario: number }): ReactNode {
  const marked = useMarked((state) => markedScenario(state) === scenario);
  const pinned = useMarked((state) => state.pinned === scenario);
  const name = `Mark scenario ${scenario + 1}`;
  return (
    <button
      type="button"
      className="legend-scenario"
      style={{ '--colour': `var(--scenario-${scenario + 1})` } as CSSProperties}
      title={name}
      aria-label={name}
      aria-pressed={pinned}
      data-marked={marked || undefined}
      onPointerEnter={() => hoverScenario(scenario)}
      onPointerLeave={() => hoverScenario()}
      onClick={() => pinScenario(scenario)}
    >
      {scenario + 1}
    </button>
  );
}

export function Legend({ spec }: { spec: ChartSpec }): ReactNode {
  const entries = [...legendOf(spec)];
  const scenarios = scenariosIn(spec);
  if (entries.length === 0 && scenarios.length === 0) return null;
  return (
    <ul className="legend" aria-label="Legend">
      {scenarios.length > 0 && (
        <li className="legend-scenarios">
          {scenarios.map((scenario) => (
            <ScenarioButton key={scenario} scenario={scenario} />
          ))}
        </li>
      )}
      {entries.map(([text, series]) => (
        <li key={text} data-stale-entry={series.stale || undefined}>
          <span
            className="legend-key"
            data-reference={series.reference || undefined}
            data-points={isDotted(series) || undefined}
            style={{ color: `var(--${legendColourOf(spec, series)})` }}
          />
          {text}
        </li>
      ))}
    </ul>
  );
}
