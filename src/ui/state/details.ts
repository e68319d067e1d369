import { create } from 'zustand';
import { useLab } from './store.ts';

/** Whether the solver's details were asked for. */
export const useDetails = create<{ shown: boolean }>(() => ({ shown: false }));

/** The charts and headline figures that wait for it. */
const DETAILS = ['opportunity', 'cost', 'headline-opportunity'];

/** Tells by its id whether a chart or a figure is on show. A lesson brings out the details that it points at. */
export function useIsShown(): (id: string) => boolean {
  const shown = useDetails((state) => state.shown);
  const highlighted = useLab((state) => state.highlighted);
  return (id) => shown || !DETAILS.includes(id) || highlighted.includes(id);
}
