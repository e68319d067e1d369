import { useEffect, useState } from 'react';
import { useBusy } from './state/busy.ts';

export type Task<T> = (signal: AbortSignal) => Promise<T> | AsyncIterable<T>;

export interface TaskState<T> {
  /** The newest result, which outlives its task until the next one has any. */
  value?: T;
  /** `value` is from an earlier task. */
  outdated: boolean;
  pending: boolean;
  error?: Error;
}

interface Outcome<T> {
  latest?: { task: Task<T>; value: T };
  ended?: { task: Task<T>; error?: Error };
}

/** Runs `task`, which must come from `useMemo` or `useCallback`, and cancels it when it is replaced. */
export function useTask<T>(task: Task<T> | undefined): TaskState<T> {
  const [{ latest, ended }, setOutcome] = useState<Outcome<T>>({});
  useEffect(() => {
    if (!task) return;
    const controller = new AbortController();
    const report = (news: Outcome<T>): void => {
      if (!controller.signal.aborted) setOutcome((outcome) => ({ ...outcome, ...news }));
    };
    const follow = async (): Promise<void> => {
      const work = task(controller.signal);
      for await (const value of work instanceof Promise ? [work] : work) report({ latest: { task, value } });
    };
    follow().then(
      () => report({ ended: { task } }),
      (error: Error) => report({ ended: { task, error } }),
    );
    return () => controller.abort();
  }, [task]);
  const over = ended !== undefined && ended.task === task;
  const pending = task !== undefined && !over;
  useBusy(pending);
  return {
    value: latest?.value,
    outdated: latest !== undefined && latest.task !== task,
    pending,
    error: over ? ended.error : undefined,
  };
}
