/** An experiment in plain words. */
import { criterionOf } from '../../experiment/criteria.ts';
import { claimName, namedClaimOf } from '../../experiment/gallery.ts';
import { relevantParameters } from '../../experiment/relevance.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Criterion, Experiment } from '../../experiment/types.ts';
import { assetNamed, nameKey } from '../../experiment/formula/language.ts';
import { namesIn } from '../../experiment/formula/parse.ts';
import { shortNumber } from '../format.ts';
import { assetName } from '../names.ts';

const percent = (fraction: number): string => `${shortNumber(100 * fraction)}%`;

const withArticle = (noun: string): string => `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;

const counted = (count: number, unit: string): string =>
  count === 1 ? `one ${unit}` : `${shortNumber(count)} ${unit}s`;

/** In the largest unit that gives a whole number, if there is one. */
function duration(years: number): string {
  const units = Object.entries({ year: 1, month: 12, week: 52, day: 365 });
  for (const [unit, inYear] of units) {
    const count = Math.round(years * inYear);
    const isWhole = count > 0 && Math.abs(years * inYear - count) < 1e-3;
    if (isWhole && (unit === 'year' || years < 2)) return counted(count, unit);
  }
  return counted(years, 'year');
}

function stocks(experiment: Experiment): string {
  const { assets, names } = experiment.model;
  return assets > 1 ? `${assets} stocks` : names?.[0] || 'a stock';
}

/** A built-in payoff is on the weighted sum of the prices. */
function basket(experiment: Experiment): string {
  const { model, claim } = experiment;
  const weights = [claim.weights].flat();
  if (model.assets === 1)
    return weights[0] === 1 ? stocks(experiment) : `${counted(weights[0], 'share')} of ${stocks(experiment)}`;
  const isSpread = weights.some((weight) => weight < 0) && weights.some((weight) => weight > 0);
  return `${isSpread ? 'a spread' : 'a basket'} of ${stocks(experiment)}`;
}

/** A formula may look at one asset of several. */
function underlying(experiment: Experiment): string {
  const { model, claim } = experiment;
  if (claim.payoff !== 'formula') return basket(experiment);
  const keys = namesIn(claim.formula!).map(nameKey);
  if (model.assets === 1 || keys.some((key) => ['b', 'best', 'worst'].includes(key)))
    return stocks(experiment);
  const named = [...new Set(keys.flatMap((key) => assetNamed(key) ?? []))];
  if (named.length === 1) return assetName(experiment, named[0]);
  return named.length === model.assets ? stocks(experiment) : `${named.length} of ${stocks(experiment)}`;
}

/** "a call on a stock" */
function claimSold(experiment: Experiment): string {
  const { claim } = experiment;
  const on = underlying(experiment);
  if (claim.payoff === 'formula' && !namedClaimOf(claim)) return 'a claim that pays your formula';
  const name = claimName(claim);
  return `${withArticle(name === 'digital' || name === 'forward start' ? `${name} call` : name)} on ${on}`;
}

/** ", struck at 100 and due in one year" */
function terms(experiment: Experiment): string {
  const { model, claim } = experiment;
  const due = `due in ${duration(claim.maturity)}`;
  const hasStrike = relevantParameters(experiment).some(({ path }) => path === 'claim.strike');
  if (!hasStrike || (claim.payoff === 'formula' && !namedClaimOf(claim))) return due;
  const strike = claim.payoff === 'formula' ? claim.strike : model.assets * claim.strike;
  return `struck at ${shortNumber(strike)} and ${due}`;
}

function trades({ model, trading, solver }: Experiment): string {
  const several = model.assets > 1;
  const shares = several ? `all ${model.assets} stocks` : 'the stock';
  const swaps = !trading.varianceSwap ? '' : several ? ' and their variance swaps' : ' and a variance swap';
  const times = ['once', 'twice'][solver.steps - 1] ?? `${solver.steps} times`;
  const rates = [trading.cost].flat();
  const [least, most] = [Math.min(...rates), Math.max(...rates)];
  const rate = least === most ? percent(most) : `up to ${percent(most)}`;
  return `${shares}${swaps} ${times}${paysCosts({ trading }) ? ` at a cost of ${rate}` : ''}`;
}

const aims: Record<Criterion, (experiment: Experiment) => string> = {
  'mean-variance': () => 'to end as close to its payoff as you can',
  'local-risk': () => 'to keep each top-up of cash as small as you can',
  entropic: () => 'to keep the entropic risk of your loss low',
  'expected-shortfall': ({ risk }) =>
    `to keep the mean of your worst ${percent(1 - risk.level)} of losses low`,
};

/** What is sold and how it is hedged, in one sentence. Its odd pieces are the ones to stress. */
export function problemSentence(experiment: Experiment): string[] {
  // A variance is all that the direct method lowers, and costs make the two differ.
  const isVariance = experiment.solver.method === 'direct' && !criterionOf(experiment).setting;
  const aim = isVariance ? 'to keep the variance of your loss low' : aims[experiment.criterion](experiment);
  return [
    'You sell ',
    claimSold(experiment),
    `, ${terms(experiment)}, and hedge it by trading `,
    trades(experiment),
    `, ${aim}.`,
  ];
}
