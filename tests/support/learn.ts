import { auditOf } from '../../src/bsde/fast/audit.ts';
import { cpuEngine } from '../../src/engines/simd/engine.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { marketOf } from '../../src/market/market.ts';
import { Purpose } from '../../src/market/random.ts';
import { withHedge } from '../../src/study/hedge.ts';
import { scenarios } from '../../src/study/scenarios.ts';
import { measuring } from '../../src/study/training/drive.ts';
import { trainFast } from '../../src/study/training/fast.ts';
import { trainPaper } from '../../src/study/training/paper.ts';

/** What a generator returns at its end. */
export async function finish(generator) {
  for (;;) {
    const { done, value } = await generator.next();
    if (done) return value;
  }
}

/** A run's training alone: its evaluation and its reference often take longer. */
export async function learn(input) {
  const experiment = resolveExperiment(input);
  const train = experiment.solver.method === 'paper' ? trainPaper : trainFast;
  const outcome = await finish(train(experiment, marketOf(experiment), cpuEngine(1)));
  const { learned, groundwork } = outcome;
  return {
    ...outcome,
    experiment,
    price: learned.price,
    shares: withHedge(experiment, learned, (hedge) => hedge.sharesAt(0), groundwork),
    paths: (count) => scenarios(experiment, learned, count, groundwork),
  };
}

/** What the audit's kernels make of a fast run on one batch of the evaluation's paths. The errors are in money. */
export async function audit({ experiment, groundwork: { problem }, learned }, batch, iteration = 0) {
  const { stage, probes } = auditOf(experiment, problem, batch, {
    price: learned.price,
    weights: learned.weights.price,
  });
  const trainer = await cpuEngine(1).open(stage);
  try {
    await trainer.run([measuring(Purpose.evaluation, true)(iteration)]);
    const errors = Array.from(trainer.rows('error', 1)[0], (error) => problem.unit * error);
    return { errors, probes: trainer.rows('probes', probes), shape: stage.shape };
  } finally {
    trainer.dispose();
  }
}
