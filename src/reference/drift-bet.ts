/** The expected shortfall grows in proportion to a position. So it has no least value if one bet has a negative one. */
import { dot, type Market } from '../market/market.ts';
import { normalCdf, normalDensity } from './normal.ts';

/** The expected shortfall of a standard normal loss. */
export function normalShortfall(level: number): number {
  let [below, above] = [-10, 10];
  while (above - below > 1e-12) {
    const middle = (below + above) / 2;
    if (normalCdf(middle) < level) below = middle;
    else above = middle;
  }
  return normalDensity(below) / (1 - level);
}

/** Of holding the amounts A⁻ᵀμ until maturity, less the cost of buying them. `clocks` are each factor's E ∫ v dt. */
export function driftSharpeRatio({ mu, mixing }: Market, clocks: Float64Array, costs: Float64Array): number {
  const amounts = new Float64Array(mu.length);
  mixing.solveTransposed(mu, amounts);
  // The gain's variance is also its mean.
  const variance = mu.reduce((sum, drift, j) => sum + drift * drift * clocks[j], 0);
  return variance > 0 ? (variance - dot(costs, amounts.map(Math.abs))) / Math.sqrt(variance) : 0;
}
