import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { gallery, withNamedClaim } from '../../src/experiment/gallery.ts';
import { presets } from '../../src/experiment/presets.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import type { ExperimentInput } from '../../src/experiment/types.ts';
import { lessons } from '../../src/ui/lessons/content/index.ts';
import { equationsOf } from '../../src/ui/problem/equations.ts';
import { problemSentence } from '../../src/ui/problem/sentence.ts';
import { FIRST_LESSON } from '../../src/ui/problem/Statement.tsx';

const preset = (id: string) => presets.find((one) => one.id === id)!.experiment;

const named = (id: string, assets = 1) =>
  withNamedClaim(
    { model: { assets } },
    gallery.find((one) => one.id === id)!,
    resolveExperiment({}),
  );

const sentence = (input: ExperimentInput) => problemSentence(resolveExperiment(input)).join('');

describe('the problem in a sentence', () => {
  it('states the default one', () => {
    expect(sentence({})).toBe(
      'You sell a call on a stock, struck at 100 and due in one year, and hedge it by trading the stock on 50 dates, ' +
        'to end as close to its payoff as you can.',
    );
  });

  it.each<[ExperimentInput, RegExp]>([
    [{ model: { assets: 5 } }, /a call on a basket of 5 stocks, struck at 500 .* all 5 stocks/],
    [preset('exchange'), /a call on a spread of 2 stocks, struck at 0 .* both stocks/],
    [
      { model: { names: ['DAX'] }, claim: { payoff: 'digital', maturity: 0.25 } },
      /digital call on DAX.* 3 months/,
    ],
    [{ claim: { payoff: 'put', weights: 2, maturity: 2 } }, /a put on 2 shares of a stock.* 2 years/],
    [named('asian', 3), /an Asian call on Asset 1, struck at 100 /],
    [named('worst-of', 3), /a worst-of put on 3 stocks, struck at 100 /],
    [named('lookback'), /a lookback put on a stock, due in/],
    [{ claim: { formula: 'S1^2 / K' } }, /a claim that pays S1\^2 \/ K, due in/],
    [{ claim: { formula: 'S1' + ' + S1'.repeat(9) } }, /a claim that pays your formula, due in/],
    [preset('small-costs'), /0\.12 years.* on 30 dates at a cost of 0\.1%, .* entropic risk/],
    [{ model: { assets: 2 }, trading: { cost: [0, 0.007] } }, /at a cost of up to 0\.7%/],
    [
      { ...preset('buehler'), risk: { level: 0.9 } },
      /30 days.* the stock and a variance swap .* worst 10% of/,
    ],
    [{ criterion: 'local-risk', solver: { steps: 1 } }, /the stock once, to keep each top-up/],
    [{ solver: { method: 'direct' } }, /the variance of your loss/],
  ])('follows the experiment %j', (input, expected) => {
    expect(sentence(input)).toMatch(expected);
  });

  it('stands beside the name of the first lesson', () => {
    expect(lessons[0]).toMatchObject(FIRST_LESSON);
  });
});

/** A passage without the TeX that only styles it. */
function passage(input: ExperimentInput, at: number) {
  const { equations, givens, remarks } = equationsOf(resolveExperiment(input))[at];
  const bare = (text: string) =>
    text
      .replace(/\\mathsf\{([^{}]*)\}/g, '$1')
      .replace(/\\underset\{[^{}]*\}\{([^{}]*)\}/g, '$1')
      .replace(/(?<!\\)\\(left|right|[bB]ig|[, ])|\s/g, '');
  return { equations: equations.map(bare), givens: givens.map(bare), remarks: remarks.join(' ') };
}

const [MARKET, CLAIM, HEDGE, AIM] = [0, 1, 2, 3];
const tex = String.raw;

function expectTypeset(input: ExperimentInput) {
  for (const { equations, givens, remarks } of equationsOf(resolveExperiment(input))) {
    const inline = remarks.flatMap((remark) => remark.split('$').filter((_, at) => at % 2));
    for (const formula of [...equations, ...givens, ...inline]) {
      expect(formula).not.toMatch(/undefined|NaN/);
      katex.renderToString(formula, { strict: true, output: 'mathml' });
    }
  }
}

