import { create } from 'zustand';
import { useLab } from '../state/store.ts';

interface Marked {
  /** Under the pointer. */
  hovered?: number;
  /** Chosen by a click, a tap or a key, until the next one. */
  pinned?: number;
}

/** The scenario that stands out in every chart. */
export const useMarked = create<Marked>(() => ({}));

export const markedScenario = ({ hovered, pinned }: Marked): number | undefined => hovered ?? pinned;

export function hoverScenario(hovered?: number): void {
  if (useMarked.getState().hovered !== hovered) useMarked.setState({ hovered });
}

/** Pins a scenario, or lets go of it if it is pinned. */
export function pinScenario(scenario?: number): void {
  useMarked.setState(({ pinned }) => ({
    hovered: undefined,
    pinned: pinned === scenario ? undefined : scenario,
  }));
}

// A lesson's next step speaks of all scenarios again.
useLab.subscribe(({ lesson }, before) => lesson === before.lesson || pinScenario());
