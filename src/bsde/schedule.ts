import type { Solver } from '../experiment/types.ts';
import { cosTurns, exp, log } from '../kernel/portable.ts';
import { type Adam, MOMENTUM_DECAY } from './stage.ts';

/** The share of the fast method's iterations over which its rate rises. */
const WARM_UP = 0.03;

/** The fast method's loss falls a thousandfold in a few hundred iterations, so its Adam forgets sooner. */
export function adamOf(solver: Solver): Adam {
  return { energyDecay: solver.method === 'paper' ? 0.999 : 0.99, epsilon: solver.adamEpsilon };
}

/** `paper`: two constant rates. `fast`: a linear warm-up, then a cosine decay. */
function learningRate(solver: Solver, iteration: number): number {
  const { method, iterations, partialIterations, learningRate: first, secondLearningRate: second } = solver;
  if (method === 'paper') return iteration < partialIterations ? first : second;
  const warmth = Math.min(1, (iteration + 1) / (WARM_UP * iterations));
  return warmth * (second + ((first - second) * (1 + cosTurns(iteration / iterations / 2))) / 2);
}

export function stepSize(solver: Solver, iteration: number): number {
  const filled = (decay: number): number => 1 - exp((iteration + 1) * log(decay));
  return (
    (learningRate(solver, iteration) * Math.sqrt(filled(adamOf(solver).energyDecay))) / filled(MOMENTUM_DECAY)
  );
}
