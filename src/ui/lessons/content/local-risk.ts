import { restless } from './experiments.ts';
import { prose, type Lesson } from '../lesson.ts';

const againstDelta = { hedges: ['local-risk', 'black-scholes'], columns: ['RMS'] };

export const localRisk: Lesson = {
  id: 'local-risk',
  title: 'Local risk minimization',
  summary: 'Deliver the claim exactly, and keep each top-up as small as it can be.',
  steps: [
    {
      title: 'Pay as you go',
      paragraphs: [
        prose`If no self-financing portfolio ends at the payoff, give up self-financing. Hold $\xi$ shares and
          $\psi$ in cash, $$V_t = \xi_t S_t + \psi_t ,$$ and add or take out money as you go, so that
          $V_T = H$.`,
      ],
      watch: prose`Drag the time to maturity. The wealth ends at the payoff, up to the solver’s miss. The
        running error is the money added on the way. Here it is negative: some could be taken out.`,
      experiment: restless,
      view: 'scenario',
      highlight: ['scenario-wealth', 'scenario-error', 'time'],
    },
    {
      title: 'The cost process',
      paragraphs: [
        prose`The cost is the part of the wealth that trading did not earn:
          $$C_t = V_t - \int_0^t \xi_s \, dS_s .$$`,
        prose`For a perfect hedge it would be constant. Local risk minimization asks for the next best thing:
          at every moment, make the variance of the next change in cost as small as possible.`,
      ],
      watch: prose`Every cost path starts at the price, 7.60. On the same scale it strays far less than the price
        above: trading earns the rest. The leap to 14.9 is a last move across the strike, between two trades.`,
      experiment: restless,
      view: 'overview',
      highlight: ['price', 'cost'],
      cues: { frames: { price: { y: [-1, 32] }, cost: { y: [-1, 32] } } },
    },
    {
      title: 'Split the claim in two',
      paragraphs: [
        prose`The claim’s value $X$ solves a backward stochastic differential equation, or BSDE, with
          $X_T = H$ and the market price of risk $\phi = \bar\mu Y$:
          $$dX = \underbrace{\eta_1 (\phi\, dt + dW)}_{\xi\, dS} + \underbrace{\eta_2\, dB}_{dC} .$$`,
        prose`Shares earn the first part, and the second is the cost: the Föllmer–Schweizer decomposition. So
          the best cost has no trend, and is uncorrelated with the asset’s noise.`,
      ],
      watch: prose`The paths fan out while their mean stays level. The correlation, under the chart, is within
        0.06 of zero.`,
      experiment: restless,
      view: 'hedging',
      highlight: ['cost-process'],
      cues: { hedges: ['local-risk'] },
    },
    {
      title: 'Not quite delta',
      paragraphs: [
        prose`With $X = f(t, S, Y^2)$, the hedge is
          $$\xi = \frac{\partial f}{\partial S} + \frac{\rho\sigma}{S} \frac{\partial f}{\partial Y^2} .$$`,
        prose`The first term is 0.586 today. That is Heston’s delta, and not Black and Scholes’, which is 0.54.`,
        prose`The second is negative, as $\rho < 0$: when the asset falls, the variance tends to rise, which
          cushions the call. That leaves 0.51 shares, fewer than either delta.`,
      ],
      watch: prose`The RMS is about 2.13 for local risk, and 2.24 for the Black–Scholes delta.`,
      experiment: restless,
      view: 'hedging',
      highlight: ['headline-shares', 'hedging-table'],
      cues: againstDelta,
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`Set $\rho$ to zero. Does local risk still beat the Black–Scholes delta? And is the error now
          smaller or larger?`,
      ],
      watch: prose`Guess first, then read the column RMS.`,
      answer: prose`The lead all but vanishes, and both errors grow to about 2.4. With $\rho = 0$ the asset says
        nothing about the variance, so the second term of the hedge is gone and all the variance’s risk stays
        with you.`,
      experiment: restless,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table', 'model.rho'],
      cues: againstDelta,
    },
  ],
};
