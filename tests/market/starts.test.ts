import { expect, test } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { size } from '../../src/kernel/expression.ts';
import { Routine } from '../../src/kernel/routine.ts';
import { Dynamics } from '../../src/market/dynamics.ts';
import { hittingTimeScheme } from '../../src/market/hitting-time.ts';
import { marketOf } from '../../src/market/market.ts';
import { drawStart, hasStarted } from '../../src/market/starts.ts';
import { Timeline } from '../../src/market/timeline.ts';

test('paths start evenly over the range, some of them late, and leap only at their start', () => {
  const [steps, paths] = [5, 4000];
  // The model leaves this variance where it is.
  const market = marketOf(resolveExperiment({ model: { kappa: 0, sigma: 0 } }));
  const timeline = new Timeline({ maturity: 1, steps, substeps: 1 });
  const dynamics = new Dynamics(market, timeline, hittingTimeScheme(market, timeline));
  const starts = { low: Float64Array.of(1e-4), high: Float64Array.of(1), late: 0.5 };
  const routine = new Routine((kernel) => {
    const state = dynamics.start(kernel);
    const { first, enter } = drawStart(kernel, dynamics, state, starts);
    kernel.loop(0, size(steps), (step) => {
      enter(step);
      kernel.buffer('variance', steps, 1)(step).set(0, state.variance.get(0));
      kernel.buffer('counts', steps, 1)(step).set(0, hasStarted(step, first));
      dynamics.advance(kernel, state, step, () => {});
    });
  });
  const [firsts, decades] = [steps, 4].map((length) => new Array(length).fill(0));
  for (let path = 0; path < paths; path++) {
    routine.run(path, 0);
    const { variance, counts } = routine.buffers;
    const first = counts.indexOf(1);
    firsts[first] += 1 / paths;
    decades[Math.floor(-Math.log10(variance[first]))] += 1 / paths;
    expect(variance.findLastIndex((level, step) => level !== variance[step - 1])).toBe(first);
  }
  // Within 0.025: three standard errors of a share of 4,000 paths.
  const near = (share) => expect.closeTo(share, 1.3);
  expect(firsts).toEqual([0.6, 0.1, 0.1, 0.1, 0.1].map(near));
  expect(decades).toEqual([0.25, 0.25, 0.25, 0.25].map(near));
});
