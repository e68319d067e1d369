import { expect, it } from 'vitest';
import { readAssetTable } from '../../src/formats/tables/table.ts';
import { refusal } from '../support/refusal.ts';

/** Column k holds (k + 1) / 100. */
const read = (headings) =>
  readAssetTable(`${headings}\n${headings.split(',').map((_, at) => (at + 1) / 100)}`, { name: 't' });

/** The parameter that each column gave, or a dash. */
function meanings(headings) {
  const given = Object.entries(read(headings).values);
  const keyAt = (at) => given.find(([, [value]]) => value === (at + 1) / 100)?.[0].split('.')[1] ?? '-';
  return headings
    .split(',')
    .map((_, at) => keyAt(at))
    .join(',');
}

it.each([
  ['V0,ThetaV,Kappa,SigmaV,RhoSV', 'v0,theta,kappa,sigma,rho'],
  [
    'initial_variance,long_term_variance,volatility_of_volatility,mean_reversion_rate',
    'v0,theta,sigma,kappa',
  ],
  ['kappa_Q,theta*,sigma_hat,heston_rho,σ₀²', 'kappa,theta,sigma,rho,v0'],
  ['Mean reversion κ,Vol-of-vol (ξ),v∞', 'kappa,sigma,theta'],
  ['spot,q', 's0,dividend'],
  ['spot,Div. yield', 's0,dividend'],
])('%s is read without a word', (headings, keys) => {
  expect([meanings(headings), read(headings).warnings]).toEqual([keys, []]);
});

it.each([
  [
    'v0,kappa,theta,eta,rho',
    'v0,kappa,theta,sigma,rho',
    /"eta" was read as sigma, since the table has theta/,
  ],
  ['v0,kappa,eta,sigma,rho', 'v0,kappa,theta,sigma,rho', /"eta" was read as theta/],
  ['v,v̄,η,λ,ρ', 'v0,theta,sigma,kappa,rho', /"λ" was read as kappa/],
  ['v0,vT,rho,k,sigma', 'v0,theta,rho,kappa,sigma', /"k" was read as kappa/],
  ['kappa,theta,xi,rho,v0,lambda', 'kappa,theta,sigma,rho,v0,-', /"lambda" gives no parameter/],
  ['kappa,theta,nu,rho,v0', 'kappa,theta,sigma,rho,v0', /"nu" was read as sigma/],
  ['s0,sigma', 's0,sigma', /If it is the volatility of the price/],
  [
    's0,beta,Quotes,Fit_Error_%,mu_j',
    's0,-,-,-,-',
    /"beta", "Quotes", "Fit_Error_%", "mu_j" give no parameter/,
  ],
  ['kappa,kappa_se,theta,sigma,v0,volatility', 'kappa,-,theta,sigma,v0,-', /"kappa_se", "volatility"/],
  ['Price,Spot,EPS,Dividend per share', '-,s0,-,-', /"Price", "EPS", "Dividend per share" give no/],
  ['s0,r', 's0,-', /If it is model.rate, set that/],
])('%s is read, and says how', (headings, keys, warning) => {
  expect(meanings(headings)).toBe(keys);
  expect(read(headings).warnings).toContainEqual(expect.stringMatching(warning));
});

it.each([
  ['kappa,eta', /"eta" is ambiguous; name the column sigma or theta/],
  ['kappa,theta,nu,rho', /"nu" is ambiguous; name the column sigma or v0/],
  ['kappa,theta,sigma,xi', /"sigma" and "xi" may both give model.sigma/],
  ['kappa,theta,alpha,gamma,rho,v0', /"alpha" is ambiguous/],
  ['kappa,eta,theta,rho,σ₀²', /eta may be the long-run variance/],
  ['kappa,theta,sigma,initial vol', /"initial vol" is ambiguous/],
  ['kappa,thta', /did you mean theta\?/],
  ['kappa,sigam', /did you mean sigma\?/],
  ['kappa,vo', /did you mean v0\?/],
  ['kappa,dividnd', /did you mean dividend\?/],
  ['theta,kappa1', /did you mean kappa\?/],
])('%s is refused', (headings, message) => {
  expect(refusal(() => read(headings))).toMatch(message);
});

it('settles 1.500 by the range of its parameter', () => {
  expect(readAssetTable('name;kappa\nA;1.500').values).toEqual({ 'model.kappa': [1.5] });
});

it('squares the root of a variance', () => {
  expect(readAssetTable('√v0,sqrt(theta)\n20%,0.3').values).toEqual({
    'model.v0': [0.04],
    'model.theta': [0.09],
  });
});

it('doubts a yield that looks like a percentage', () => {
  expect(readAssetTable('div yield\n0.9').warnings).toEqual([expect.stringContaining('add (%)')]);
  expect(readAssetTable('div yield (%)\n0.9')).toMatchObject({
    values: { 'model.dividend': [0.009] },
    warnings: [],
  });
});

it('takes tickers that look like headings for names', () => {
  expect(readAssetTable('name, mu\nQ, 1\nW, 2\nMU, 3\nK, 4').names).toEqual(['Q', 'W', 'MU', 'K']);
});
