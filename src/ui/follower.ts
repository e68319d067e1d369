/** Work that follows a moving hand. Cancelling at every tick of a drag would show nothing, and queueing would trail. */
import { useEffect, useState } from 'react';

/** Once the hand has rested so long, a job for settings that it has left is not worth waiting for. */
const PATIENCE_MS = 250;
/** A result that has been out of date for so long is no longer following. */
const LAG_MS = 600;

/** `report` shows a part of the result early. */
export type Compute<Job, T> = (job: Job, signal: AbortSignal, report: (part: T) => void) => Promise<T>;

export interface Followed<Job, T> {
  /** What the value or the error is of, which may be older than the job last asked for. */
  job?: Job;
  value?: T;
  error?: Error;
  /** More of this job's value is to come. */
  partial?: boolean;
  /** It is old enough to be marked as such. */
  lagging?: boolean;
}

/** One job at a time, each to its end, and then the newest. */
export class Follower<Job, T> {
  private wanted?: Job;
  private running?: { job: Job; controller: AbortController };
  private shown: Followed<Job, T> = {};
  private patience?: ReturnType<typeof setTimeout>;
  private lag?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly compute: Compute<Job, T>,
    private readonly onChange: (followed: Followed<Job, T>) => void,
  ) {}

  /** Jobs are told apart by identity. Undefined cancels. */
  ask(job: Job | undefined): void {
    this.wanted = job;
    clearTimeout(this.patience);
    if (job === undefined) this.hold({});
    else this.watchLag();
    const { running } = this;
    if (!running) return void this.work();
    if (job === undefined) running.controller.abort();
    else if (job !== running.job) this.patience = setTimeout(() => running.controller.abort(), PATIENCE_MS);
  }

  private watchLag(): void {
    if (this.shown.lagging) return;
    this.lag ??= setTimeout(() => this.show({ ...this.shown, lagging: true }), LAG_MS);
  }

  private hold(followed: Followed<Job, T>): void {
    clearTimeout(this.lag);
    this.lag = undefined;
    this.shown = followed;
  }

  private show(followed: Followed<Job, T>): void {
    this.hold(followed);
    if (followed.job !== this.wanted) this.watchLag();
    this.onChange(followed);
  }

  private async work(): Promise<void> {
    const job = this.wanted;
    if (job === undefined) return;
    const { signal } = (this.running = { job, controller: new AbortController() }).controller;
    const report = (value: T): void => {
      if (job === this.wanted && !signal.aborted) this.show({ job, value, partial: true });
    };
    const outcome = await this.compute(job, signal, report).then(
      (value) => ({ value }),
      (error: Error) => ({ error }),
    );
    if (!signal.aborted) this.show({ job, ...outcome });
    this.running = undefined;
    if (signal.aborted || job !== this.wanted) void this.work();
  }
}

/** `job` must come from `useMemo`, and `compute` must not change. */
export function useFollowed<Job, T>(job: Job | undefined, compute: Compute<Job, T>): Followed<Job, T> {
  const [followed, setFollowed] = useState<Followed<Job, T>>({});
  const [follower] = useState(() => new Follower(compute, setFollowed));
  useEffect(() => follower.ask(job), [follower, job]);
  useEffect(() => () => follower.ask(undefined), [follower]);
  if (!job && followed.job) setFollowed({});
  return job ? followed : {};
}
