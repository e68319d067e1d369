import { useMemo, useState } from 'react';
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { ReferenceSource } from '../../study/analysis/types.ts';
import type { Paths } from '../../study/types.ts';
import { markedScenario, useMarked } from '../chart/marked.ts';
import { asStale, olderSettings, type About, type ChartSpec } from '../chart/spec.ts';
import { assetWithin } from '../names.ts';
import { sameExperiment } from '../state/identity.ts';
import { useReferences, type Computed } from '../state/references.ts';
import { isOutdated, isStale, useLab, type LabState } from '../state/store.ts';
import { isActive } from '../state/training.ts';
import { whyNoRun } from '../views/common.ts';
import { estimateSpec, lossSpec } from './learning-specs.ts';
import { haveSameCharts, hedgeSpecs, togetherSpecs, type Scenarios } from './specs.ts';
import { useReferencePaths } from './useReferencePaths.ts';

function whyEmpty(state: LabState): string {
  const { status, progress } = state.run;
  if (!isActive(status)) return whyNoRun(state);
  return progress?.phase === 'riccati' ? 'First it learns what trading can gain.' : 'Starting…';
}

/** What an exported picture says of the solver's curves. */
function useAbout(source: Experiment | undefined): About {
  const older = useLab((state) => (isOutdated(state, source) ? source : undefined));
  const unfinished = useLab(({ run }) => run.experiment === source && run.status !== 'done');
  return useMemo(
    () => ({
      others: olderSettings(older),
      note: source && unfinished ? 'Training had not finished.' : undefined,
    }),
    [source, older, unfinished],
  );
}

/** A frictionless reference prices something else than the run does. */
function priceOf(reference?: { price: number; frictionless?: true } | null): number | undefined {
  return reference?.frictionless ? undefined : reference?.price;
}

/** The exact price follows the controls. Any other reference is that of the run. */
function useTarget(): { name: string; price: number; stale: boolean } | undefined {
  const experiment = useLab(({ run }) => run.experiment);
  const kept = useLab(({ run }) => run.trained?.result.reference);
  const outdated = useLab(isStale);
  const invalid = useLab(({ problems }) => problems.length > 0);
  const { exact, all } = useReferences();
  const ofRun = <T>(one?: Computed<T>): T | undefined =>
    experiment && one && sameExperiment(one.experiment, experiment) ? one.value : undefined;
  const following = outdated && !invalid && !exact?.lagging ? priceOf(exact?.value?.exact) : undefined;
  const exactPrice = following ?? priceOf(kept?.source === 'exact' ? kept : ofRun(exact)?.exact);
  const price = exactPrice ?? priceOf(ofRun(all)?.monteCarlo) ?? priceOf(kept);
  const name = exactPrice === undefined ? 'Monte Carlo' : 'Exact';
  const stale = outdated && following === undefined;
  return useMemo(() => (price === undefined ? undefined : { name, price, stale }), [name, price, stale]);
}

function useLearning(empty: string): ChartSpec[] {
  const stale = useLab(isStale);
  const failed = useLab(({ run }) => run.status === 'failed');
  const curves = useLab(({ run }) => run.curves);
  const experiment = useLab((state) => state.run.experiment ?? state.experiment);
  const about = useAbout(experiment);
  const target = useTarget();
  const loss = useMemo(() => {
    const spec = { ...lossSpec(experiment, curves), empty, about };
    return stale ? asStale(spec) : spec;
  }, [experiment, curves, empty, about, stale]);
  const estimate = useMemo(
    () => ({ ...estimateSpec(experiment, failed ? {} : curves, stale, target), empty, about }),
    [experiment, failed, curves, stale, target, empty, about],
  );
  // Only a quadratic criterion minimises the loss; for the others it is the noise of the estimate.
  return criterionOf(experiment).setting ? [estimate] : [loss, estimate];
}

/** The run's paths. Until a new run has any, those of the one before stay, if they fit its charts. */
function useLearned(): { of?: Experiment; paths?: Paths } {
  const of = useLab(({ run }) => run.experiment);
  const paths = useLab(({ run }) => run.paths);
  const unfinished = useLab(({ run }) => isActive(run.status) || run.status === 'stopped');
  const [last, setLast] = useState<{ of: Experiment; paths: Paths }>();
  if (of && paths) {
    if (paths !== last?.paths) setLast({ of, paths });
    return { of, paths };
  }
  return last && of && unfinished && !sameExperiment(last.of, of) && haveSameCharts(last.of, of) ? last : {};
}

export interface OverviewCharts {
  hedge: ChartSpec[];
  learning: ChartSpec[];
  notes: string[];
  /** The dashed paths can come from the PDE too. */
  hasChoice: boolean;
}

/** All that the overview can draw, with dashed paths from `source` where there is a choice. */
export function useOverview(source: ReferenceSource): OverviewCharts {
  const empty = useLab(whyEmpty);
  const present = useLab((state) => state.experiment);
  const failed = useLab((state) => state.run.status === 'failed' && !isStale(state));
  const hasPde = present.model.assets === 1 && present.solver.method !== 'direct';
  const exact = useReferencePaths(hasPde ? source : 'exact');
  const { of, paths } = useLearned();
  const about = useAbout(of);
  const experiment = of && !haveSameCharts(of, present) ? of : present;
  const asset = useLab((state) => assetWithin(experiment, state.asset));
  const references =
    exact.of && haveSameCharts(exact.of, experiment) && !failed ? exact.references : undefined;
  const stalePaths = useLab((state) => isOutdated(state, of));
  const staleReferences = exact.stale || experiment !== present;
  const scenario = useMarked((state) => (experiment.model.assets > 1 ? (markedScenario(state) ?? 0) : 0));

  const scenarios = useMemo(
    (): Scenarios => ({ experiment, asset, paths, stalePaths, references, staleReferences }),
    [experiment, asset, paths, stalePaths, references, staleReferences],
  );
  const apart = useMemo(
    () => hedgeSpecs(scenarios).map((spec) => ({ ...spec, empty, about })),
    [scenarios, empty, about],
  );
  const together = useMemo(
    () => togetherSpecs(scenarios, scenario).map((spec) => ({ ...spec, empty, about })),
    [scenarios, scenario, empty, about],
  );
  return {
    hedge: [...apart, ...together],
    learning: useLearning(empty),
    notes: exact.notes,
    hasChoice:
      hasPde && (present.claim.payoff !== 'formula' || Boolean(references?.hedge) || source !== 'exact'),
  };
}
