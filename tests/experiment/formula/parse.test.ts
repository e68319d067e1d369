import fc from 'fast-check';
import jsep from 'jsep';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/experiment/errors.ts';
import {
  boundsOf,
  evaluatorOf,
  formulaOf,
  meaningOf,
  partsOf,
} from '../../../src/experiment/formula/index.ts';
import { limits } from '../../../src/experiment/limits.ts';
import { resolveExperiment } from '../../../src/experiment/resolve.ts';
import { formulaTexts } from '../../support/formulas.ts';
import { refusal } from '../../support/refusal.ts';

const experimentOf = (formula, claim = {}) =>
  resolveExperiment({ model: { assets: 3 }, claim: { formula, constants: { Cap: 135 }, ...claim } });
const parse = (formula, claim = {}) => formulaOf(experimentOf(formula, claim));

function problemOf(formula) {
  try {
    parse(formula);
  } catch (error) {
    return error.problems[0];
  }
  throw new Error('The formula was accepted.');
}

describe('reading', () => {
  it.each([
    ['-2^2', -4],
    ['(-2)^2', 4],
    ['2^-1', 0.5],
    ['2^3^2', 512],
    ['2^-1^2', 0.5],
    ['2 * 3^2', 18],
    ['2^-1 * 6', 3],
    ['8 / 4 / 2', 1],
    ['1 - 2 - 3', -4],
    ['1 - -+2', 3],
    ['1 + 2 < 4', 1],
    ['(3 < 2) < 1', 1],
    ['1e2 + .5 + 1.E-1', 100.6],
    ['6 ÷ 2 × 3 − 1 · 2', 7],
    ['(2 ≤ 2) + (1 ≥ 2) + (2 < 2)', 1],
    ['MAX(1, 7, 3) + Min(4,\n2)', 9],
    ['k + t + M + CAP', 239],
    ['sqrt(16) + abs(-1) + exp(0) + log(1) + 0^0', 7],
    ['total(2) + average(3) + at(0.5, 4) + highest(previous(1))', 108],
    ['if(T > 2, 1 / 0 + at(2, S1), 5)', 5],
  ])('%s is %d', (formula, value) => {
    expect(parse(formula)).toMatchObject({ kind: 'number', value });
  });

  it.each([
    ['max(S1, S2, S3)', 'max(max(S1, S2), S3)'],
    ['(HIGHEST(s₁)\u00a0≤\u200b cap) × Best', '(highest(S1) <= 135) * best'],
    ['if(m > 1, S2, S1)', 'S2'],
    ['at(0.1 + 0.2, S1)', 'at(0.3, S1)'],
    ['at(1.0000000000001, S1) + at(-1e-17, S1)', 'at(T, S1) + at(0, S1)'],
  ])('%s means %s', (one, other) => {
    expect(meaningOf(parse(one))).toBe(meaningOf(parse(other)));
  });

  it('tells apart formulas that differ in anything but their spelling', () => {
    const texts = [
      'S1 - S2',
      'S2 - S1',
      'S1 + S2',
      'S1 - 2',
      'S1 - 3',
      'at(0.5, S1)',
      'at(1, S1)',
      'total(S1)',
      'total(S2)',
      'lowest(S2)',
    ];
    expect(new Set(texts.map((text) => meaningOf(parse(text)))).size).toBe(texts.length);
  });

  it('keeps each part as it was written', () => {
    const texts = partsOf(parse(' (Highest( S1 ) ≤ 2×K) * -B ')).map(({ text }) => text);
    expect(texts).toEqual([
      'S1',
      'Highest( S1 )',
      '2×K',
      '(Highest( S1 ) ≤ 2×K)',
      'B',
      '-B',
      '(Highest( S1 ) ≤ 2×K) * -B',
    ]);
  });

  it('leaves jsep as other programs expect it', () => {
    expect(jsep('a ^ b + c')).toMatchObject({ operator: '^', right: { operator: '+' } });
  });
});

