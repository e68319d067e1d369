import { create } from 'zustand';
import type { Problem } from '../../experiment/errors.ts';
import type { LinkResult, LinkState } from '../../formats/link.ts';
import { resolveExperiment } from '../../experiment/resolve.ts';
import type { EngineName, Experiment, ExperimentInput } from '../../experiment/types.ts';
import type { Curve, Paths, Phase, TrainedRun } from '../../study/types.ts';
import { noCues, type Cues } from './cues.ts';
import { sameExperiment } from './identity.ts';

/** The latest run, as far as it has come. */
export interface RunState {
  status: 'none' | 'running' | 'paused' | 'stopped' | 'failed' | 'done';
  /** What it is a run of, which may no longer be what the controls say. */
  experiment?: Experiment;
  engine?: EngineName;
  /** Why this engine, or where a finished run came from. */
  reason?: string;
  warnings: string[];
  progress?: { phase: Phase; fraction: number; secondsLeft: number };
  curves: { price?: Curve; riccati?: Curve };
  /** The hedge as learned so far, on the sample scenarios. */
  paths?: Paths;
  /** Present once it is done. */
  trained?: TrainedRun;
  failure?: string;
}

export interface PinnedRun {
  id: string;
  label: string;
  pinnedAt: number;
  run: TrainedRun;
}

export interface Notice {
  /** A new notice replaces an old one with the same id. */
  id: string;
  tone: 'info' | 'good' | 'warning' | 'danger';
  text: string;
  action?: { label: string; run: () => void };
}

export interface LabState {
  /** What the controls hold, valid or not. A number field that cannot be read leaves its text here. */
  input: ExperimentInput;
  problems: Problem[];
  /** A worker is still checking the input, which has a large matrix. */
  checking: boolean;
  /** The last valid input, resolved. */
  experiment: Experiment;
  run: RunState;
  /** A run is about to start by itself, or a kept one is being looked up. */
  starting: boolean;
  /** Set while a run is too long to start by itself: its estimated seconds. */
  longRun?: number;
  /** What the sender of the link got, for as long as the experiment is theirs. */
  sent?: LinkResult;
  pinned: PinnedRun[];
  notices: Notice[];
  theme: 'light' | 'dark';
  /** Ids of figures and controls, and paths of parameters, that a lesson points at. */
  highlighted: string[];
  cues: Cues;
  /** The lesson panel is open although no lesson is chosen. */
  browsingLessons: boolean;

  // These are kept in the address.
  view: string;
  lesson?: LinkState['lesson'];
  /** The lesson's step is shown in the whole lab, and not as a slide. */
  fullLab: boolean;
  sweep?: LinkState['sweep'];
  asset: number;
  presentation: boolean;
  hidden: string[];
}

export const FIRST_VIEW = 'overview';

export const noRun: RunState = { status: 'none', warnings: [], curves: {} };

export const useLab = create<LabState>(() => ({
  input: {},
  problems: [],
  checking: false,
  experiment: resolveExperiment({}),
  run: noRun,
  starting: false,
  pinned: [],
  notices: [],
  theme: 'light',
  highlighted: [],
  cues: noCues,
  browsingLessons: false,
  view: FIRST_VIEW,
  fullLab: false,
  asset: 0,
  presentation: false,
  hidden: [],
}));

export function isSlide({ lesson, fullLab }: LabState): boolean {
  return lesson !== undefined && !fullLab;
}

/** Whether something computed for `source` must be marked as belonging to older settings. */
export function isOutdated(
  { experiment, problems, checking }: LabState,
  source: Experiment | undefined,
): boolean {
  return source !== undefined && (checking || problems.length > 0 || !sameExperiment(source, experiment));
}

export function isStale(state: LabState): boolean {
  return isOutdated(state, state.run.experiment);
}

/** The finished run of the present settings, if there is one. */
export function currentRun(state: LabState): TrainedRun | undefined {
  return isStale(state) ? undefined : state.run.trained;
}

export function updateRun(change: Partial<RunState>): void {
  useLab.setState(({ run }) => ({ run: { ...run, ...change } }));
}
