import type { Cues } from '../../state/cues.ts';
import { restless } from './experiments.ts';
import { prose, type Lesson } from '../lesson.ts';

const calm = { ...restless, model: { ...restless.model, sigma: 0 } };

const learned = ['local-risk', 'black-scholes'];

/** One frame for the first two steps, so that the error is seen to halve. */
const frames = { 'hedging-errors': { x: [-10, 10], y: [0, 0.52] } } satisfies Cues['frames'];

export const incomplete: Lesson = {
  id: 'incomplete',
  title: 'Why the market is incomplete',
  summary: 'Two sources of risk and one asset to trade: some error always remains.',
  steps: [
    {
      title: 'A complete market',
      paragraphs: [
        prose`You have sold a call that pays $H = (S_T - K)^+$ in a year. You keep its price $X_0$ and hold
          $\xi$ shares against it. What you still owe at the end is the hedging error,
          $$H - X_0 - \sum_n \xi_n \, \Delta S_n .$$`,
        prose`Here the volatility stays at 20%. This is Black and Scholes’ market, and the call is worth
          7.97.`,
      ],
      watch: prose`With no hedge the error’s root mean square (RMS) is over 13. Ten trades bring it to about
        2.1, with the learned hedge (Local risk) as with the Black–Scholes delta.`,
      experiment: { ...calm, solver: { steps: 10 } },
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: { hedges: [...learned, 'unhedged'], columns: ['RMS'], frames },
    },
    {
      title: 'Trade more often',
      paragraphs: [
        prose`One noise drives everything, and the asset carries it. So the only error comes from standing
          still between trades, and it shrinks as $1/\sqrt N$.`,
        prose`In the limit the hedge is perfect. That is what it means for a market to be complete.`,
      ],
      watch: prose`With four times the steps the RMS has halved, to about 1.1. Unhedgeable, the limit of
        continuous trading, reads zero. Drag the steps back to 10 to compare.`,
      experiment: calm,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table', 'solver.steps'],
      cues: { hedges: [...learned, 'unhedged'], columns: ['RMS', 'Unhedgeable'], frames },
    },
    {
      title: 'A second noise',
      paragraphs: [
        prose`Now let the variance $Y^2$ move, with a volatility $\sigma$ of its own, as in Heston’s
          model:
          $$\begin{aligned} dS &= S\,(\bar\mu Y^2 dt + Y dW), \\
          dY^2 &= \kappa(\theta - Y^2)\,dt \\ &\quad + \sigma Y \big(\rho\, dW + \sqrt{1-\rho^2}\, dB\big).
          \end{aligned}$$`,
        prose`The call gains value when the variance rises, so it feels both $W$ and $B$. The asset’s
          shocks come from $W$ alone, so no holding of it can offset $B$.`,
      ],
      watch: prose`Drag the time. The variance wanders, and the running error with it, although the hedge is
        all but the exact one.`,
      experiment: restless,
      view: 'scenario',
      highlight: ['scenario-variance', 'scenario-error', 'time'],
    },
    {
      title: 'A floor under the error',
      paragraphs: [
        prose`Write $\eta_2$ for the call’s exposure to $B$. Even if you trade without pause, it leaves a mean
          squared error of $$\mathbb E \int_0^T \eta_{2,t}^2 \, dt .$$`,
        prose`With no perfect hedge, arbitrage no longer fixes the price. You must say which errors you mind,
          and the next two lessons give two answers.`,
      ],
      watch: prose`The sweep trades ever more often. The error falls from left to right, but towards the dashed
        floor at 1.85, the root of that mean, and not towards zero.`,
      experiment: restless,
      view: 'sweep',
      sweep: { axes: [{ field: 'solver.steps', from: 4, to: 40, count: 4 }], quantity: 'risk' },
      highlight: ['sweep'],
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`Leave $\sigma$ as it is, so that the variance stays random. Can another parameter make the market
          complete again?`,
      ],
      watch: prose`Change one parameter at a time, and read the column Unhedgeable.`,
      answer: prose`Set $\rho$ to $-1$ or $1$. Then $B$ drops out, the asset carries all the noise, and the
        unhedgeable risk is zero. It is largest near $\rho = 0$, at about 2.2.`,
      experiment: restless,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table', 'model.mu', 'model.kappa', 'model.rho'],
      cues: { hedges: ['local-risk'], columns: ['RMS', 'Unhedgeable'], frames },
    },
    {
      title: 'Complete the market',
      paragraphs: [
        prose`Or add what is missing. A variance swap pays $\int_0^T Y_t^2 \, dt$, so its value feels $B$. With
          it there are two instruments for two noises.`,
        prose`The error is now under the floor of 1.85. Why is it not zero?`,
      ],
      watch: prose`Compare the two rows: an RMS of about 1.1 with the swap, and about 2.1 without.`,
      answer: prose`You still stand still between trades. As in the first two steps, four times the dates
        halve that error, and no floor stops it.`,
      experiment: { ...restless, criterion: 'mean-variance', trading: { varianceSwap: true } },
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: { hedges: ['mean-variance'], columns: ['RMS', 'Unhedgeable'], frames },
    },
  ],
};
