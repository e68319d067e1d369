/** The terms of the paper's a-posteriori bound on sup E|X − X̂|, in its order. */
import { Purpose } from '../../market/random.ts';
import { type Problem, problemOf, slopeOf } from '../../reference/problem.ts';
import { type Hedge, withHedge } from '../hedge.ts';
import type { TrainedRun } from '../types.ts';
import { pathsFor } from './budget.ts';
import { meanOf } from './statistics.ts';
import type { BoundIndicators, BoundTerm } from './types.ts';

const TERMS: Omit<BoundTerm, 'value'>[] = [
  {
    name: 'time-step',
    label: 'Time step',
    tex: '\\Delta t^{1/2}',
    meaning: 'The control is held fixed over each time step; more steps shrink this term.',
  },
  {
    name: 'terminal',
    label: 'Terminal mismatch',
    tex: '\\mathbb E\\big[|\\bar H - \\widehat X_N|^2\\big]^{1/2}',
    meaning:
      'How far the BSDE ends from the payoff, on fresh paths. The paper states it for a transformed ' +
      'equation; this is that of the equation which was trained.',
  },
  {
    name: 'transform',
    label: 'Change of measure',
    tex: '\\sup_t \\mathbb E\\big[|\\widehat Z_t - \\bar{\\mathcal E}_t \\widehat X_t|^2\\big]^{1/2}',
    meaning:
      'Not computed: it needs a second solver for the transformed equation, which the method never trains.',
  },
  {
    name: 'payoff',
    label: 'Simulated payoff',
    tex: '\\mathbb E\\big[|H - \\bar H|^{2p^2}\\big]^{1/2p^2}',
    meaning: 'Not computed: it needs the market’s exact path beside each simulated one.',
  },
  {
    name: 'kernel',
    label: 'Pricing kernel',
    tex: '\\mathbb E\\big[\\big(\\int_0^T |\\Theta - \\bar\\Theta|^2\\,dt\\big)^{2}\\big]^{1/4}',
    meaning:
      'How far the solver’s market price of risk is from the exact one, in the limit p = 1. It holds the error ' +
      'of the Riccati stage and, for the paper method, that of freezing the variance over a step.',
  },
];

/** The exact Λ₂/(L √v) in the middle of each step: [step][factor]. */
function exactKernel(problem: Problem, steps: number): Float64Array[] {
  const { sigma, rho } = problem.market;
  return Array.from({ length: steps }, (_, step) => {
    const timeLeft = problem.maturity * (1 - (step + 0.5) / steps);
    return rho.map((own, j) => slopeOf(problem, j, timeLeft) * sigma[j] * Math.sqrt(1 - own * own));
  });
}

/** Each path's H − X at maturity, and its ∫ |Θ − Θ̄|² dt. */
function measure(hedge: Hedge, count: number): Record<'misses' | 'gaps', Float64Array> {
  const { market, experiment } = hedge;
  const { steps, method } = experiment.solver;
  const dt = experiment.claim.maturity / steps;
  const exact = exactKernel(problemOf(experiment), steps);
  const [misses, gaps] = [new Float64Array(count), new Float64Array(count)];
  for (const { step, paths } of hedge.walk(Purpose.evaluation, count)) {
    for (const path of paths) {
      const { variance, clock } = path.state;
      for (let j = 0; j < market.assets; j++) {
        if (step < steps)
          gaps[path.index] += (path.control.riccatiOwn[j] - exact[step][j]) ** 2 * variance[j] * dt;
        if (step === 0 || method !== 'paper') continue;
        // An Euler step's clock is v Δt at its start. On average, √v has made half its squared move.
        const move = Math.sqrt(variance[j]) - Math.sqrt(clock[j] / dt);
        gaps[path.index] += (market.mu[j] ** 2 + exact[step - 1][j] ** 2) * 0.5 * move * move * dt;
      }
      if (step === steps) misses[path.index] = hedge.payoff(path) - path.price;
    }
  }
  return { misses, gaps };
}

export function boundIndicators(run: TrainedRun): BoundIndicators {
  const { experiment } = run.result;
  if (experiment.solver.method === 'direct') {
    const meaning = 'Not computed: the bound is that of a BSDE, and the direct method solves none.';
    return { paths: 0, terms: TERMS.map((term) => ({ ...term, value: null, meaning })) };
  }
  const paths = pathsFor(run, 200_000);
  const { misses, gaps } = withHedge(experiment, run.learned, (hedge) => measure(hedge, paths));
  const meanSquare = (values: Float64Array): number => meanOf(values.map((value) => value * value));
  const values: Partial<Record<BoundTerm['name'], number>> = {
    'time-step': Math.sqrt(experiment.claim.maturity / experiment.solver.steps),
    // The fast method's price path ends at the payoff by itself. Its BSDE's mismatch is the last of its losses.
    terminal: Math.sqrt(run.learned.network ? meanOf(run.curves.price.loss.slice(-20)) : meanSquare(misses)),
    kernel: meanSquare(gaps) ** 0.25,
  };
  const terms = TERMS.map((term) => {
    const value = values[term.name] ?? null;
    if (value === null || Number.isFinite(value)) return { ...term, value };
    return { ...term, value: null, meaning: 'Not computed: it overflows in this market.' };
  });
  return { paths, terms };
}
