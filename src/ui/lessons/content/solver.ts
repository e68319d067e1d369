import { smallest } from './experiments.ts';
import { prose, type Lesson } from '../lesson.ts';

const barelyBegun = { ...smallest, solver: { ...smallest.solver, iterations: 10 } };

export const solver: Lesson = {
  id: 'solver',
  title: 'How a deep BSDE solver learns',
  summary: 'Guess the hedge, run it forward, and learn from the miss at maturity.',
  steps: [
    {
      title: 'Turn the equation round',
      paragraphs: [
        prose`A backward equation knows its end, $X_T = H$, but not its start. So guess the start $y$, let a
          neural network guess the exposures $\eta$, and run forward along simulated paths:
          $$X_{n+1} = X_n + \eta_1 (\phi\, \Delta t + \Delta W) + \eta_2\, \Delta B .$$`,
        prose`The loss is the miss at the end, $\mathbb E\,[(H - X_N)^2]$. Each iteration draws fresh paths and
          takes one step down its gradient.`,
      ],
      watch: prose`Untrained, the network holds no shares, so every path ends with the wealth it began with. A perfect
        hedge would put each dot on the diagonal.`,
      experiment: smallest,
      view: 'learning',
      formerView: 'overview',
      highlight: ['learning-network', 'learning-cloud'],
      cues: { playing: false },
    },
    {
      title: 'Let it learn',
      paragraphs: [
        prose`The network is never shown the right price or hedge, only payoffs. But the only way to hit the payoff on
          every path is to start at the right price and hold the right exposures.`,
        prose`The fast method uses one small network for all times. It sees how far the claim is in the money,
          the time left and the volatility.`,
      ],
      watch: prose`Within 30 iterations the cloud collapses onto the diagonal, and the shares take shape. An error of
        about 2 stays. Restart, and go step by step.`,
      experiment: smallest,
      view: 'learning',
      formerView: 'overview',
      highlight: ['learning-cloud', 'learning-surface', 'learning-controls'],
      cues: { playing: true },
    },
    {
      title: 'Where the error hides',
      paragraphs: [
        prose`A small loss is no proof, so measure the hedge against the exact one, on paths that training never
          saw.`,
        prose`Close to maturity the exact hedge leaps from 0 to 1 around the strike. That is the hardest part
          to learn.`,
      ],
      watch: prose`The shares’ mean squared error averages under $10^{-4}$, and peaks in the last step. Drag
        the time to see why.`,
      experiment: smallest,
      view: 'accuracy',
      highlight: ['error-shares', 'profile', 'time'],
    },
    {
      title: 'The paper’s method',
      paragraphs: [
        prose`The paper trains a separate network for each time step. Its loss levels off near 4: exposures
          that are held for a tenth of a year cannot follow a curved price.`,
        prose`The fast method’s loss ends about thirty times lower, because it adds terms such as $(\Delta S)^2$.
          They take noise out of training, but they cannot be traded.`,
      ],
      watch: prose`So look at the hedging error. It is about 2.1, as it is for the fast method: a lower loss is
        not yet a better hedge.`,
      experiment: { ...smallest, solver: { ...smallest.solver, method: 'paper' } },
      view: 'overview',
      highlight: ['loss', 'headline-risk'],
      cues: { frames: { loss: { y: [1, 100] } } },
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`Back to the fast method after ten iterations. The lab rightly doubts this run, and the curve,
          the solver’s guess $y$, ends 5% off. Yet the price under it is within 0.5% of the exact one. How? What does training buy for the price?`,
      ],
      watch: prose`Raise the iterations, and follow the price’s standard error.`,
      answer: prose`The fast method prices by the mean of the payoff less the network’s gains, under the pricing
        measure. There any gains have mean zero, so even a poor network leaves the mean right. A good one removes
        noise: the standard error shrinks.`,
      experiment: barelyBegun,
      view: 'overview',
      highlight: ['estimate', 'headline-price', 'solver.iterations'],
    },
  ],
};