describe('refusals', () => {
  it.each([
    ['max(«avrage»(S1) - K, 0)', /not a known function; did you mean average\?/],
    ['«mean»(S1)', /did you mean average\?/],
    ['«sin»(S1)', /not a known function/],
    ['S1 ≤ «cpa»', /did you mean Cap\?/],
    ['«S» - K', /did you mean S1\?/],
    ['S1 / «S0»', /at\(0, S1\)/],
    ['S1 < «U»', /give it a value in claim.constants/],
    ['«constructor»', /not a known name/],
    ['«__proto__»(1)', /not a known function/],
    ['«true» + this', /not a known name/],
    ['S1 + «S7»', /the market has 3 assets/],
    ['«max» + 1', /is a function/],
    ['«K»(S1 - 1)', /not a function; a product needs/],
    ['«(S1 - 1)(S2 - 1)»', /a product needs/],
    ['2«S»1', /a product needs/],
    ['max(S1 «K»)', /an operator or a comma is missing/],
    ['«max(S1)»', /2 or more arguments, not 1; over time, write highest/],
    ['1 + «if(S1, 2)»', /takes 3 arguments, not 2/],
    ['«abs()»', /takes 1 argument, not 0/],
    ['«90 < S1 ≤ 110»', /cannot be chained/],
    ['average(S1 - «lowest»(S1))', /lowest cannot stand inside average/],
    ['at(0.5, «average»(S1))', /cannot stand inside at/],
    ['S1 - «previous»(S1)', /only inside average/],
    ['total(at(0, «previous»(S1)))', /no at between/],
    ['at(«S1», 0.5)', /must be a constant/],
    ['at(«1.01», S1)', /from 0 to the maturity, 1, not 1.01/],
    ['at(«-T», S1)', /from 0 to the maturity/],
    ['average(S1 / at(«0.5», S1))', /look into the future.*first read at 0.02/],
    ['total(previous(at(«0.02», S1)))', /first read at 0$/],
    ['at(0.3, at(«0.4», S1))', /look into the future/],
    ['S1 + «log(K - 100)»', /not a finite number/],
    ['if(S1 > K, 1, «1 / 0»)', /not a finite number/],
    ['min(«1e999», S1)', /not a finite number/],
    ['«(-8)^(1/3)»', /not a finite number/],
    ['max«(»S1 - K, abs(0)', /never closed/],
    ['2 * «(»S1', /never closed/],
    ['S1«)»', /closes nothing/],
    ['S1 + «»', /a value is missing/],
    ['S1 + «*» 2', /a value is missing/],
    ['max(S1,«)»', /a value is missing/],
    ['(«)»', /a value is missing/],
    ['0«,»5 * S1', /decimals take a point/],
    ['max(S1 - 1«,000», 0)', /separators of thousands/],
    ['«S1.x»', /a point stands only in a number/],
    ['1.2«.»3', /misspelt/],
    ['S1 «==» K', /the comparisons are/],
    ['S1 «**» 2', /x\^2/],
    ['S1«²»', /x\^2/],
    ['(S1 > 1) «&&» (S2 > 1)', /multiply/],
    ['«"»S1"', /no meaning/],
    ['S1 + «😀»', /no meaning/],
  ])('%s', (marked, cause) => {
    const problem = problemOf(marked.replace(/[«»]/g, ''));
    const from = marked.indexOf('«');
    expect(problem).toMatchObject({ field: 'claim.formula', place: { from, to: marked.indexOf('»') - 1 } });
    expect(problem.cause).toMatch(cause);
    expect(problem.cause).toContain(`at character ${from + 1},`);
  });

  it('takes a formula up to each limit, and none past it', () => {
    const sum = (length) => `S1${'-S2'.repeat(666)}`.padEnd(length);
    const nested = (depth) => `${'abs('.repeat(depth - 1)}S1${')'.repeat(depth - 1)}`;
    const dated = (count) => Array.from({ length: count }, (_, k) => `at(${k}/99,B)`).join('+');
    const longest = experimentOf(sum(limits.formulaLength));
    expect(evaluatorOf(longest)(() => [1, 1, 1])).toBe(-665);
    expect(boundsOf(longest)).toEqual({ lower: -Infinity, upper: Infinity });
    expect(meaningOf(formulaOf(longest))).toContain('price');
    expect(partsOf(parse(nested(limits.formulaDepth)))).toHaveLength(limits.formulaDepth);
    expect(parse(`${dated(limits.formulaState)}+at(0,B)`).kind).toBe('apply');

    expect(refusal(() => parse(sum(limits.formulaLength + 1)))).toMatch(/2001 characters; the limit is 2000/);
    for (const deep of [
      nested(limits.formulaDepth + 1),
      '('.repeat(2000),
      '-'.repeat(2000),
      'B^'.repeat(1000),
    ]) {
      expect(refusal(() => parse(deep))).toMatch(/deeper than the limit of 64/);
    }
    expect(refusal(() => parse(dated(limits.formulaState + 1)))).toMatch(/65 numbers.*the limit is 64/);
    expect(refusal(() => parse('S1', { fixings: limits.fixings + 1 }))).toMatch(/^claim.fixings/);
  });
});

describe('properties', () => {
  const words = 'S1 S2 S9 B K T best max min if at total previous log this null e 0 1 .5 1e9'.split(' ');
  const token = fc.constantFrom(...words, ...'((()))+-*/^<>=≤−,,. ');
  const soup = fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join(''));
  const mutated = fc
    .tuple(formulaTexts({ depth: 3 }), fc.nat(), fc.nat(2), fc.oneof(token, fc.constant('')))
    .map(
      ([text, at, cut, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
    );

  it('random text is parsed or refused, and never anything else', () => {
    let parsed = 0;
    const property = fc.property(fc.oneof(soup, mutated, fc.string({ unit: 'binary' })), (text) => {
      try {
        const parts = partsOf(parse(text));
        expect(parts.every((part) => part.kind !== 'number' || Number.isFinite(part.value))).toBe(true);
        expect(parts.every((part) => part.text && text.includes(part.text))).toBe(true);
        parsed++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const { from, to } = error.problems[0].place ?? { from: 0, to: 0 };
        expect(0 <= from && from <= to && to <= text.length).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
    expect(parsed).toBeGreaterThan(50);
  });

  it('whatever depends on no price is one number', () => {
    const readsPrice = (formula) => partsOf(formula).some(({ kind }) => /price|basket|best|worst/.test(kind));
    const property = fc.property(formulaTexts(), (text) =>
      partsOf(parse(text)).every((part) => part.kind === 'number' || readsPrice(part)),
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
