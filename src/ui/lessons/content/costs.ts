import { costlyCall } from '../../../experiment/presets.ts';
import { prose, type Lesson } from '../lesson.ts';

const heedless = { ...costlyCall, criterion: 'local-risk' } as const;

export const costs: Lesson = {
  id: 'costs',
  title: 'When trading costs money',
  summary: 'The delta hedge bleeds, and the best hedge waits inside a band.',
  steps: [
    {
      title: 'The hedge bleeds',
      paragraphs: [
        prose`You have sold a six-week call in Black and Scholes’ market, for its fair price of 2.76. But now
          each trade costs $c = 1\%$ of its value, and you lose
          $$H + \sum_n c \, |\Delta \xi_n| \, S_n - \sum_n \xi_n \, \Delta S_n .$$`,
        prose`The hedges of the earlier lessons know nothing of this. They trade on each of the 30 dates.`,
      ],
      watch: prose`Read the column Costs paid. At about 2.2, the trades eat most of the price.`,
      experiment: heedless,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: {
        hedges: ['local-risk', 'black-scholes'],
        columns: ['Capital', 'Costs paid'],
        frames: { 'hedging-errors': { x: [0, 5.5] } },
      },
    },
    {
      title: 'A best number of dates',
      paragraphs: [
        prose`The error of standing still shrinks as $1/\sqrt N$, but the turnover grows as $\sqrt N$. Trading
          without pause would cost without bound.`,
      ],
      watch: prose`Follow the Black–Scholes delta from left to right. Its error falls, and then rises again:
        the best $N$ is 5.`,
      experiment: heedless,
      view: 'hedging',
      highlight: ['risk-by-dates'],
      cues: { hedges: ['local-risk', 'black-scholes'] },
    },
    {
      title: 'A band of no trade',
      paragraphs: [
        prose`A squared error minds gains as much as losses. The entropic risk of a loss $\ell$ minds losses
          more: $$\tfrac1a \log \mathbb E \, e^{a \ell} .$$`,
        prose`The direct method minimises it with no BSDE. Its network gives two edges, and the hedge trades
          only to stay between them.`,
      ],
      watch: prose`The holding rests until an edge pushes it. Its risk is about 4.11, and dynamic programming
        shows that no hedge gets below 4.105.`,
      experiment: costlyCall,
      view: 'overview',
      highlight: ['shares', 'headline-price'],
    },
    {
      title: 'Against the rules of thumb',
      paragraphs: [
        prose`Leland keeps trading on every date, but with the delta of a higher volatility. Whalley and Wilmott
          put a band around the delta, which is right in the limit of small costs.`,
      ],
      watch: prose`Read the column Entropic risk. The delta has about 5.4, and Whalley and Wilmott’s band about
        4.3. The learned band, in the first row, beats them all, at less than half the delta’s costs.`,
      experiment: costlyCall,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: {
        hedges: ['entropic', 'whalley-wilmott', 'leland', 'black-scholes'],
        columns: ['Entropic risk', 'Costs paid'],
      },
    },
    {
      title: 'Try it',
      paragraphs: [prose`Make trading ten times cheaper. Does the band become ten times narrower?`],
      watch: prose`Set the cost to 0.001, and compare the band’s height at the strike.`,
      answer: prose`No, it keeps about a third of its height. As the cost vanishes, the band shrinks only as
        $c^{1/3}$, so even a tiny cost is a reason to wait.`,
      experiment: costlyCall,
      view: 'accuracy',
      highlight: ['profile', 'trading.cost'],
    },
  ],
};
