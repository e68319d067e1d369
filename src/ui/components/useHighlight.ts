import { useEffect, useLayoutEffect, type RefObject } from 'react';
import { isSlide, useLab } from '../state/store.ts';

/**
 * The value for `data-highlighted`. A slide shows what has it, in the order of `--rank`, and hides the rest.
 * The full lab outlines it, and brings the first into view.
 */
export function useHighlight(id: string, element: RefObject<HTMLElement | null>): true | undefined {
  const rank = useLab((state) => state.highlighted.indexOf(id));
  const leadsInLab = useLab((state) => state.highlighted[0] === id && !isSlide(state));
  useLayoutEffect(() => {
    if (rank >= 0) element.current?.style.setProperty('--rank', `${rank}`);
  }, [rank, element]);
  useEffect(() => {
    // In the one-column layout, scrolling would take the lesson itself off the screen.
    const beside = matchMedia('(min-width: 900px)').matches;
    if (leadsInLab && beside) element.current?.scrollIntoView({ block: 'nearest' });
  }, [leadsInLab, element]);
  return rank >= 0 || undefined;
}

/** Whether a slide hides this figure, which then need not be computed. */
export function useIsOffSlide(id: string): boolean {
  return useLab((state) => isSlide(state) && !state.highlighted.includes(id));
}
