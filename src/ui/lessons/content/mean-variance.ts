import { drifting, premiumAxis } from './experiments.ts';
import { prose, type Lesson } from '../lesson.ts';

export const meanVariance: Lesson = {
  id: 'mean-variance',
  title: 'Mean-variance hedging',
  summary: 'Add no money, miss by as little as possible, and meet the opportunity process.',
  steps: [
    {
      title: 'No top-ups',
      paragraphs: [
        prose`This time the portfolio finances itself: after the price $X_0$, no money goes in or out. It
          will miss the payoff, and the aim is the smallest mean squared miss:
          $$\min_{X_0,\, \xi} \; \mathbb E \Big[ \Big( H - X_0 - \int_0^T \xi \, dS \Big)^2 \Big] .$$`,
        prose`The market has a large risk premium, $\bar\mu = 3$, to make its effects plain.`,
      ],
      watch: prose`The wealth, in colour, no longer keeps to the claim’s price. In this scenario it runs ahead, by
        up to 2.4. The price less the wealth is the running error.`,
      experiment: drifting,
      view: 'scenario',
      highlight: ['scenario-wealth', 'scenario-error'],
      cues: { scenario: 3, time: 1 },
    },
    {
      title: 'The opportunity process',
      paragraphs: [
        prose`Suppose you are one unit short at time $t$. How much of that can trading win back?
          $$L_t = \min_\xi \; \mathbb E_t \Big[ \Big( 1 - \int_t^T \xi \, dS \Big)^2 \Big] .$$`,
        prose`Doing nothing gives 1, so $L \le 1$. The best Sharpe ratio on offer until maturity is
          $\sqrt{1/L - 1}$.`,
      ],
      watch: prose`The dashed, exact $L$ starts at 0.385, a Sharpe ratio of 1.26, and climbs to 1 as the time
        to trade runs out. The learned one stays within 0.03 of it.`,
      experiment: drifting,
      view: 'overview',
      highlight: ['opportunity', 'headline-opportunity'],
    },
    {
      title: 'Where opportunity comes from',
      paragraphs: [
        prose`With the market price of risk $\phi = \bar\mu Y$, $L$ solves the stochastic Riccati equation,
          backward from $L_T = 1$:
          $$\begin{aligned} dL &= \big( \phi^2 L + 2\phi\Lambda_1 + \Lambda_1^2 / L \big)\, dt \\
          &\quad + \Lambda_1 dW + \Lambda_2\, dB . \end{aligned}$$`,
        prose`The claim does not appear: $L$ belongs to the market. The solver learns it first, and the price
          after it.`,
      ],
      watch: prose`With no risk premium there is nothing to win, and $L_0 = 1$. It falls ever further as the
        premium grows.`,
      experiment: drifting,
      view: 'sweep',
      sweep: { axes: [premiumAxis], quantity: 'opportunity' },
      highlight: ['sweep'],
    },
    {
      title: 'Catching up',
      paragraphs: [
        prose`The hedge has two parts:
          $$\xi = \frac{\eta_1}{S Y} + \frac{\phi + \Lambda_1 / L}{S Y} \, (X - V) .$$`,
        prose`The first follows the claim, as in local risk. The second is feedback. When the wealth $V$ is
          behind the price $X$, buy more and let the premium close the gap. When it is ahead, hold less: a
          square punishes gains too.`,
      ],
      watch: prose`In scenario 4 the wealth gets ahead, and the hedge goes short, which a call’s delta never does.
        Choose scenario 3: it is behind, and ends with more than one share.`,
      experiment: drifting,
      view: 'scenario',
      highlight: ['scenario-shares', 'scenario-error', 'scenario'],
      cues: { scenario: 3, time: 1 },
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`Turn the premium round, to $\bar\mu = -3$, so that the asset is expected to lose. Does $L_0$ rise
          above 1?`,
      ],
      watch: prose`Drag the risk premium, and read the exact $L_0$.`,
      answer: prose`No: it is 0.56. An asset that is expected to lose is an opportunity too, for whoever sells it
        short. $L_0$ reaches 1 only at $\bar\mu = 0$.`,
      experiment: drifting,
      view: 'overview',
      highlight: ['opportunity', 'headline-opportunity', 'model.mu'],
    },
  ],
};
