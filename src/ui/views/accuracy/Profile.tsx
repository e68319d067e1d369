import { useMemo, useState, type ReactNode } from 'react';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { BandProfile, ShareProfile } from '../../../study/analysis/types.ts';
import { sideLane } from '../../../worker/view-lanes.ts';
import { Chart } from '../../chart/Chart.tsx';
import { assetWithin } from '../../names.ts';
import { useLab } from '../../state/store.ts';
import { TimeSlider } from '../TimeSlider.tsx';
import { useAnalysis, type Analysis } from '../useAnalysis.ts';
import { bandSpec, profileSpec } from './specs.ts';

const stepAt = (fraction: number, steps: number): number => Math.min(Math.round(fraction * steps), steps - 1);

function profileAt(fraction: number, asset: number): Analysis<ShareProfile | BandProfile> {
  return {
    key: `profile ${fraction} ${asset}`,
    compute(run, signal) {
      const { experiment } = run.result;
      const step = stepAt(fraction, experiment.solver.steps);
      const hasBand = experiment.solver.method === 'direct' && paysCosts(experiment);
      return sideLane.call(
        hasBand ? 'band' : 'profile',
        { run, step, asset: assetWithin(experiment, asset) },
        signal,
      );
    },
  };
}

export function Profile(): ReactNode {
  const asset = useLab((state) => state.asset);
  // As a share of the maturity, so that it outlives a change of the steps.
  const [fraction, setFraction] = useState(0.5);
  const [asked, setAsked] = useState(fraction);
  const { value, experiment, stale, pending, empty } = useAnalysis(
    useMemo(() => profileAt(asked, asset), [asked, asset]),
  );
  // Cancelling at every tick of a drag would show nothing, so each curve is finished first.
  if (!pending && asked !== fraction) setAsked(fraction);

  const spec = useMemo(
    () => ({
      ...(value && 'delta' in value ? bandSpec(experiment, value) : profileSpec(experiment, value)),
      empty,
    }),
    [experiment, value, empty],
  );
  const { steps } = experiment.solver;
  return (
    <Chart spec={spec} stale={stale}>
      <TimeSlider
        experiment={experiment}
        step={stepAt(fraction, steps)}
        lastStep={steps - 1}
        onChange={(step) => setFraction(step / steps)}
      />
    </Chart>
  );
}
