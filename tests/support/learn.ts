import { cpuEngine } from '../../src/engines/simd/engine.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { marketOf } from '../../src/market/market.ts';
import { withHedge } from '../../src/study/hedge.ts';
import { scenarios } from '../../src/study/scenarios.ts';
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
