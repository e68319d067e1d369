import { describe, expect, it } from 'vitest';
import { adoptFit } from '../../src/calibration/adopt.ts';
import { gallery, withNamedClaim } from '../../src/experiment/gallery.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { checkExperiment, exactReference } from '../../src/study/reference.ts';

const pricing = { v0: 0.03, kappa: 1.5, theta: 0.05, sigma: 1.5, rho: -0.9 };
const quotes = [0.25, 2].map((maturity) => ({
  maturity,
  forward: 4000 * Math.exp(0.03 * maturity),
  discount: Math.exp(-0.05 * maturity),
}));

function adopted(input, asset = undefined) {
  const { input: next, notes } = adoptFit(resolveExperiment(input), { spot: 4000, pricing, quotes }, asset);
  return { ...checkExperiment(next), notes };
}

describe('a fit as the only asset', () => {
  it('keeps the claim’s moneyness, μ, the costs and the solver, and changes nothing a second time', () => {
    const input = {
      model: { mu: 0.5, rbar: 0.3, A: [[2]] },
      claim: { payoff: 'put', strike: 90, maturity: 0.5 },
      trading: { cost: 0.01 },
      solver: { steps: 20 },
    };
    const { notes, ...experiment } = adopted(input);
    expect(notes).toEqual([]);
    expect(experiment).toMatchObject({ ...input, model: {}, claim: { ...input.claim, strike: 3600 } });
    const kept = { assets: 1, mu: 0.5, s0: 4000, rate: 0.05, dividend: 0.02, rbar: 0 };
    expect(experiment.model).toEqual({ ...pricing, ...kept, kappa: 2.175, theta: 0.0344828 });
    expect(adopted(experiment)).toEqual({ ...experiment, notes });
  });

  it('knows when the experiment already has it', () => {
    const fit = { spot: 4000, pricing, quotes };
    for (const [input, asset] of [[{}], [{ model: { assets: 2, correlation: 0.3 } }, 1]]) {
      const first = adoptFit(resolveExperiment(input), fit, asset);
      const again = (model) =>
        adoptFit(
          resolveExperiment({ ...first.input, model: { ...first.input.model, ...model } }),
          fit,
          asset,
        );
      expect([first, again({}), again({ mu: 1 })].map(({ isCurrent }) => isCurrent)).toEqual([
        false,
        true,
        false,
      ]);
    }
  });

  it('rescales the levels of every named claim, and none of its ratios', () => {
    for (const named of gallery) {
      const input = withNamedClaim({}, named, resolveExperiment({}));
      const { claim, model } = adopted(input);
      const levels = Object.entries(named.levels ?? {}).map(([name, level]) => [name, 4000 * level]);
      expect([named.id, model.s0, claim.strike]).toEqual([named.id, 4000, 4000]);
      expect({ ...claim.constants }).toEqual({ ...named.constants, ...Object.fromEntries(levels) });
    }
  });

  it.each([
    'max(S1 - 105, 0)',
    'S1 / 100 > 1',
    'log(S1)',
    'S1 * S1 - K',
    'max(S1 - K - 5, 0)',
    'if(S1 > K, S1, 90)',
    'S1 > K + 5',
  ])('leaves the price where it is for %s', (formula) => {
    const { model, claim, notes } = adopted({ claim: { formula } });
    expect([model.s0, claim.strike, model.sigma]).toEqual([100, 100, 1.5]);
    expect(notes).toEqual([expect.stringMatching(/price stays at 100/)]);
  });

  it('keeps the aversion to a loss of one share, where the claim pays in shares', () => {
    const entropic = { criterion: 'entropic', risk: { aversion: 2 } };
    expect(adopted(entropic).risk.aversion).toBe(0.05);
    expect(adopted({ ...entropic, claim: { payoff: 'digital' } }).risk.aversion).toBe(2);
  });

  it('replaces a claim on several assets by a call', () => {
    const { model, claim, notes } = adopted({
      model: { assets: 2, correlation: 0.5 },
      claim: { weights: [1, -1], strike: 0 },
    });
    expect([model.assets, model.correlation, claim.weights, claim.strike]).toEqual([1, undefined, 1, 4000]);
    expect(notes).toEqual([expect.stringMatching(/now a call/)]);
  });

  it('turns to local risk where mean-variance blows up, and says when the quotes end too soon', () => {
    const { criterion, notes } = adopted({ model: { mu: 4 }, claim: { maturity: 5 } });
    expect(criterion).toBe('local-risk');
    expect(notes).toEqual([
      expect.stringMatching(/end at 2.0 years/),
      expect.stringMatching(/now local risk/),
    ]);
  });
});

describe('a fit as one asset of several', () => {
  const basket = { model: { assets: 3, mu: [0, 1, 2], rate: 0.01 }, criterion: 'local-risk' };

  it('leaves the others, the rate and the basket’s value, and has the fit’s forward', () => {
    const { model, claim } = adopted(basket, 1);
    expect(model).toMatchObject({
      s0: [100, 4000, 100],
      kappa: [0.5, 2.85, 0.5],
      rate: 0.01,
      dividend: [0, -0.02, 0],
    });
    expect(claim).toMatchObject({ strike: 100, weights: [1, 0.025, 1] });
  });

  it('keeps a price that the formula names, at which the claim is worth the same share of it', () => {
    const price = ({ model, claim, criterion }) => exactReference({ model, claim, criterion }).exact.price;
    const named = adopted(
      { ...basket, model: { ...basket.model, rate: 0.05 }, claim: { formula: 'max(S2 - K, 0)' } },
      1,
    );
    expect(named.model.s0).toBe(100);
    expect((40 * price(named)) / price(adopted({ criterion: 'local-risk' }))).toBeCloseTo(1, 5);
  });
});
