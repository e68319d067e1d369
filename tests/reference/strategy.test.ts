import { describe, expect, it } from 'vitest';
import { Purpose, streamKey } from '../../src/market/random.ts';
import { gridOf, Simulation } from '../../src/reference/monte-carlo/simulation.ts';
import { PdeSurface } from '../../src/reference/pde/surface.ts';
import { timesLeftOf } from '../../src/reference/problem.ts';
import { strategyAlong } from '../../src/reference/strategy.ts';
import { unhedgeableRisk } from '../../src/reference/unhedgeable.ts';
import { Valuers } from '../../src/reference/valuers.ts';
import { criteria, referenceCase } from '../support/cases.ts';
import { meanWithError, problem } from './support.ts';
import { draws } from '../support/sweeps.ts';

const strong = referenceCase('criteria differ strongly');

/** Real-world paths, with the increments of ∫ √v dW. */
function realPaths(claim, steps, count) {
  const grid = gridOf(timesLeftOf(claim.maturity, steps).reverse(), Infinity);
  const simulation = new Simulation(claim, grid, streamKey(3, Purpose.evaluation), 'real-world');
  const { variance, shock } = simulation.factors;
  return Array.from({ length: count }, (_, index) => {
    simulation.simulate(index);
    return {
      spot: simulation.spot.map((row) => row[0]),
      variance: variance.map((row) => row[0]),
      discount: Array.from(simulation.discount),
      shocks: shock.slice(1).map((row, n) => row[0] - shock[n][0]),
    };
  });
}

function strategyOn(claim, valuer, { spot, variance, discount }) {
  const states = spot.map((price, n) => ({ spot: [price], variance: [variance[n]], discount: discount[n] }));
  const along = strategyAlong(claim, valuer, states);
  return { ...along, shares: along.shares.flat() };
}

/** The exact strategy along each path, with the increments of its cost V − Σ ξ ΔS. */
function follow(claim, paths) {
  const steps = paths[0].shocks.length;
  const valuer = new Valuers(claim, timesLeftOf(claim.maturity, steps)).ofClaim().result;
  const reinvested = Math.exp((claim.market.dividend[0] * claim.maturity) / steps);
  return paths.map((path) => {
    const along = strategyOn(claim, valuer, path);
    const gains = along.shares.map((shares, n) => shares * (reinvested * path.spot[n + 1] - path.spot[n]));
    const costs = gains.map((gain, n) => along.wealth[n + 1] - along.wealth[n] - gain);
    return {
      ...along,
      costs,
      error: along.price.at(-1) - along.price[0] - gains.reduce((sum, gain) => sum + gain),
    };
  });
}

describe('the exact strategies', () => {
  const paths = realPaths(problem(strong), 200, draws(1500));
  const local = follow(problem(strong, 'local-risk'), paths);
  const global = follow(problem(strong, 'mean-variance'), paths);

  it('start from the reference price and shares, and end at the payoff', () => {
    expect(global[0].price[0]).toBeCloseTo(strong['mean-variance'].price, 5);
    expect(local[0].shares[0]).toBeCloseTo(strong['local-risk'].shares, 5);
    expect(local[0].wealth.at(-1)).toBe(Math.max(paths[0].spot.at(-1) - 100, 0));
  });

  it('cost nothing after the start for mean-variance', () => {
    expect(Math.max(...global.slice(0, 50).flatMap(({ costs }) => costs.map(Math.abs)))).toBeLessThan(1e-11);
  });

  it('have a local-risk cost of mean zero, uncorrelated with the asset’s martingale part', () => {
    const total = meanWithError(local.map(({ error }) => error));
    expect(Math.abs(total.mean)).toBeLessThan(4 * total.error);
    const costs = local.flatMap((path) => path.costs);
    const shocks = paths.flatMap((path) => path.shocks);
    const moment = (x, y) => meanWithError(x.map((entry, i) => entry * y[i])).mean;
    // Trading at 200 dates leaves about 0.015; the plain ∂f/∂S would leave −0.2.
    expect(
      Math.abs(moment(costs, shocks)) / Math.sqrt(moment(costs, costs) * moment(shocks, shocks)),
    ).toBeLessThan(0.03);
  });

  it('give mean-variance the smaller mean squared error', () => {
    const saved = meanWithError(local.map(({ error }, path) => error ** 2 - global[path].error ** 2));
    expect(saved.mean).toBeGreaterThan(4 * saved.error);
  });

  it.each(criteria)('leave about the unhedgeable risk for %s', (criterion) => {
    const risk = unhedgeableRisk(problem(strong, criterion), 1);
    const realised = meanWithError(
      (criterion === 'local-risk' ? local : global).map(({ error }) => error ** 2),
    );
    // Trading at 200 dates adds about 5%.
    expect(Math.abs(realised.mean - 1.05 * risk.mean)).toBeLessThan(3 * realised.error);
    expect(risk.standardError).toBeLessThan(0.015 * risk.mean);
  });

  it.each([{ sigma: 0 }, { rho: -1 }])('leave no risk in a complete market: %o', (model) => {
    expect(unhedgeableRisk(problem({ model }), 1, 32).mean).toBe(0);
  });

  it.each(criteria)('replicate a call on an asset that pays a dividend, at σ = 0: %s', (criterion) => {
    const claim = problem({ model: { sigma: 0, mu: 2, rate: 0.02, dividend: 0.1 } }, criterion);
    const along = follow(claim, realPaths(claim, 100, 100));
    const { mean, error } = meanWithError(along.map(({ error }) => error));
    // Forgetting the dividends in the gains would cost about 3.
    expect(Math.abs(mean)).toBeLessThan(4 * error);
    expect(error).toBeLessThan(0.08);
    const shortfall = criterion === 'local-risk' ? 0 : along[0].error;
    expect(along[0].price.at(-1) - along[0].wealth.at(-1)).toBeCloseTo(shortfall, 10);
  });

  it('hedge alike whatever A = [[a]], if the asset moves alike', () => {
    const { mu, theta, v0, sigma, rho } = strong.model;
    const scaled = { mu: -2 * mu, theta: theta / 4, v0: v0 / 4, sigma: sigma / 2, rho: -rho, A: [[-2]] };
    const path = { ...paths[0], variance: paths[0].variance.map((v) => v / 4) };
    const [along] = follow(problem({ model: { ...strong.model, ...scaled } }), [path]);
    along.shares.forEach((shares, n) => expect(shares).toBeCloseTo(global[0].shares[n], 7));
  });

  it.each(criteria)('come out of the PDE too for %s', (criterion) => {
    const claim = problem({ model: { ...strong.model, rate: 0.03, dividend: 0.05 } }, criterion);
    const few = realPaths(claim, 50, 20);
    const surface = new PdeSurface(claim, 50, 128);
    const valuer = new Valuers(claim, surface.timesLeft, surface).ofClaim().result;
    follow(claim, few).forEach((exact, index) => {
      const { price, shares } = strategyOn(claim, valuer, few[index]);
      price.forEach((value, n) => expect(Math.abs(value - exact.price[n])).toBeLessThan(0.002));
      shares.forEach((value, n) => expect(Math.abs(value - exact.shares[n])).toBeLessThan(0.001));
    });
  });
});
