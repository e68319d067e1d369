import { useMemo, useState, type ReactNode } from 'react';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { BandProfile, ShareProfile, Unlearned } from '../../../study/analysis/types.ts';
import { sideLane } from '../../../worker/view-lanes.ts';
import type { ProfileJob } from '../../../worker/views.worker.ts';
import { Chart } from '../../chart/Chart.tsx';
import { asStale, olderSettings, type ChartSpec } from '../../chart/spec.ts';
import { StepControl } from '../../components/StepControl.tsx';
import { useCued } from '../../components/useCues.ts';
import { useIsOffSlide } from '../../components/useHighlight.ts';
import { useFollowed } from '../../follower.ts';
import { assetWithin } from '../../names.ts';
import { useLab } from '../../state/store.ts';
import { TimeSlider } from '../TimeSlider.tsx';
import { useAnalysis, type Analysis } from '../useAnalysis.ts';
import { bandSpec, profileSpec } from './specs.ts';

type AnyProfile = Unlearned<ShareProfile> | Unlearned<BandProfile>;

const stepAt = (fraction: number, steps: number): number => Math.min(Math.round(fraction * steps), steps - 1);

function jobOf(experiment: Experiment, fraction: number, asset: number): ProfileJob {
  return {
    experiment,
    step: stepAt(fraction, experiment.solver.steps),
    asset: assetWithin(experiment, asset),
    ofBand: experiment.solver.method === 'direct' && paysCosts(experiment),
  };
}

function profileAt(fraction: number, chosen: number): Analysis<ShareProfile | BandProfile> {
  return {
    key: `profile ${fraction} ${chosen}`,
    compute(run, signal) {
      const { step, asset, ofBand } = jobOf(run.result.experiment, fraction, chosen);
      return sideLane.call(ofBand ? 'band' : 'profile', { run, step, asset }, signal);
    },
  };
}

const exactProfile = (job: ProfileJob, signal: AbortSignal): Promise<AnyProfile> =>
  sideLane.call('exactProfile', job, signal);

function specOf(experiment: Experiment, profile?: AnyProfile): ChartSpec {
  return profile && 'delta' in profile ? bandSpec(experiment, profile) : profileSpec(experiment, profile);
}

export function Profile(): ReactNode {
  const present = useLab((state) => state.experiment);
  const valid = useLab((state) => state.problems.length === 0);
  const asset = useLab((state) => state.asset);
  const hidden = useIsOffSlide('profile');
  // As a share of the maturity, so that it outlives a change of the steps.
  const [fraction, setFraction] = useCued('time', 0.5);
  const [asked, setAsked] = useState(fraction);
  const { value, experiment, stale, pending, empty } = useAnalysis(
    useMemo(() => (hidden ? undefined : profileAt(asked, asset)), [hidden, asked, asset]),
  );
  // Cancelling at every tick of a drag would show nothing, so each curve is finished first.
  if (!pending && asked !== fraction) setAsked(fraction);

  // Until the solver has caught up, the curves that need no training follow the controls.
  const follows = stale && valid && !hidden;
  const followed = useFollowed(
    useMemo(
      () => (follows ? jobOf(present, fraction, asset) : undefined),
      [follows, present, fraction, asset],
    ),
    exactProfile,
  );
  const exact = followed.lagging ? undefined : followed.value;

  const spec = useMemo(() => {
    const own = { ...specOf(experiment, value), empty };
    if (!stale) return own;
    const older = { ...asStale(own), about: { others: olderSettings(experiment) } };
    if (!exact || exact.asset !== value?.asset) return older;
    const learned = older.series.filter(({ meaning }) => meaning === 'shares');
    return { ...older, series: [...learned, ...specOf(experiment, exact).series] };
  }, [experiment, value, empty, stale, exact]);
  const timed = exact ? present : experiment;
  const { steps } = timed.solver;
  return (
    <Chart spec={spec}>
      <StepControl id="time">
        <TimeSlider
          experiment={timed}
          step={stepAt(fraction, steps)}
          lastStep={steps - 1}
          onChange={(step) => setFraction(step / steps)}
        />
      </StepControl>
    </Chart>
  );
}
