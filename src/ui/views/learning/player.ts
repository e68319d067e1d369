/** Plays one training: asks the worker for frames, at a pace or one at a time. */
import { createStore } from 'zustand';
import type { Experiment } from '../../../experiment/types.ts';
import type { Effort, Frame, Surface, Wait } from '../../../study/learning/types.ts';
import type { Lane } from '../../../worker/lane.ts';
import type { LearningApi } from '../../../worker/learning.worker.ts';
import { SHORT_SECONDS } from '../common.ts';
import { type Pace, strideFrom } from './pace.ts';

export interface Shown {
  experiment: Experiment;
  frame: Frame;
  /** The first surface of this experiment and asset. The later ones differ from it only in their shares. */
  backdrop: Surface;
}

export interface PlayerState {
  /** The newest frame, which stays until the next one comes. */
  shown?: Shown;
  /** It outlasts the last iteration, so that new settings play too. */
  playing: boolean;
  pace: Pace;
  /** A frame is on its way that is not merely the next one: the first, or the last. */
  busy: boolean;
  wait?: Wait;
  /** The estimate for a training that is too long to start by itself, while it waits to be asked for. */
  longSeconds?: number;
  failure?: string;
}

/** One training from its start. */
interface Take {
  id: number;
  experiment: Experiment;
  effort?: Effort;
  /** The user has asked for it, however long it is. */
  wanted: boolean;
  /** The iteration to show, and that which is shown. */
  target: number;
  reached?: number;
}

let takes = 0;

export class Player {
  readonly store = createStore<PlayerState>(() => ({ playing: false, pace: 'normal', busy: false }));
  private take?: Take;
  private asset = 0;
  /** Of the job in the worker. */
  private work?: AbortController;
  private timer?: ReturnType<typeof setTimeout>;
  /** When the frame that is shown was due. */
  private dueAt = 0;

  /** The first frame waits until the page `canDraw` it, lest the first iterations pass unseen. */
  constructor(
    private readonly lane: Pick<Lane<LearningApi>, 'call' | 'stream'>,
    private readonly canDraw?: Promise<unknown>,
  ) {}

  /** Goes to this experiment's untrained network, once `restMs` have passed. */
  load(experiment: Experiment, restMs = 0, wanted = false): void {
    this.halt();
    this.take = { id: ++takes, experiment, wanted, target: 0 };
    this.store.setState({ busy: true, longSeconds: undefined, failure: undefined });
    this.timer = setTimeout(() => this.proceed(), restMs);
  }

  /** Stops all work, and lets the worker forget the training. */
  close(): void {
    this.halt();
    this.take = undefined;
    this.lane.call('close', undefined).catch(() => {});
  }

  /** Sets whether it plays, but asks for no long work. */
  cue(playing: boolean): void {
    this.store.setState({ playing });
    if (this.take?.reached !== undefined) this.proceed();
  }

  showAsset(asset: number): void {
    this.asset = asset;
    if (this.take?.reached !== undefined) this.proceed();
  }

  setPace(pace: Pace): void {
    this.store.setState({ pace });
    this.proceed();
  }

  play(): void {
    const { take } = this;
    if (!take) return;
    this.store.setState({ playing: true });
    if (this.store.getState().failure || take.reached === take.experiment.solver.iterations)
      return this.restart();
    take.wanted = true;
    this.proceed();
  }

  /** Before the first frame of a long training, it also puts that off. */
  pause(): void {
    const { take } = this;
    this.store.setState({ playing: false });
    if (take && take.reached === undefined && (take.effort?.seconds ?? 0) > SHORT_SECONDS) {
      take.wanted = false;
      this.halt();
    }
    this.proceed();
  }

  /** Pauses, and takes one more iteration. */
  step(): void {
    const { take } = this;
    if (!take) return;
    const { longSeconds } = this.store.getState();
    if (!longSeconds) take.target = Math.min(take.target + 1, take.experiment.solver.iterations);
    take.wanted = true;
    this.store.setState({ playing: false });
    this.proceed();
  }

  restart(): void {
    if (this.take) this.load(this.take.experiment, 0, this.take.wanted);
  }

  private halt(): void {
    clearTimeout(this.timer);
    this.work?.abort();
    this.work = undefined;
    this.store.setState({ busy: false, wait: undefined });
  }

  /** Does whatever is next. A job that is under way comes back here by itself. */
  private proceed(): void {
    const { take } = this;
    const { playing, pace, shown, failure } = this.store.getState();
    clearTimeout(this.timer);
    if (!take || this.work || failure) return;
    const { experiment, effort, target } = take;
    if (!effort) {
      return this.start(async (signal) => {
        take.effort = await this.lane.call('effort', experiment, signal);
      });
    }
    if (effort.seconds > SHORT_SECONDS && !take.wanted)
      return this.store.setState({ busy: false, longSeconds: effort.seconds, shown: undefined });
    if (take.reached !== target || shown?.frame.surface.asset !== this.assetOf(take))
      return this.start((signal) => this.fetchFrame(take, signal));
    if (!playing || target === experiment.solver.iterations) return;
    const { iterations, seconds } = strideFrom(target, pace, effort.iterationSeconds);
    this.timer = setTimeout(
      () => {
        take.target = Math.min(target + iterations, experiment.solver.iterations);
        this.proceed();
      },
      this.dueAt + 1000 * seconds - performance.now(),
    );
  }

  private assetOf({ experiment }: Take): number {
    return Math.min(this.asset, experiment.model.assets - 1);
  }

  private start(job: (signal: AbortSignal) => Promise<void>): void {
    const { signal } = (this.work = new AbortController());
    const end = (news: Partial<PlayerState>): void => {
      if (signal.aborted) return;
      this.work = undefined;
      this.store.setState(news);
      this.proceed();
    };
    job(signal).then(
      () => end({}),
      (error: Error) => end({ failure: error.message, shown: undefined, busy: false, wait: undefined }),
    );
  }

  private async fetchFrame(take: Take, signal: AbortSignal): Promise<void> {
    const { id, experiment, target: iteration } = take;
    const isFirst = take.reached === undefined;
    const busy = isFirst || iteration === experiment.solver.iterations;
    const askedAt = performance.now();
    this.store.setState({ busy, longSeconds: undefined });
    const job = { take: id, experiment, iteration, asset: this.assetOf(take) };
    for await (const item of this.lane.stream('frame', job, signal)) {
      await this.canDraw;
      signal.throwIfAborted();
      if ('phase' in item) {
        if (busy) this.store.setState({ wait: item });
        continue;
      }
      take.reached = iteration;
      this.dueAt = isFirst ? performance.now() : askedAt;
      const { shown } = this.store.getState();
      const isLike = shown?.experiment === experiment && shown.backdrop.asset === item.surface.asset;
      const backdrop = isLike ? shown.backdrop : item.surface;
      this.store.setState({ shown: { experiment, frame: item, backdrop }, busy: false, wait: undefined });
    }
  }
}
