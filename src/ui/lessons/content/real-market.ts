import type { ExperimentInput } from '../../../experiment/types.ts';
import { prose, type Lesson } from '../lesson.ts';

/** What the calibration view makes of the DAX, for a call of 20 trading days that is hedged on each. */
const dax = {
  model: {
    kappa: 15.8341,
    theta: 0.0737812,
    sigma: 3.36186,
    rho: -0.511492,
    s0: 4468.17,
    v0: 0.19566,
    rate: 0.0350502,
  },
  claim: { strike: 4468.17, maturity: 0.08 },
  criterion: 'local-risk',
  solver: { steps: 20 },
} satisfies ExperimentInput;

export const realMarket: Lesson = {
  id: 'real-market',
  title: 'A real market',
  summary: 'Fit the model to the DAX’s options, hedge in it, and hold its promise against a history.',
  steps: [
    {
      title: 'The smile',
      paragraphs: [
        prose`These are options on the DAX, on 5 July 2002. Each dot is a price, shown as the volatility at
          which Black and Scholes’ formula gives it. If their model held, all dots would lie on one flat line.`,
        prose`The lines are Heston’s model, fitted. The quotes are A. Sepp’s, as in QuantLib’s tests.`,
      ],
      watch: prose`Follow the dots of 14 days: 66% at the lowest strike, and 33% at 4800. Cover against a fall
        is dear, and most of all in the short run.`,
      experiment: dax,
      view: 'calibrate',
      highlight: ['calibrate-smiles'],
    },
    {
      title: 'Five numbers for all of it',
      paragraphs: [
        prose`Least squares chooses Heston’s five parameters for all 104 quotes at once. A negative correlation
          tilts the smile, a restless variance bends it, and mean reversion flattens it with time.`,
      ],
      watch: prose`Move the expiry. The fit is off by 1.3 points rms, and worst at 14 days: that smile bends
        more sharply than the model’s, which has no jumps.`,
      experiment: dax,
      view: 'calibrate',
      highlight: ['calibrate-expiry', 'calibrate-residuals', 'calibrate-expiry-slider'],
    },
    {
      title: 'What prices cannot tell',
      paragraphs: [
        prose`Quotes reveal only the measure that prices them. A hedge lives in the real world, where the index
          earns a premium $\bar\mu$ that we must choose. The pricing measure’s mean reversion $\kappa^*$ then
          gives the real one: $$\kappa = \kappa^* - \rho \sigma \bar\mu .$$`,
      ],
      watch: prose`Raise the risk premium to 3. The real mean reversion goes from 15.8 to 20.8, and the column
        for prices stays.`,
      experiment: dax,
      view: 'calibrate',
      highlight: ['calibrate-fit', 'model.mu'],
    },
    {
      title: 'Hedging in this market',
      paragraphs: [
        prose`Sell a four-week call at the money, for 175 points of the index, and hedge it daily. The fitted
          variance is so restless that it can touch zero, and most of its shocks are beyond any hedge in the index.`,
      ],
      watch: prose`Compare the rows. The learned hedge leaves about half of the price as its error. That beats
        the delta a little, and is about a third of the error with no hedge.`,
      experiment: dax,
      view: 'hedging',
      highlight: ['hedging-errors', 'hedging-table'],
      cues: { hedges: ['local-risk', 'black-scholes', 'unhedged'], columns: ['Capital', 'RMS'] },
    },
    {
      title: 'Month after month',
      paragraphs: [
        prose`Those errors came from the model’s own paths. Now sell the call again and again along another
          history. This one is simulated: 20 years of a calmer market, with two crashes. The full lab takes a
          real one from your own file.`,
      ],
      watch: prose`The hedged seller earns a little in most months, as the call is dear for so calm a market.
        Each crash takes back years of that. The delta ends ahead, by holding more of an index that rose.`,
      experiment: dax,
      view: 'backtest',
      highlight: ['backtest-accumulated', 'backtest-market'],
    },
    {
      title: 'Try it',
      paragraphs: [
        prose`The model also promised a distribution of the errors. If it were true, one month in ten would end
          outside the two upright lines. Far fewer do. So was the model too cautious?`,
      ],
      watch: prose`Hold the history’s errors against the promise, first in the middle and then far to the right.`,
      answer: prose`Only in calm months. The crashes made three months far worse than the loss that it expects once
        in a hundred, and the worst over twice that. No daily hedge can follow a jump, and a good fit to one
        day’s prices does not make a model true.`,
      experiment: dax,
      view: 'backtest',
      highlight: ['backtest-promise'],
    },
  ],
};
