import { useEffect, useRef, useState } from 'react';
import { learningLane } from '../../../worker/learning-lanes.ts';
import { loadPlotly } from '../../chart/plotly.ts';
import { experimentKey } from '../../state/identity.ts';
import { useLab } from '../../state/store.ts';
import { REST_MS } from '../../state/training.ts';
import { Player } from './player.ts';

const prefersStillness = (): boolean => matchMedia('(prefers-reduced-motion: reduce)').matches;

/** Charts that cannot be loaded say so themselves. */
const chartsSettled = (): Promise<unknown> => Promise.allSettled([loadPlotly(true)]);

/** A player of the present experiment, for as long as the view is open. Each step of a lesson starts it anew. */
export function usePlayer(): Player {
  const [player] = useState(() => new Player(learningLane, chartsSettled()));
  const key = useLab((state) => experimentKey(state.experiment));
  const cues = useLab((state) => state.cues);
  const asset = useLab((state) => state.asset);
  const loadedUnder = useRef<typeof cues>(undefined);

  useEffect(() => () => player.close(), [player]);
  useEffect(() => {
    // The first picture comes at once. A later one may be of a drag, and waits for the controls to rest.
    const isNewStep = loadedUnder.current !== cues;
    loadedUnder.current = cues;
    player.load(useLab.getState().experiment, isNewStep ? 0 : REST_MS);
    if (isNewStep) player.cue((cues.playing ?? true) && !prefersStillness());
  }, [player, key, cues]);
  useEffect(() => player.showAsset(asset), [player, asset]);
  return player;
}
