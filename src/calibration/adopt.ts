/** A fit put into an experiment that the user already has, with the claim kept as it was meant. */
import { CONSTANTS } from '../experiment/constants.ts';
import { criterionOf } from '../experiment/criteria.ts';
import { formulaOf, partsOf } from '../experiment/formula/index.ts';
import { isMixed } from '../experiment/limits.ts';
import { getParameter, type ParameterValue, valueForAsset, withParameter } from '../experiment/parameters.ts';
import { compactExperiment, resolveExperiment, withDefaults } from '../experiment/resolve.ts';
import type { Experiment, ExperimentInput, PerAsset } from '../experiment/types.ts';
import { marketOf } from '../market/market.ts';
import { blowUpTime } from '../reference/opportunity.ts';
import { unitsOf } from './claim-units.ts';
import { fittedModel, type PricedMarket } from './fitted-market.ts';

export interface Adoption {
  input: ExperimentInput;
  /** Sentences on what the user might not expect. */
  notes: string[];
  /** The experiment already was this. */
  isCurrent: boolean;
}

type Changes = Record<string, ParameterValue | undefined>;

/** Short enough for a field and a link, and far finer than any fit. */
const rounded = (value: number): number => Number(value.toPrecision(6));

const changed = (input: ExperimentInput, changes: Changes): ExperimentInput =>
  Object.entries(changes).reduce((next, [path, value]) => withParameter(next, path, value), input);

/** What keeps the claim on a lone asset the same, in units `scale` times as large; undefined if that is unknown. */
function rescaledClaim(experiment: Experiment, scale: number): Changes | undefined {
  const { claim, risk } = experiment;
  const units = unitsOf(experiment);
  if (!units) return;
  const changes: Changes = { 'claim.strike': rounded(scale * claim.strike) };
  for (const name of units.levels) changes[`${CONSTANTS}.${name}`] = rounded(scale * claim.constants![name]);
  if (criterionOf(experiment).setting === 'risk.aversion' && units.paysMoney)
    changes['risk.aversion'] = rounded(risk.aversion / scale);
  return changes;
}

function withEntry(experiment: Experiment, path: string, asset: number, value: number): PerAsset {
  const { assets } = experiment.model;
  const old = getParameter(experiment, path) as PerAsset;
  if (assets === 1 || old === value) return value;
  return Array.from({ length: assets }, (_, at) => (at === asset ? value : valueForAsset(old, at)));
}

/** In a basket, the asset's weight makes up for its new price, unless the formula names that price. */
function rescaledWeight(experiment: Experiment, asset: number, scale: number): Changes | undefined {
  if (partsOf(formulaOf(experiment)).some((part) => part.kind === 'price' && part.asset === asset)) return;
  const weight = rounded(valueForAsset(experiment.claim.weights, asset) / scale);
  return { 'claim.weights': withEntry(experiment, 'claim.weights', asset, weight) };
}

/** With one asset, whose variance is its one factor's. A claim that tells assets apart gives way to a call. */
function loneAsset(experiment: Experiment, notes: string[]): Experiment {
  const { model, claim, trading } = experiment;
  const [mu, s0, cost] = [model.mu, model.s0, trading.cost].map((value) => valueForAsset(value, 0));
  const alike =
    claim.payoff !== 'formula' && [claim.weights, model.s0].every((value) => !Array.isArray(value));
  const keepsClaim = model.assets === 1 || alike;
  if (!keepsClaim) notes.push('The claim was on several assets, so it is now a call at the money.');
  const input = compactExperiment(experiment);
  return withDefaults({
    ...withParameter(input, 'trading.cost', cost),
    model: { mu, s0 },
    claim: keepsClaim ? input.claim : { strike: s0, maturity: claim.maturity },
  });
}

function* marketNotes({ model, claim }: Experiment, { quotes }: PricedMarket): Generator<string> {
  if (isMixed(model)) yield 'The assets share their factors, so this one’s smile is only near the fit’s.';
  if ([model.rbar].flat().some((rbar) => rbar !== 0))
    yield 'The rate moves with the variances, which the fit leaves out.';
  const [first, last] = [quotes[0].maturity, quotes.at(-1)!.maturity];
  if (claim.maturity > 1.5 * last || claim.maturity < first / 1.5) {
    const side = claim.maturity > last ? `end at ${last.toPrecision(2)}` : `begin at ${first.toPrecision(2)}`;
    yield `The quotes ${side} years, so they say little of the claim’s maturity, ${claim.maturity}.`;
  }
}

/** Validates it too, but for the matrix, which is as it was, and may take seconds. */
function hasHedge(input: ExperimentInput): boolean {
  const unmixed = resolveExperiment(changed(input, { 'model.A': undefined, 'model.correlation': undefined }));
  return !criterionOf(unmixed).hasOpportunity || blowUpTime(marketOf(unmixed)) > unmixed.claim.maturity;
}

/**
 * `current` with the fit as its only asset, or as the given one of several, which keep their rate. The asset's μ stays.
 * Throws an InputError if the fit rules that μ out, or the result is no valid experiment.
 */
export function adoptFit(current: Experiment, fit: PricedMarket, among?: number): Adoption {
  const notes: string[] = [];
  const experiment = among === undefined ? loneAsset(current, notes) : current;
  const { model, claim } = experiment;
  const [asset, alone] = [among ?? 0, model.assets === 1];
  const mu = valueForAsset(model.mu, asset);
  const { s0, rate, ...dynamics } = fittedModel(fit, mu, claim.maturity, alone ? undefined : model.rate);

  const oldSpot = valueForAsset(model.s0, asset);
  const scale = rounded(s0) / oldSpot;
  const claimChanges = alone ? rescaledClaim(experiment, scale) : rescaledWeight(experiment, asset, scale);
  if (!claimChanges && scale !== 1)
    notes.push(
      `The price stays at ${oldSpot}, on which the formula relies. The smile is the same at any level.`,
    );
  const changes: Changes = { ...claimChanges, ...(alone && { 'model.rate': rounded(rate) }) };
  for (const [key, value] of Object.entries({ ...dynamics, ...(claimChanges && { s0 }) }))
    changes[`model.${key}`] = withEntry(
      experiment,
      `model.${key}`,
      asset,
      key === 'mu' ? mu : rounded(value),
    );

  const keepsAssets =
    among !== undefined || (current.model.assets === 1 && !isMixed(current.model) && !current.model.rbar);
  const isCurrent =
    keepsAssets &&
    Object.entries(changes).every(([path, value]) => `${value}` === `${getParameter(current, path)}`);
  const input = changed(compactExperiment(experiment), changes);
  notes.push(...marketNotes(experiment, fit));
  if (hasHedge(input)) return { input, notes, isCurrent };
  notes.push(
    'At this μ and maturity the market has no mean-variance hedge, so the criterion is now local risk.',
  );
  const isDirect = experiment.solver.method === 'direct';
  const method = isDirect ? { 'solver.method': undefined, 'trading.varianceSwap': undefined } : {};
  return { input: changed(input, { criterion: 'local-risk', ...method }), notes, isCurrent };
}
