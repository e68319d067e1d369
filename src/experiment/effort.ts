/** The fast method's default effort: more iterations where a hedge is harder to learn. */
import type { Rule } from './declaration.ts';
import type { PerAsset } from './types.ts';

const BASE = 300;

/** Above this many assets the network no longer sees each by itself, and a basket is nearly normal. */
export const FEW_ASSETS = 8;

/** A variance is rough where its shocks until maturity, σ √(T/v), exceed its own size this many times. */
const ROUGH = 2;

const PATH_FUNCTION = /average|highest|lowest|total/i;

const apply: Rule['apply'] = (valueAt) => {
  const assets = valueAt('model.assets') as number;
  const maturity = valueAt('claim.maturity') as number;
  const [sigma, v0, theta] = ['sigma', 'v0', 'theta'].map((name) =>
    [valueAt(`model.${name}`) as PerAsset].flat(),
  );
  const longest = Math.max(sigma.length, v0.length, theta.length);
  const isRough = Array.from({ length: longest }).some((_, j) => {
    const [shocks, today, later] = [sigma, v0, theta].map((list) => list[j] ?? list[0]);
    return shocks * shocks * maturity > (ROUGH * ROUGH * (today + later)) / 2;
  });
  const payoff = valueAt('claim.payoff');
  const formula = payoff === 'formula' ? String(valueAt('claim.formula')) : '';
  // A barrier's jump is spread over its fixings; a digital's is not.
  const jumps = payoff === 'digital' || (/[<>≤≥]/.test(formula) && !PATH_FUNCTION.test(formula));
  const isBasket = assets > FEW_ASSETS && !/best|worst/i.test(formula);
  const difficulties = [isRough, jumps, assets > 1 && !isBasket].filter(Boolean).length;
  return (isBasket ? (2 * BASE) / 3 : BASE) + (difficulties * BASE) / 2;
};

export const fastIterations: Rule = { formula: '200 to 750, by the market and the claim', apply };

/** A path function makes each path dearer. These many still price a barrier to about 0.1%. */
export const pricingPaths: Rule = {
  formula: '262144, or 98304 with a path function',
  apply: (valueAt) => (PATH_FUNCTION.test(String(valueAt('claim.formula'))) ? 98_304 : 262_144),
};

/** A batch must show the expected shortfall's tail. */
export const directBatch: Rule = {
  formula: '256, or 10 / (1 − level) up to 4096',
  apply(valueAt) {
    const tail = valueAt('criterion') === 'expected-shortfall' ? 1 - Number(valueAt('risk.level')) : 1;
    return 16 * Math.min(256, Math.max(16, Math.round(10 / 16 / tail)));
  },
};

/** A bet on the drift is slow to learn, since what it risks is rare. This squared Sharpe ratio makes it matter. */
const STRONG_DRIFT = 0.1;

export const directIterations: Rule = {
  formula: 'as fast, and 300 more with a strong drift',
  apply(valueAt) {
    const [mu, v0, theta] = ['mu', 'v0', 'theta'].map((name) => valueAt(`model.${name}`) as PerAsset);
    const at = (value: PerAsset, j: number): number => (typeof value === 'number' ? value : value[j]);
    let squared = 0;
    for (let j = 0; j < Number(valueAt('model.assets')); j++)
      squared += (at(mu, j) * at(mu, j) * (at(v0, j) + at(theta, j))) / 2;
    return (
      fastIterations.apply(valueAt) + (squared * Number(valueAt('claim.maturity')) > STRONG_DRIFT ? BASE : 0)
    );
  },
};
