import type { Engine, Stage } from '../../bsde/stage.ts';

/** What a stage would ask of the device. */
export interface Needs {
  bytes: number;
  /** Roughly the multiply-adds of an iteration. */
  work: number;
  /** A sentence on why the device cannot take the stage, if it cannot. */
  misfit?: string;
}

export interface GpuEngine extends Engine {
  /** It allocates nothing. */
  needs(stage: Stage): Needs;
}
