import { useMemo, type ReactNode } from 'react';
import { presets, type Preset } from '../../experiment/presets.ts';
import { compactExperiment, resolveExperiment } from '../../experiment/resolve.ts';
import type { Experiment, ExperimentInput } from '../../experiment/types.ts';
import { hasCholeskyMarket } from '../../experiment/version.ts';
import { setExperiment } from '../state/settings.ts';
import { useLab } from '../state/store.ts';

const HINT = 'Drag a slider: the exact figures follow at once, and training starts again when it rests.';

const presetGroups = [...new Set(presets.map(({ group }) => group))];

/** How it is solved stays as the user chose. A criterion that a preset names comes and goes with that preset. */
function applied({ experiment }: Preset, present: Experiment): ExperimentInput {
  const { criterion, risk, solver } = compactExperiment(present);
  const isChosen = !experiment.criterion && criterion !== presetOf(present)?.experiment.criterion;
  return {
    ...(isChosen && { criterion, risk }),
    ...experiment,
    solver: { method: solver?.method, engine: solver?.engine, ...experiment.solver },
  };
}

function signature(experiment: Experiment): string {
  const { model, claim, trading } = compactExperiment(experiment);
  return JSON.stringify([model, claim, trading, experiment.solver.steps, hasCholeskyMarket(experiment)]);
}

let signatures: Map<string, Preset> | undefined;

function presetOf(experiment: Experiment): Preset | undefined {
  if (experiment.model.assets > 100) return;
  signatures ??= new Map(presets.map((preset) => [signature(resolveExperiment(preset.experiment)), preset]));
  return signatures.get(signature(experiment));
}

export function Presets(): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const valid = useLab((state) => state.problems.length === 0);
  const current = useMemo(() => (valid ? presetOf(experiment) : undefined), [experiment, valid]);
  const choose = (id: string): void => {
    void setExperiment(
      applied(
        presets.find((preset) => preset.id === id)!,
        experiment,
      ),
    );
  };
  return (
    <>
      <select aria-label="Preset" value={current?.id ?? ''} onChange={({ target }) => choose(target.value)}>
        <option value="" disabled hidden>
          Your own settings
        </option>
        {presetGroups.map((group) => (
          <optgroup key={group} label={group}>
            {presets
              .filter((preset) => preset.group === group)
              .map(({ id, label, description }) => (
                <option key={id} value={id} title={description}>
                  {group === 'The paper' ? `Paper’s market: ${label}` : label}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
      <p className="preset-description">{current?.description ?? HINT}</p>
    </>
  );
}
