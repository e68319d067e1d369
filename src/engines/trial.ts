/** Times an engine on a stage, briefly. */
import { nextSliceLength, sliceMilliseconds } from '../bsde/slices.ts';
import type { Engine, Stage } from '../bsde/stage.ts';
import { Purpose } from '../market/random.ts';

/** A trial lasts as long as this many slices of training. No further round starts after that. */
const SLICES = 2;

/**
 * The milliseconds of a training iteration. Rounds grow as training's slices do, which spreads the wait for a
 * read-back. The best one counts, since the first ones run on cold code.
 */
export async function iterationMilliseconds(engine: Engine, stage: Stage): Promise<number> {
  const trainer = await engine.open(stage);
  try {
    await trainer.atFullSpeed?.();
    const end = performance.now() + SLICES * sliceMilliseconds(trainer);
    let best = Infinity;
    for (let round = 0, length = 1; round < 2 || performance.now() < end; round++) {
      const steps = Array.from({ length }, (_, iteration) => ({
        purpose: Purpose.priceTraining,
        iteration,
        realWorld: true,
        stepSize: 1e-4,
      }));
      const started = performance.now();
      await trainer.run(steps);
      const each = (performance.now() - started) / length;
      best = Math.min(best, each);
      length = nextSliceLength(trainer, length, each);
    }
    return best;
  } finally {
    trainer.dispose();
  }
}
