import { useEffect, useMemo } from 'react';
import type { Period } from '../../../backtest/types.ts';
import { isSlide, useLab } from '../../state/store.ts';
import { REST_MS } from '../../state/training.ts';
import { simulateBuiltIn, useHistory } from './source/store.ts';
import { isOutcomeOf, type Job, startBacktest, stopBacktest, useBacktest } from './store.ts';

const WHOLE: Period = {};

/** What the controls ask for. It starts by itself once they have rested, and stops when the view is left. */
export function useJob(): Job | undefined {
  const experiment = useLab((state) =>
    state.checking || state.problems.length ? undefined : state.experiment,
  );
  // A slide's text is about the built-in history, whatever the user has opened.
  const onSlide = useLab(isSlide);
  const assets = experiment?.model.assets;
  useEffect(() => {
    if (onSlide) void simulateBuiltIn();
  }, [onSlide, assets]);
  const history = useHistory(({ history, builtIn }) =>
    !onSlide ? history : builtIn?.names.length === assets ? builtIn : undefined,
  );
  const period = useBacktest((state) => (onSlide ? WHOLE : state.period));
  const job = useMemo(
    () => experiment && history && { experiment, history, period },
    [experiment, history, period],
  );
  useEffect(() => {
    const { outcome } = useBacktest.getState();
    if (!job || isOutcomeOf(job, outcome)) return;
    const timer = setTimeout(() => void startBacktest(job), outcome ? REST_MS : 0);
    return () => {
      clearTimeout(timer);
      stopBacktest();
    };
  }, [job]);
  return job;
}
