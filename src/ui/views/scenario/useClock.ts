import { useEffect, useEffectEvent, useState } from 'react';
import { useCued } from '../../components/useCues.ts';

const PLAY_MS = 10_000;
const MOST_FRAMES = 50;

interface Clock {
  step: number;
  playing: boolean;
  seek: (step: number) => void;
  togglePlay: () => void;
}

/** It stands at the share `start` of the maturity, unless a lesson puts it elsewhere. */
export function useClock(steps: number, start: number): Clock {
  // As a share of the maturity, so that it outlives a change of the steps.
  const [fraction, setFraction] = useCued('time', start);
  const [playing, setPlaying] = useState(false);
  const step = Math.round(fraction * steps);
  const stride = Math.ceil(steps / MOST_FRAMES);

  const advance = useEffectEvent(() => {
    setFraction(Math.min((step + stride) / steps, 1));
    setPlaying(step + stride < steps);
  });
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(advance, Math.min((PLAY_MS * stride) / steps, 600));
    return () => clearInterval(timer);
  }, [playing, stride, steps]);

  return {
    step,
    playing,
    seek(to) {
      setPlaying(false);
      setFraction(to / steps);
    },
    togglePlay() {
      if (step === steps) setFraction(0);
      setPlaying(!playing);
    },
  };
}
