import { prose, type Lesson } from '../lesson.ts';

const single = { solver: { steps: 10 } };
const basket = { model: { assets: 100 }, solver: { steps: 10, pricingPaths: 32_768 } };

export const hundred: Lesson = {
  id: 'hundred',
  title: 'A hundred assets',
  summary: 'Where no grid can go, simulated paths still can.',
  steps: [
    {
      title: 'The curse of dimension',
      paragraphs: [
        prose`For one asset nobody needs a network. The price solves a partial differential equation (PDE) in
          the spot and the variance, and a grid of $100 \times 100$ points serves.`,
        prose`Each further asset brings two more dimensions. For a hundred, that grid would have $10^{400}$
          points.`,
      ],
      watch: prose`With one asset the solver, the PDE and the exact formula agree on 6.85.`,
      experiment: single,
      view: 'overview',
      highlight: ['headline-price'],
    },
    {
      title: 'Two hundred dimensions',
      paragraphs: [
        prose`Now the call is on a basket of $m = 100$ independent assets:
          $$H = \Big( \sum_{i=1}^m S_T^i - mK \Big)^+ .$$`,
        prose`The solver only simulates paths, and their cost grows in proportion to $m$. The fast method’s
          network sees a summary of the basket, so it does not grow at all.`,
      ],
      watch: prose`The PDE has dropped out. Independence still allows an exact price, 68.83, and the solver comes
        within 0.3% of it.`,
      experiment: basket,
      view: 'overview',
      highlight: ['headline-price', 'estimate'],
    },
    {
      title: 'Ten times, not a hundred',
      paragraphs: [
        prose`A hundred separate calls would cost 685. The call on the basket costs a tenth of that, because
          independent moves mostly cancel: the basket’s deviation grows as $\sqrt m$.`,
        prose`The hedge holds about half a share of each asset today. From then on it answers to the basket, not
          to the asset’s own price.`,
      ],
      watch: prose`Choose other assets under Showing. The spot changes altogether, and the shares hardly at
        all.`,
      experiment: basket,
      view: 'scenario',
      highlight: ['scenario-spot', 'scenario-shares', 'asset'],
      cues: { time: 1 },
    },
    {
      title: 'Opportunities multiply',
      paragraphs: [
        prose`Each independent asset is one more bet, and the opportunity process is a
          product: $$L_0 = 0.9997^{100} \approx 0.970 .$$`,
        prose`This stage is delicate. With their default settings and 50 steps, the paper’s authors got 0.124,
          and had to lower their learning rates. The fast method learns $\log L$, which is a plain sum.`,
      ],
      watch: prose`$L$ has a closed form for any number of assets. The learned paths should lie on it.`,
      experiment: basket,
      view: 'overview',
      highlight: ['opportunity', 'headline-opportunity'],
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`Real assets move together. Give every pair a correlation of 0.5. Will the price stay near 69, or
          move towards 685?`,
      ],
      watch: prose`Set the correlation. There is then no exact price, so Monte Carlo is the check.`,
      answer: prose`It leaps to about 493. A shared move does not cancel, so the basket’s deviation grows as $m$
        again, and no longer as $\sqrt m$. The assets are still alike, so the hedge holds as much of one as
        of another.`,
      experiment: basket,
      view: 'overview',
      highlight: ['headline-price', 'model.correlation'],
    },
  ],
};
