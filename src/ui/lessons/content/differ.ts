import { drifting, premiumAxis, smallest } from './experiments.ts';
import { prose, type Lesson } from '../lesson.ts';

const criteria = ['mean-variance', 'local-risk'];

export const differ: Lesson = {
  id: 'differ',
  title: 'When the two differ',
  summary: 'It takes both a risk premium and a risk that cannot be hedged.',
  steps: [
    {
      title: 'Hardly at all',
      paragraphs: [
        prose`This is the paper’s own market. Its risk premium is small, so there is next to nothing to win by
          trading: $L_0 = 0.9997$.`,
        prose`The exact prices of the two criteria differ by 0.00006. No experiment here could tell one solver
          from the other.`,
      ],
      watch: prose`The two histograms lie on top of each other, and the two rows agree.`,
      experiment: smallest,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: { hedges: criteria, columns: ['Capital', 'RMS'] },
    },
    {
      title: 'Two pricing measures',
      paragraphs: [
        prose`Each price is an expected payoff under a measure that removes the asset’s drift. Local risk takes
          the minimal measure, which leaves the untraded noise $B$ alone.`,
        prose`Mean-variance takes the variance optimal measure, which gives $B$ the drift $\Lambda_2 / L$. That
          drift pulls the variance down, so a call is cheaper.`,
      ],
      watch: prose`At $\bar\mu = 0$ the prices coincide. At $\bar\mu = 3$ local risk asks 12.14 and
        mean-variance 10.54.`,
      experiment: drifting,
      view: 'sweep',
      sweep: { axes: [premiumAxis], quantity: 'price' },
      highlight: ['sweep'],
    },
    {
      title: 'Less capital, smaller error',
      paragraphs: [
        prose`Mean-variance starts with less money and still ends closer to the payoff. It uses the premium to
          win back early losses, so it weighs each unhedgeable shock by $L \le 1$:
          $$\mathbb E \int_0^T L_t \, \eta_{2,t}^2 \, dt .$$`,
        prose`There is a catch. Its bets rest on $\bar\mu$, and an expected return is hard to estimate.`,
      ],
      watch: prose`In the column RMS, mean-variance leaves about 2.9 and local risk about 4.1.`,
      experiment: drifting,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: { hedges: criteria, columns: ['Capital', 'RMS'] },
    },
    {
      title: 'Try it',
      paragraphs: [prose`Keep $\bar\mu = 3$. Can you make the two prices agree all the same?`],
      watch: prose`Change a parameter of the variance, and compare the capitals: each criterion starts with its
        own price.`,
      answer: prose`Make the market complete. At $\sigma = 0$ both prices are 11.92, and at $\rho = 1$ both are
        9.48. The criteria disagree only on what the unhedgeable risk is worth.`,
      experiment: drifting,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table', 'model.kappa', 'model.sigma', 'model.rho'],
      cues: { hedges: criteria, columns: ['Capital', 'Unhedgeable'] },
    },
  ],
};
