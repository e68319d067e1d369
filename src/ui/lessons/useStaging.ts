/** What an open step does to the page, on its slide and in the full lab alike. */
import { useEffect, useEffectEvent, useLayoutEffect, useState, type RefObject } from 'react';
import { resolveExperiment } from '../../experiment/resolve.ts';
import { assumptionWarnings } from '../../experiment/warnings.ts';
import { isShortcut, turnOf } from '../shell/key-press.ts';
import { useIsAnyBusy } from '../state/busy.ts';
import { noCues } from '../state/cues.ts';
import { useAwaitsSlowOnes } from '../state/references.ts';
import { useLab } from '../state/store.ts';
import { isActive, REST_MS } from '../state/training.ts';
import type { Step } from './lesson.ts';
import { stepBy, toggleFullLab, type Place } from './navigation.ts';

export function usePointing({ highlight, cues, experiment }: Step): void {
  useLayoutEffect(() => {
    const assumed = assumptionWarnings(resolveExperiment(experiment));
    useLab.setState({ highlighted: highlight, cues: { ...cues, assumed } });
    return () => useLab.setState({ highlighted: [], cues: noCues });
  }, [highlight, cues, experiment]);
}

/** Going forward unfolds a question's answer first, since a clicker has no other button for it. */
export function useLessonKeys(place: Place, answer: RefObject<HTMLDetailsElement | null>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent, clicked: EventTarget | null) => {
    const turn = turnOf(event, clicked);
    if (!turn && !(event.key.toLowerCase() === 'l' && isShortcut(event))) return;
    event.preventDefault();
    if (event.repeat) return;
    if (!turn) toggleFullLab(place);
    else if (turn > 0 && answer.current?.open === false) answer.current.toggleAttribute('open');
    else stepBy(turn);
  });
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    let clicked: EventTarget | null = null;
    document.addEventListener('pointerdown', ({ target }) => (clicked = target), { signal });
    document.addEventListener('focusout', ({ target }) => target === clicked && (clicked = null), { signal });
    document.addEventListener('keydown', (event) => onKeyDown(event, clicked), { signal });
    return () => listening.abort();
  }, []);
}

/** Whether something that the step shows is still on its way. */
export function useIsWorking(): boolean {
  const training = useLab(({ starting, checking, run }) => starting || checking || isActive(run.status));
  const referencing = useAwaitsSlowOnes();
  return useIsAnyBusy() || training || referencing;
}

/** Prepares `next` while nothing else is computed, and says whether that is done. */
export function useAhead(next: Step | undefined): boolean {
  const [ready, setReady] = useState<Step>();
  // After Stop the user wants the processor back.
  const wanted = useLab(({ run }) => run.status === 'done');
  const idle = !useIsWorking() && wanted;
  useEffect(() => {
    if (!next || !idle) return;
    const controller = new AbortController();
    const timer = setTimeout(() => {
      import('./ahead.ts')
        .then(({ prepare }) => prepare(next, controller.signal))
        .then(() => setReady(next))
        // The step does the work again when it is opened, and shows what goes wrong.
        .catch(() => {});
    }, REST_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [next, idle]);
  return ready === next;
}
