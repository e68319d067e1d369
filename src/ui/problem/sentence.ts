/** An experiment in plain words. */
import { criterionOf } from '../../experiment/criteria.ts';
import { claimName, namedClaimOf } from '../../experiment/gallery.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Criterion, Experiment } from '../../experiment/types.ts';
import { nameKey } from '../../experiment/formula/language.ts';
import { formulaText, namesIn } from '../../experiment/formula/parse.ts';
import { shortNumber } from '../format.ts';
import { assetName } from '../names.ts';

const percent = (fraction: number): string => `${shortNumber(100 * fraction)}%`;

const withArticle = (noun: string): string => `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;

const counted = (count: number, unit: string): string =>
  count === 1 ? `one ${unit}` : `${shortNumber(count)} ${unit}s`;

/** Each unit, how many of it make a year, and the most that one would count in it. */
const UNITS = [
  ['month', 12, 23],
  ['week', 52, 12],
  ['day', 365, 60],
] as const;

function duration(years: number): string {
  for (const [unit, inYear, most] of UNITS) {
    const count = Math.round(years * inYear);
    const fits = years !== 1 && count > 0 && count <= most && Math.abs(years * inYear - count) < 1e-3;
    if (fits) return counted(count, unit);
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

/** A named claim is on the first asset, or on the best or the worst of all. */
function underlying(experiment: Experiment): string {
  const { model, claim } = experiment;
  const words = namesIn(formulaText(claim)).map(nameKey);
  if (!words.includes('s1'))
    return claim.payoff === 'formula' && model.assets > 1 ? stocks(experiment) : basket(experiment);
  return model.assets > 1 ? assetName(experiment, 0) : stocks(experiment);
}

/** A longer formula would swamp the sentence. */
const LONGEST_FORMULA = 40;

const isOwnFormula = ({ claim }: Experiment): boolean => claim.payoff === 'formula' && !namedClaimOf(claim);

/** "a call on a stock" */
function claimSold(experiment: Experiment): string {
  const { claim } = experiment;
  if (isOwnFormula(experiment))
    return `a claim that pays ${claim.formula!.length > LONGEST_FORMULA ? 'your formula' : claim.formula!.trim()}`;
  const name = claimName(claim).replace(/^(digital|forward start)$/, '$1 call');
  return `${withArticle(name)} on ${underlying(experiment)}`;
}

/** "struck at 100 and due in one year" */
function terms(experiment: Experiment): string {
  const { model, claim } = experiment;
  const due = `due in ${duration(claim.maturity)}`;
  if (isOwnFormula(experiment) || !namesIn(formulaText(claim)).includes('K')) return due;
  const strike = claim.payoff === 'formula' ? claim.strike : model.assets * claim.strike;
  return `struck at ${shortNumber(strike)} and ${due}`;
}

function trades({ model, trading, solver }: Experiment, daily: boolean): string {
  const several = model.assets > 1;
  const shares = ['the stock', 'both stocks'][model.assets - 1] ?? `all ${model.assets} stocks`;
  const swaps = !trading.varianceSwap ? '' : several ? ' and their variance swaps' : ' and a variance swap';
  const times = daily ? 'daily' : solver.steps === 1 ? 'once' : `on ${solver.steps} dates`;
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

/**
 * What is sold and how it is hedged, in one sentence. Its odd pieces are the ones to stress.
 * A back-test trades `daily`, whatever the time steps are.
 */
export function problemSentence(experiment: Experiment, daily = false): string[] {
  // A variance is all that the direct method lowers, and costs make the two differ.
  const isVariance = experiment.solver.method === 'direct' && !criterionOf(experiment).setting;
  const aim = isVariance ? 'to keep the variance of your loss low' : aims[experiment.criterion](experiment);
  return [
    'You sell ',
    claimSold(experiment),
    `, ${terms(experiment)}, and hedge it by trading `,
    trades(experiment, daily),
    `, ${aim}.`,
  ];
}
