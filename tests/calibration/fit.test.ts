import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { daxSurface } from '../../src/calibration/dax.ts';
import { fitHeston, fitSurface } from '../../src/calibration/fit.ts';
import { defaultPremium, fittedModel } from '../../src/calibration/fitted-market.ts';
import { exactReference } from '../../src/study/reference.ts';
import { between, blackScholes } from '../reference/support.ts';
import { surfaceOf } from './heston-quotes.ts';

const dax = fitHeston(daxSurface);
const usual = { v0: 0.03, kappa: 1.5, theta: 0.05, sigma: 0.6, rho: -0.7 };
const withMarket = (surface, market) => ({
  ...surface,
  quotes: surface.quotes.map((quote, at) => ({ ...quote, market: market(quote, at) })),
});

describe('the fit', () => {
  it('finds QuantLib’s parameters and error for the DAX', () => {
    const squares = dax.quotes.reduce((sum, { model, market }) => sum + (100 * (model - market)) ** 2, 0);
    expect(dax.quotes).toHaveLength(104);
    expect(squares).toBeGreaterThan(177.1);
    expect(squares).toBeLessThan(177.3);
    expect(dax.rmse).toBeCloseTo(Math.sqrt(squares / 104) / 100, 12);
    const published = { v0: 0.1957, kappa: 15.66, theta: 0.0746, sigma: 3.362, rho: -0.5115 };
    for (const [name, value] of Object.entries(published))
      expect(dax.pricing[name] / value).toBeCloseTo(1, 3);
    expect(dax.warnings).toEqual([]);
  });

  it('gives back the parameters of quotes that the model made', () => {
    const models = fc.record({
      v0: between(0.005, 0.5),
      kappa: between(0.2, 12),
      theta: between(0.01, 0.4),
      sigma: between(0.1, 2.5),
      rho: between(-0.95, 0.8),
    });
    fc.assert(
      fc.property(models, (model) => {
        const { pricing, rmse } = fitSurface(surfaceOf(model, [0.08, 0.3, 1, 3]));
        expect(rmse).toBeLessThan(1e-6);
        for (const name of ['v0', 'kappa', 'theta', 'sigma'])
          expect(pricing[name] / model[name]).toBeCloseTo(1, 3);
        expect(pricing.rho).toBeCloseTo(model.rho, 3);
      }),
      { seed: 13, numRuns: 10 },
    );
  });

  it('follows the weights, and takes quotes in any order', () => {
    const { quotes, ...rest } = surfaceOf(usual, [0.1, 0.5, 2]);
    const stray = { ...quotes[3], market: 0.9, weight: 1e-9 };
    const fit = fitSurface({ ...rest, quotes: [stray, ...quotes.toReversed()] });
    expect(fit.pricing.sigma).toBeCloseTo(usual.sigma, 4);
    expect(fit.unidentified).toEqual([]);
  });

  it.each([[[0.25]], [[0.1, 0.25]]])('warns of the expiries %j, and keeps to sane values', (maturities) => {
    const noisy = withMarket(
      surfaceOf(usual, maturities),
      ({ market }, at) => market + 0.003 * Math.sin(5 * at),
    );
    const { pricing, rmse, unidentified, warnings } = fitSurface(noisy);
    expect(unidentified).toEqual(expect.arrayContaining(['v0', 'kappa', 'theta']));
    expect(warnings).toEqual([expect.stringMatching(/only (one expiry|two expiries) do not identify v₀, κ/)]);
    expect(rmse).toBeLessThan(0.003);
    // These quotes say nothing of the true κ, so it is held to the fit's own usual value.
    for (const [name, sane] of Object.entries({ ...usual, kappa: 2 }))
      expect(Math.abs(Math.log(pricing[name] / sane))).toBeLessThan(Math.log(2));
  });

  it('matches a flat surface, or one quote, and says what they leave open', () => {
    const flat = withMarket(surfaceOf(usual, [0.1, 0.5, 2]), () => 0.2);
    const fit = fitHeston(flat);
    expect(fit.rmse).toBeLessThan(1e-4);
    expect(fit.unidentified).toEqual(expect.arrayContaining(['kappa', 'rho']));
    const single = fitHeston({ ...flat, quotes: [flat.quotes[3]] });
    expect(single.rmse).toBeLessThan(1e-6);
    expect(single.unidentified).toHaveLength(5);
  });

  it('calls a poor fit poor, and names its worst quote', () => {
    const { warnings } = fitSurface(withMarket(daxSurface, ({ market }, at) => (at === 45 ? 0.7 : market)));
    expect(warnings).toContainEqual(expect.stringMatching(/fit is poor.*strike 4500, 168 days/));
  });

  it('refuses what it cannot fit, by name', () => {
    expect(() => fitHeston({ ...daxSurface, quotes: [] })).toThrow(/^quotes: /);
    expect(() => fitHeston(withMarket(daxSurface, () => NaN))).toThrow(/^quotes\[0\].market: .*NaN/);
    expect(() => fitHeston(daxSurface, { mu: NaN })).toThrow(/^mu: /);
  });
});

