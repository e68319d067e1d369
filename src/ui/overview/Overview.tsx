import { useMemo, useState, type ReactNode } from 'react';
import type { ReferenceSource } from '../../study/analysis/types.ts';
import { Chart } from '../chart/Chart.tsx';
import { Segmented } from '../components/Choice.tsx';
import { assetWithin } from '../names.ts';
import { sameExperiment } from '../state/identity.ts';
import { useReferences } from '../state/references.ts';
import { isStale, useLab, type LabState } from '../state/store.ts';
import { isActive } from '../state/training.ts';
import { estimateSpec, lossSpec, scenarioSpecs } from './specs.ts';
import { useReferencePaths } from './useReferencePaths.ts';

const sources = [
  { value: 'exact', label: 'Exact' },
  { value: 'pde', label: 'PDE' },
] as const;

function whyEmpty({ run }: LabState): string {
  if (run.status === 'failed') return 'The run failed, so there is nothing to show.';
  if (run.status === 'done') return 'This run holds no paths for this chart.';
  if (!isActive(run.status)) return 'Press Train to learn the hedge.';
  return run.progress?.phase === 'riccati' ? 'The Riccati equation is learned first.' : 'Starting…';
}

/** The best reference price for the experiment of the run. */
function useTarget(): { name: string; price: number } | undefined {
  const { experiment, trained } = useLab((state) => state.run);
  const { exact, all } = useReferences();
  const [quick, slow] = [exact, all].map(
    (one) => experiment && one && sameExperiment(one.experiment, experiment),
  );
  const kept = trained?.result.reference;
  const exactPrice = kept?.source === 'exact' ? kept.price : quick ? exact?.value?.exact?.price : undefined;
  const price = exactPrice ?? (slow ? all?.value?.monteCarlo?.price : undefined) ?? kept?.price;
  const name = exactPrice === undefined ? 'Monte Carlo' : 'Exact';
  return useMemo(() => (price === undefined ? undefined : { name, price }), [name, price]);
}

export default function Overview(): ReactNode {
  const stale = useLab(isStale);
  const empty = useLab(whyEmpty);
  const failed = useLab((state) => state.run.status === 'failed');
  const curves = useLab((state) => state.run.curves);
  const paths = useLab((state) => state.run.paths);
  // The present experiment where it is the run's, for its newer names.
  const experiment = useLab((state) => (isStale(state) ? state.run.experiment! : state.experiment));
  const asset = useLab((state) => assetWithin(experiment, state.asset));
  const target = useTarget();
  const [source, setSource] = useState<ReferenceSource>('exact');
  const { references, notes } = useReferencePaths(experiment.model.assets === 1 ? source : 'exact');

  const hasChoice = experiment.claim.payoff !== 'formula' || references?.hedge || source !== 'exact';

  const loss = useMemo(() => ({ ...lossSpec(experiment, curves), empty }), [experiment, curves, empty]);
  const estimate = useMemo(
    () => ({ ...estimateSpec(experiment, failed ? {} : curves, target), empty }),
    [experiment, failed, curves, target, empty],
  );
  const scenarios = useMemo(
    () => scenarioSpecs({ experiment, paths, references, asset }).map((spec) => ({ ...spec, empty })),
    [experiment, paths, references, asset, empty],
  );

  return (
    <>
      <div className="chart-grid">
        {[loss, estimate, ...scenarios].map((spec) => (
          <Chart key={spec.id} spec={spec} stale={stale} />
        ))}
      </div>
      <div className="row view-foot">
        {experiment.model.assets === 1 && hasChoice && (
          <>
            <span>Dashed paths</span>
            <Segmented
              label="Source of the dashed paths"
              value={source}
              options={sources}
              onChange={setSource}
            />
          </>
        )}
        <p>All amounts are discounted. {notes.join(' ')}</p>
      </div>
    </>
  );
}
