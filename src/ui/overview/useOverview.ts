import { useMemo } from 'react';
import { criterionOf } from '../../experiment/criteria.ts';
import type { ReferenceSource } from '../../study/analysis/types.ts';
import { asStale, type ChartSpec } from '../chart/spec.ts';
import { assetWithin } from '../names.ts';
import { sameExperiment } from '../state/identity.ts';
import { useReferences } from '../state/references.ts';
import { isStale, useLab, type LabState } from '../state/store.ts';
import { isActive } from '../state/training.ts';
import { whyNoRun } from '../views/common.ts';
import { estimateSpec, lossSpec, scenarioSpecs } from './specs.ts';
import { useReferencePaths } from './useReferencePaths.ts';

function whyEmpty(state: LabState): string {
  const { status, progress } = state.run;
  if (!isActive(status)) return whyNoRun(state);
  return progress?.phase === 'riccati' ? 'First it learns what trading can gain.' : 'Starting…';
}

/** A frictionless reference prices something else than the run does. */
function priceOf(reference?: { price: number; frictionless?: true } | null): number | undefined {
  return reference?.frictionless ? undefined : reference?.price;
}

/** The best reference price for the experiment of the run. */
function useTarget(): { name: string; price: number } | undefined {
  const { experiment, trained } = useLab((state) => state.run);
  const { exact, all } = useReferences();
  const [quick, slow] = [exact, all].map(
    (one) => experiment && one && sameExperiment(one.experiment, experiment),
  );
  const kept = trained?.result.reference;
  const exactPrice = priceOf(kept?.source === 'exact' ? kept : quick ? exact?.value?.exact : undefined);
  const price = exactPrice ?? priceOf(slow ? all?.value?.monteCarlo : undefined) ?? priceOf(kept);
  const name = exactPrice === undefined ? 'Monte Carlo' : 'Exact';
  return useMemo(() => (price === undefined ? undefined : { name, price }), [name, price]);
}

export interface OverviewCharts {
  hedge: ChartSpec[];
  learning: ChartSpec[];
  notes: string[];
  /** The dashed paths can come from the PDE too. */
  hasChoice: boolean;
}

export function useOverview(source: ReferenceSource): OverviewCharts {
  const stale = useLab(isStale);
  const empty = useLab(whyEmpty);
  const failed = useLab((state) => state.run.status === 'failed');
  const curves = useLab((state) => state.run.curves);
  const paths = useLab((state) => state.run.paths);
  // The present experiment where it is the run's, for its newer names.
  const experiment = useLab((state) => (isStale(state) ? state.run.experiment! : state.experiment));
  const asset = useLab((state) => assetWithin(experiment, state.asset));
  const target = useTarget();
  const hasPde = experiment.model.assets === 1 && experiment.solver.method !== 'direct';
  const { references, notes } = useReferencePaths(hasPde ? source : 'exact');

  const hasChoice =
    hasPde && (experiment.claim.payoff !== 'formula' || references?.hedge || source !== 'exact');

  const loss = useMemo(() => ({ ...lossSpec(experiment, curves), empty }), [experiment, curves, empty]);
  const estimate = useMemo(
    () => ({ ...estimateSpec(experiment, failed ? {} : curves, target), empty }),
    [experiment, failed, curves, target, empty],
  );
  const scenarios = useMemo(
    () => scenarioSpecs({ experiment, paths, references, asset }).map((spec) => ({ ...spec, empty })),
    [experiment, paths, references, asset, empty],
  );

  const marked = (specs: ChartSpec[]): ChartSpec[] => (stale ? specs.map(asStale) : specs);
  // Only a quadratic criterion minimises the loss; for the others it is the noise of the estimate.
  const learning = [...(criterionOf(experiment).setting ? [] : [loss]), estimate];
  return { hedge: marked(scenarios), learning: marked(learning), notes, hasChoice: Boolean(hasChoice) };
}
