/** A training as pictures: the network, the cloud and the surface after any number of iterations. */
import type { Experiment } from '../../experiment/types.ts';
import { marketOf } from '../../market/market.ts';
import type { Slice } from '../analysis/share-profile.ts';
import { RUNAWAY } from '../doubts.ts';
import { estimateSeconds, phaseSeconds } from '../estimate.ts';
import { diverged } from '../failures.ts';
import { withHedge } from '../hedge.ts';
import { cloudOf } from './cloud.ts';
import { type Roles, rolesOf, sketchOf } from './network.ts';
import { type Standing, Stepper } from './stepper.ts';
import { expectedRange, gridOf, sharesOn, slicesOf } from './surface.ts';
import type { Effort, Frame, Range, Wait } from './types.ts';

export function effortOf(experiment: Experiment): Effort {
  const { price } = phaseSeconds(experiment, marketOf(experiment));
  return { seconds: estimateSeconds(experiment), iterationSeconds: price / experiment.solver.iterations };
}

/** A hedge may run wild on its way, but not as a result. At stake is the largest payoff, or the asset's price. */
function checkResult({ cloud, surface }: Frame): void {
  const stake = Math.max(...cloud.payoff.map(Math.abs), surface.spot[0]);
  if ((cloud.error ?? Infinity) > RUNAWAY * stake) throw diverged('the hedge runs wild on fresh paths');
}

/** It only goes forwards, and must be disposed of. */
export class Film {
  private readonly stepper: Stepper;
  private roles?: Roles;
  private shown?: { asset: number; slices: Slice[]; range: Range };

  constructor(private readonly experiment: Experiment) {
    this.stepper = new Stepper(experiment);
  }

  /** Trains on to that iteration, and ends with its frame. The surface is of `asset`. */
  async *frameAt(iteration: number, asset: number): AsyncGenerator<Wait | Frame, void> {
    const frame = this.frameOf(yield* this.stepper.advanceTo(iteration), iteration, asset);
    if (iteration === this.experiment.solver.iterations) checkResult(frame);
    yield frame;
  }

  dispose(): Promise<void> {
    return this.stepper.dispose();
  }

  private frameOf({ stage, learned, groundwork }: Standing, iteration: number, asset: number): Frame {
    const { experiment } = this;
    if (this.shown?.asset !== asset) {
      const slices = slicesOf(experiment, asset);
      this.shown = { asset, slices, range: expectedRange(experiment, slices) };
    }
    const { slices, range } = this.shown;
    const { price, weights } = learned;
    const network = sketchOf(stage, (this.roles ??= rolesOf(experiment, groundwork)), weights.price);
    return withHedge(
      experiment,
      learned,
      (hedge) => {
        const [cloud, visited] = cloudOf(hedge, price, slices);
        const surface = { ...gridOf(slices), shares: sharesOn(hedge, slices), range, visited };
        return { iteration, price, network, cloud, surface };
      },
      groundwork,
    );
  }
}