describe('the equations', () => {
  it('hold the numbers of one asset', () => {
    expect(passage({}, MARKET)).toMatchObject({
      equations: [
        tex`\frac{dS_{t}}{S_{t}}=0.1Y_{t}^2dt+Y_{t}dW_{t}`,
        tex`dY_{t}^2=0.5(0.05-Y_{t}^2)dt+0.1Y_{t}((-0.45)dW_{t}+\sqrt{1-{(-0.45)}^2}dB_{t})`,
      ],
      givens: ['S_0=100', 'Y_0^2=0.025'],
    });
  });

  it('take in rates, dividends and costs', () => {
    const input = { model: { rate: 0.02, rbar: 0.5, dividend: 0.03 }, trading: { cost: 0.01 } };
    const [price, , rate] = passage(input, MARKET).equations;
    expect(price).toContain('=r_tdt+0.1Y_{t}^2dt+Y_{t}dW_{t}-0.03dt');
    expect(rate).toBe('r_t=0.02+0.5Y_{t}^2');
    expect(passage(input, HEDGE).equations).toEqual([
      tex`\text{gains}=\sum_{n=0}^{49}\xi_{n}(e^{qT/N}\beta_{t_{n+1}}S_{t_{n+1}}-\beta_{t_n}S_{t_n})`,
      tex`\text{costs}=\sum_{n=0}^{49}0.01|\xi_{n}-\xi_{n-1}|\beta_{t_n}S_{t_n}`,
      tex`\text{loss}=\beta_{T}H+\text{costs}-\text{gains}`,
    ]);
    expect(passage(input, AIM).remarks).toContain('as if there were no costs');
  });

  it('give a correlation’s matrix in both versions, and list what differs by asset', () => {
    const model = { assets: 2, correlation: 0.6, kappa: [1, 2] };
    const { equations, givens } = passage({ model }, MARKET);
    expect(equations[0]).toContain(tex`\sum_{j=1}^{2}A_{ij}(0.1Y_{j,t}^2dt+Y_{j,t}dW_{j,t})`);
    expect(equations[1]).toContain(tex`=\kappa_i(0.05-Y_{i,t}^2)`);
    expect(givens).toContain(tex`\kappa=(1,2)`);
    // The symmetric root has the entries (√1.6 ± √0.4) / 2.
    expect(givens.at(-1)).toContain(tex`0.949&0.316\\0.316&0.949`);
    expect(passage({ version: 1, model }, MARKET).givens.at(-1)).toContain(tex`1&0\\0.6&0.8`);
  });

  it.each<[ExperimentInput, string]>([
    [{ model: { assets: 3 } }, tex`\max(\sum_{i=1}^{3}S_{i,T}-300,0)`],
    [preset('exchange'), tex`\max(\sum_{i=1}^{2}w_iS_{i,T}-0,0)`],
    [named('barrier'), tex`\mathbb{I}\{\max_{1\lek\le50}S_{u_{k}}<135\}\cdot\max(S_{T}-100,0)`],
    [named('forward-start'), tex`\max(S_{T}-S_{0.5},0)`],
    [{ claim: { formula: 'total(S1 - previous(S1))' } }, tex`\sum_{k=1}^{50}(S_{u_{k}}-S_{u_{k-1}})`],
    [{ claim: { formula: 'S1 - (S1 - 2) * (S1 + 1)^2' } }, tex`S_{T}-(S_{T}-2)\cdot{(S_{T}+1)}^{2}`],
  ])('typeset the claim of %j', (input, expected) => {
    expect(passage(input, CLAIM).equations).toEqual([`H=${expected}`]);
  });

  it.each<[ExperimentInput, string]>([
    [{}, tex`(\text{loss}-X_0)^2`],
    [{ solver: { method: 'direct' } }, tex`{Var}(\text{loss})`],
    [{ criterion: 'local-risk' }, '(X_{n+1}-X_n-'],
    [{ criterion: 'entropic', risk: { aversion: 2 } }, tex`\frac{1}{2}\log\mathbbE[\exp(2\cdot\text{loss})]`],
    [{ criterion: 'expected-shortfall' }, tex`\max(\text{loss}-x,0)]}{1-0.9}`],
  ])('state what %j minimises', (input, expected) => {
    expect(passage(input, AIM).equations[0]).toContain(expected);
  });

  it('are sound TeX for every preset and named claim, and any mixture of terms', () => {
    for (const { experiment } of presets) expectTypeset(experiment);
    for (const { id } of gallery) expectTypeset(named(id, 2));
    expectTypeset({ claim: { formula: 'if(S1 >= K, sqrt(abs(-S1)), exp(S1 * 1e-9)) + (S1 <= 1) / 2' } });
    const inputs = fc.integer({ min: 1, max: 8 }).chain((assets) => {
      const value = fc.constantFrom(0, 0.01, 1e-7);
      const each = fc.oneof(value, fc.array(value, { minLength: assets, maxLength: assets }));
      const some = { requiredKeys: [] };
      return fc.record({
        model: fc
          .record({ mu: each, rho: each, rbar: each, dividend: each, rate: value, correlation: value }, some)
          .map((model) => ({ ...model, assets })),
        claim: fc.record({ weights: each }, some),
        trading: fc.record({ cost: each, varianceSwap: fc.boolean() }, some),
      });
    });
    fc.assert(fc.property(inputs, expectTypeset), { seed: 1, numRuns: 25 });
  });
});
