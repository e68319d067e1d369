import { useMemo, useState } from 'react';
import type { ChartSpec } from '../chart/spec.ts';
import { noCues, type Cues } from '../state/cues.ts';
import { isSlide, useLab } from '../state/store.ts';

/** State of a view that each step of a lesson sets anew, and that the user can then change. */
export function useCued<K extends keyof Cues>(
  name: K,
  usual: NonNullable<Cues[K]>,
): [NonNullable<Cues[K]>, (value: NonNullable<Cues[K]>) => void] {
  const cues = useLab((state) => state.cues);
  const [chosen, choose] = useState<{ under: Cues; value: NonNullable<Cues[K]> }>();
  return [
    chosen?.under === cues ? chosen.value : (cues[name] ?? usual),
    (value) => choose({ under: cues, value }),
  ];
}

export function useSlideCues(): Cues {
  return useLab((state) => (isSlide(state) ? state.cues : noCues));
}

/** The chart within the axis ranges that the slide gives it, if any. */
export function useFramed(spec: ChartSpec): ChartSpec {
  const frame = useSlideCues().frames?.[spec.id];
  return useMemo(() => {
    if (!frame) return spec;
    const [x, y] = (['x', 'y'] as const).map((axis) => ({
      ...spec[axis],
      range: frame[axis] ?? spec[axis].range,
    }));
    return { ...spec, x, y };
  }, [spec, frame]);
}
