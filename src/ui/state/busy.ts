import { useLayoutEffect } from 'react';
import { create } from 'zustand';

const useJobs = create(() => ({ count: 0 }));

const add = (more: number): void => useJobs.setState(({ count }) => ({ count: count + more }));

/** Tells the page, while `busy`, that something on it is still being computed. */
export function useBusy(busy: boolean): void {
  useLayoutEffect(() => {
    if (!busy) return;
    add(1);
    return () => add(-1);
  }, [busy]);
}

export function useIsAnyBusy(): boolean {
  return useJobs(({ count }) => count > 0);
}
