import { limits } from '../../experiment/limits.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { Market } from '../../market/market.ts';
import { exprel, exprel2 } from '../../kernel/portable.ts';
import type { Grid } from '../../market/timeline.ts';

/** The automatic choice stops at this many simulation steps a path, and at this many for all its assets. */
const MOST_STEPS = 800;
const MOST_ASSET_STEPS = 20_000;

/** E ∫₀ᵀ v dt under the real-world measure. */
export function meanClock({ kappa, theta, v0 }: Market, asset: number, maturity: number): number {
  const decay = kappa[asset] * maturity;
  return maturity * (v0[asset] * exprel(-decay) + theta[asset] * decay * exprel2(-decay));
}

/** Simulation steps a year at which a factor's variance changes little in each, by drift or by noise. */
function pace(market: Market, asset: number, maturity: number): number {
  const sigma = market.sigma[asset];
  const reversion = market.kappa[asset] + sigma * (1 + Math.abs(market.mu[asset]));
  const typical = meanClock(market, asset, maturity) / maturity;
  return Math.max(8 * reversion, typical > 0 ? (8 * sigma * sigma) / typical : 0);
}

export function gridOf(
  { claim: { maturity }, solver: { steps, substeps } }: Experiment,
  market: Market,
): Grid {
  if (substeps > 0) return { maturity, steps, substeps };
  const wanted = maturity * Math.max(...market.mu.map((_, asset) => pace(market, asset, maturity)));
  const affordable = Math.floor(Math.min(MOST_STEPS, MOST_ASSET_STEPS / market.assets) / steps);
  return {
    maturity,
    steps,
    substeps: Math.max(1, Math.min(Math.ceil(wanted / steps), affordable, limits.substeps)),
  };
}

/**
 * About how strongly a step's return is correlated with the increments that cannot be traded, from its skewness and its
 * excess kurtosis. It measures how far the best hedge on these dates lies from that of continuous trading.
 */
export function stepCorrelation(market: Market, maturity: number, steps: number): number {
  const dt = maturity / steps;
  const clocks = market.v0.map((_, j) => meanClock(market, j, maturity) / steps);
  const ofAssets = new Float64Array(market.assets);
  market.mixing.squared().apply(clocks, ofAssets);
  const squares = market.sigma.map((sigma, j) => {
    const kurtosis = clocks[j] > 0 ? (sigma * dt * sigma * dt) / clocks[j] : 0;
    const convexity = 1 + 2 * Math.abs(market.mu[j]);
    return (
      kurtosis * (kurtosis + (market.rho[j] * market.rho[j]) / 8) + (ofAssets[j] * convexity * convexity) / 2
    );
  });
  return Math.sqrt(Math.max(...squares));
}
