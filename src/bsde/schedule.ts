import type { Solver } from '../experiment/types.ts';
import { cosTurns, exp, log } from '../kernel/portable.ts';
import type { Adam } from './stage.ts';

/** The share of the fast method's iterations over which its rate rises. */
const WARM_UP = 0.03;

/** The fast method's loss falls a thousandfold in a few dozen iterations, so its moments forget sooner. */
export function adamOf({ method, adamEpsilon: epsilon }: Solver): Adam {
  return method === 'paper' ? { beta1: 0.9, beta2: 0.999, epsilon } : { beta1: 0.8, beta2: 0.93, epsilon };
}

/** `paper`: two constant rates. `fast`: a linear warm-up, then a cosine decay. */
function learningRate(solver: Solver, iteration: number): number {
  const { method, iterations, partialIterations, learningRate: first, secondLearningRate: second } = solver;
  if (method === 'paper') return iteration < partialIterations ? first : second;
  const warmth = Math.min(1, (iteration + 1) / (WARM_UP * iterations));
  return warmth * (second + ((first - second) * (1 + cosTurns(iteration / iterations / 2))) / 2);
}

export function stepSize(solver: Solver, iteration: number): number {
  const { beta1, beta2 } = adamOf(solver);
  const filled = (decay: number): number => 1 - exp((iteration + 1) * log(decay));
  return (learningRate(solver, iteration) * Math.sqrt(filled(beta2))) / filled(beta1);
}
