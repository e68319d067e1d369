import { prose, type Lesson } from '../lesson.ts';
import { restless } from './experiments.ts';

const market = { ...restless, solver: { steps: 24 } };
const asian = { ...market, claim: { formula: 'max(average(S1) - K, 0)', fixings: 12 } };
const barrier = {
  ...market,
  claim: { formula: '(highest(S1) < U) * max(S1 - K, 0)', constants: { U: 125 }, fixings: 24 },
};

export const noFormula: Lesson = {
  id: 'no-formula',
  title: 'Where no formula exists',
  summary: 'An Asian and a barrier option, typed in and hedged like any other claim.',
  steps: [
    {
      title: 'A claim in one line',
      paragraphs: [
        prose`An Asian call pays on the average of $F = 12$ monthly prices:
          $$H = \Big( \frac1F \sum_{k=1}^F S_{kT/F} - K \Big)^+ .$$`,
        prose`In the lab that is one line, $\texttt{max(average(S1) - K, 0)}$. Its price has no closed form.
          The solver needs none: it only asks what each simulated path pays.`,
      ],
      watch: prose`Monte Carlo is the only check left, and both give about 4.7. An average moves less than the
        price, so that is well under the plain call’s 7.60.`,
      experiment: asian,
      view: 'overview',
      highlight: ['headline-price'],
    },
    {
      title: 'The claim remembers',
      paragraphs: [
        prose`Today’s price no longer tells what the claim is worth: the fixings so far count too. So the network
          is also given the running average.`,
        prose`Each fixing settles a twelfth of the average, and what is settled needs no hedge.`,
      ],
      watch: prose`Drag the time to maturity. The option ends deep in the money, where a plain call would hold a
        whole share. This hedge steps down instead, to a twelfth of a share in the last month.`,
      experiment: asian,
      view: 'scenario',
      highlight: ['scenario-spot', 'scenario-shares', 'time'],
    },
    {
      title: 'A barrier turns the hedge round',
      paragraphs: [
        prose`This call is void once a fixing reaches $U = 125$. It costs about 3.7, half the plain call.`,
        prose`Far below the barrier a rising price is good for the holder. Close to it, a rise threatens to take
          everything away, and the seller hedges a call by selling shares short.`,
      ],
      watch: prose`Drag the time on. The shares turn negative as the price climbs. Once the highest fixing touches
        the barrier they are exactly zero, even when the price falls back.`,
      experiment: barrier,
      view: 'scenario',
      highlight: ['scenario-spot', 'scenario-shares', 'time'],
      cues: { time: 0.25 },
    },
    {
      title: 'A jump is hard to hedge',
      paragraphs: [
        prose`Just under the barrier this claim pays its most, and just over it nothing. No holding of shares
          follows such a jump between two trading dates.`,
        prose`For the Asian call, hedging leaves a fifth of the risk. Here it leaves about half.`,
      ],
      watch: prose`Compare the RMS of local risk, about 3.3, with that of no hedge, about 6.2. The error is nearly
        as large as the price.`,
      experiment: barrier,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: { hedges: ['local-risk', 'unhedged'], columns: ['Capital', 'RMS'] },
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`The contract looks at the price twice a month. Suppose that it looked only once a quarter. Would the
          option be dearer or cheaper?`,
      ],
      watch: prose`Set the fixings to 4. Then change the formula itself: turn its “<” into “>=”, and add the two
        prices.`,
      answer: prose`Dearer: about 4.1. A path can now cross the barrier and come back unseen. With “>=” the call
        comes alive at the barrier. One of the two always pays the plain call, so their prices add up to 7.60.`,
      experiment: barrier,
      view: 'overview',
      highlight: ['headline-price', 'claim.fixings', 'claim.formula'],
    },
  ],
};
