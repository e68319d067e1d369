/** Carries training through the fault of a helper thread. */
import type { CpuTrainer, Step } from '../../bsde/stage.ts';

/**
 * A task that was left half done has spoilt the weights. So after a fault, all steps so far are taken again by a
 * trainer that works alone: that costs time, and changes no bit.
 */
export function recovering(helped: CpuTrainer, openAlone: () => CpuTrainer): CpuTrainer {
  let trainer: CpuTrainer | undefined = helped;
  const taken: (readonly Step[])[] = [];
  return {
    ...helped,
    async run(steps) {
      if (trainer !== helped) return trainer!.run(steps);
      try {
        const reports = await helped.run(steps);
        taken.push(steps);
        return reports;
      } catch {
        helped.dispose();
        trainer = undefined;
        trainer = openAlone();
        await trainer.run(taken.splice(0).flat());
        return trainer.run(steps);
      }
    },
    weights: () => trainer!.weights(),
    gradient: () => trainer!.gradient(),
    rows: (name, count) => trainer!.rows(name, count),
    dispose: () => trainer?.dispose(),
  };
}
