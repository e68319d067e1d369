/** Heston's model fitted to a surface of implied volatilities, and the experiment that follows from it. */
import { plural, refuse } from '../experiment/errors.ts';
import { resolveExperiment } from '../experiment/resolve.ts';
import type { Claim, Experiment } from '../experiment/types.ts';
import { EXPERIMENT_VERSION } from '../experiment/version.ts';
import { marketOf } from '../market/market.ts';
import { blowUpTime } from '../reference/opportunity.ts';
import { ENOUGH_EXPIRIES, estimateHeston } from './estimate.ts';
import { byExpiry } from './expiries.ts';
import { checkPremium, defaultPremium, fittedModel, type FittedModel } from './fitted-market.ts';
import type { Heston, HestonParameter } from './heston.ts';
import { modelVolatilities } from './model-smile.ts';
import type { Quote, Surface } from './surface.ts';

export interface FittedQuote extends Quote {
  /** The model's implied volatility. */
  model: number;
}

export interface SurfaceFit extends Surface {
  /** Under the pricing measure. */
  pricing: Heston;
  /** The root mean square of model − market over the quotes, unweighted: 0.01 is one point. */
  rmse: number;
  /** Parameters that the quotes leave open. They are held near usual values. */
  unidentified: HestonParameter[];
  quotes: FittedQuote[];
}

export interface Calibration extends SurfaceFit {
  /** An at-the-money call of the expiry nearest to a year. Its local-risk prices are the fit's. */
  experiment: Pick<Experiment, 'version' | 'criterion'> & {
    model: FittedModel;
    claim: Pick<Claim, 'payoff' | 'strike' | 'maturity'>;
  };
}

export interface FitOptions {
  /** The risk premium for each unit of variance, which quotes cannot tell: by default the experiment's. */
  mu?: number;
}

export const SYMBOLS: Record<HestonParameter, string> = {
  v0: 'v₀',
  kappa: 'κ',
  theta: 'θ',
  sigma: 'σ',
  rho: 'ρ',
};

/** An error is poor above two points, or a tenth of the mean volatility. */
const POOR = { error: 0.02, share: 0.1 };

const points = (volatility: number): string => (100 * volatility).toFixed(1);

/** A caller of the library may have made the surface itself. */
function checkedQuotes({ spot, quotes }: Surface): Quote[] {
  const checkPositive = (field: string, value: number): void => {
    if (!(Number.isFinite(value) && value > 0)) refuse(field, `must be a positive number, not ${value}`);
  };
  checkPositive('spot', spot);
  if (!quotes?.length) refuse('quotes', 'there are none to fit');
  quotes.forEach((quote, at) => {
    for (const key of ['maturity', 'strike', 'forward', 'discount', 'market', 'weight'] as const)
      checkPositive(`quotes[${at}].${key}`, quote[key]);
  });
  return quotes.toSorted((a, b) => a.maturity - b.maturity || a.strike - b.strike);
}

function* identificationWarning({ quotes, unidentified }: SurfaceFit): Generator<string> {
  if (!unidentified.length) return;
  const expiries = byExpiry(quotes).length;
  const names = new Intl.ListFormat('en-GB').format(unidentified.map((name) => SYMBOLS[name]));
  const [subject, cure] =
    expiries < ENOUGH_EXPIRIES
      ? [`Quotes of only ${expiries === 1 ? 'one expiry' : 'two expiries'}`, 'Add expiries, short and long.']
      : ['These quotes', 'A wider range of expiries and strikes may help.'];
  yield (
    `${subject} do not identify ${names}: quite different values fit about as well, so the fit keeps near usual ones. ` +
    `Prices away from the quotes, and hedges, depend on that choice. ${cure}`
  );
}

function* poorFitWarning({ quotes, rmse }: SurfaceFit): Generator<string> {
  const level = quotes.reduce((sum, { market }) => sum + market, 0) / quotes.length;
  if (rmse <= Math.min(POOR.error, POOR.share * level)) return;
  const miss = ({ model, market }: FittedQuote): number => Math.abs(model - market);
  const worst = quotes.reduce((most, quote) => (miss(quote) > miss(most) ? quote : most));
  yield (
    `The fit is poor: it misses the volatilities by ${points(rmse)} points rms, and by ${points(miss(worst))} at the ` +
    `strike ${Number(worst.strike.toPrecision(6))}, ${plural(Math.round(365 * worst.maturity), 'day')} out. ` +
    'Some quotes may be stale, or the smile may need jumps, which the model lacks.'
  );
}

/** The part of a calibration that does not depend on μ. */
export function fitSurface(surface: Surface): SurfaceFit {
  const given = checkedQuotes(surface);
  const { pricing, open } = estimateHeston(given);
  const quotes = modelVolatilities(pricing, given).map(({ volatility }, at) => ({
    ...given[at],
    model: volatility,
  }));
  const squares = quotes.reduce((sum, { model, market }) => sum + (model - market) ** 2, 0);
  const { dropped = {}, warnings = [] } = surface;
  const rmse = Math.sqrt(squares / quotes.length);
  const fit = { ...surface, pricing, rmse, unidentified: open, quotes, dropped, warnings };
  return { ...fit, warnings: [...warnings, ...identificationWarning(fit), ...poorFitWarning(fit)] };
}

function* experimentWarnings({ spot }: SurfaceFit, experiment: Experiment): Generator<string> {
  const { model, claim } = experiment;
  if (model.s0 !== spot) {
    yield (
      `No dividend yield leads from the spot ${spot} to the forward, so the experiment starts from the discounted ` +
      'forward. Check the spot.'
    );
  }
  const time = blowUpTime(marketOf(experiment));
  if (time > claim.maturity) return;
  yield (
    `At μ = ${model.mu}, this market has no mean-variance hedge for maturities from ${time.toPrecision(3)} years, ` +
    'where the Riccati equation blows up. Keep to local risk, or take a μ nearer to 0.'
  );
}

/** Fits the model, and converts it to the real world for μ. Throws an InputError for a μ that the fit rules out. */
export function fitHeston(surface: Surface, { mu }: FitOptions = {}): Calibration {
  if (mu !== undefined) checkPremium(mu);
  const fit = fitSurface(surface);
  const fromAYear = ({ maturity }: Quote): number => Math.abs(Math.log(maturity));
  const { maturity } = fit.quotes.reduce((best, quote) =>
    fromAYear(quote) < fromAYear(best) ? quote : best,
  );
  const model = fittedModel(fit, mu ?? defaultPremium(fit.pricing), maturity);
  const experiment: Calibration['experiment'] = {
    version: EXPERIMENT_VERSION,
    model,
    claim: { payoff: 'call', strike: model.s0, maturity },
    criterion: 'local-risk',
  };
  const warnings = [...fit.warnings, ...experimentWarnings(fit, resolveExperiment(experiment))];
  return { ...fit, warnings, experiment };
}