describe('the fitted experiment', () => {
  const carried = fitSurface(surfaceOf(usual, [0.1, 0.5, 2]));

  it('is a call at the money, of the expiry nearest to a year', () => {
    const { claim, model } = exactReference(dax.experiment).experiment;
    expect(claim).toMatchObject({ payoff: 'call', strike: 4468.17, maturity: 343 / 365 });
    expect(model).toMatchObject({ s0: 4468.17, mu: 0.1, dividend: 0, rate: expect.closeTo(0.03678, 12) });
  });

  it('has the fit’s prices under local risk, for any μ and at any quote', () => {
    const quotes = fc.constantFrom(
      ...[dax, carried].flatMap((fit) => fit.quotes.map((quote) => [fit, quote])),
    );
    fc.assert(
      fc.property(quotes, between(-3, 8), ([fit, { strike, maturity, forward, discount, model }], mu) => {
        const claim = { strike, maturity };
        const { exact } = exactReference({ ...dax.experiment, model: fittedModel(fit, mu, maturity), claim });
        const { price } = blackScholes(forward, strike, model ** 2 * maturity);
        expect(Math.abs(exact.price - discount * price)).toBeLessThan(1e-8 * forward);
      }),
      { seed: 13, numRuns: 40 },
    );
  });

  it('interpolates the discount between expiries, and keeps the rate beyond them', () => {
    const rate = (days) => fittedModel(dax, 0, days / 365).rate;
    expect(rate(434)).toBeCloseTo((343 * 0.03678 + 525 * 0.038608) / 2 / 434, 12);
    expect([rate(1), rate(3000)]).toEqual([expect.closeTo(0.035671, 12), expect.closeTo(0.040075, 12)]);
  });

  it('starts from the forward where a stale spot would need an impossible dividend', () => {
    const { experiment, warnings } = fitHeston({ ...surfaceOf(usual, [0.01]), spot: 90 });
    expect(experiment.model.s0).toBeCloseTo(100 * Math.exp(-0.02 * 0.01), 9);
    expect(warnings.at(-1)).toMatch(/Check the spot/);
  });

  it('refuses a μ that leaves no mean reversion, and says how far μ may go', () => {
    expect(() => fittedModel(dax, -10, 1)).toThrow(/^mu: at -10, .* would be -1.53, .* a μ above -9.08$/);
    expect(fittedModel(dax, -9.07, 1).theta).toBeLessThan(25);
    expect(defaultPremium({ ...usual, kappa: 0.05, sigma: 2, rho: 0.5 })).toBe(0);
  });

  it('warns of a μ at which mean-variance blows up', () => {
    const steep = surfaceOf({ ...usual, sigma: 1.5, rho: -0.9 }, [0.1, 0.4, 1]);
    const { experiment, warnings } = fitHeston(steep, { mu: 4 });
    expect(warnings).toEqual([expect.stringMatching(/no mean-variance hedge/)]);
    expect(() => exactReference({ ...experiment, criterion: 'mean-variance' })).toThrow(/blows up/);
    expect(exactReference(experiment).exact.price).toBeGreaterThan(0);
  });
});
