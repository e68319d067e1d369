/** With few assets, the network also sees each by itself. So it can learn any hedge, whatever the forecast misses. */
import type { World } from '../../claim/world.ts';
import { FEW_ASSETS } from '../../experiment/effort.ts';
import { partsOf } from '../../experiment/formula/tree.ts';
import { only } from '../../kernel/builder.ts';
import { add, datum, div, log, mul, type Real } from '../../kernel/expression.ts';
import { fieldOf, recordAt } from '../../kernel/records.ts';
import { LEAST_VARIANCE } from './forecast/risk.ts';
import type { Vantage } from './forecast/vantage.ts';
import { squash, type Term } from './terms.ts';

/** Own terms only correct the others, so they are smaller. */
const OWN_SIZE = 0.3;

/** All assets if they are few, and else the first that the formula names: the optimiser's cost is cubic in them. */
export function shownAssets({ market, contract }: World): number[] {
  if (market.assets <= FEW_ASSETS) return Array.from(market.s0.keys());
  const named = partsOf(contract.formula).flatMap((part) => (part.kind === 'price' ? part.asset : []));
  return [...new Set(named)].slice(0, FEW_ASSETS);
}

/** Each is of the size `unit`, in money of the maturity. */
export function ownTerms(vantage: Vantage, unit: Real): Term[] {
  const { world, horizons, state } = vantage;
  const { market, dynamics } = world;
  const usualAt = fieldOf(horizons.outlook(horizons.maturity), 'usual');
  const ofFactors = market.v0.map((_, j) => usualAt(j));
  const ofAssets = new Float64Array(market.assets);
  market.mixing.squared().apply(ofFactors, ofAssets);
  const { remaining, usual, vega } = vantage.variances(horizons.maturity);
  return shownAssets(world).map((i) => {
    const perDeviation = datum(1 / Math.sqrt(ofAssets[i] + LEAST_VARIANCE));
    const growth = div(state.spot.get(i), recordAt(dynamics.parameters, i).s0);
    const level = log(div(add(remaining(i), LEAST_VARIANCE), add(usual(i), LEAST_VARIANCE)));
    const variance = add(remaining(i), datum(ofFactors[i] + LEAST_VARIANCE));
    return {
      size: mul(OWN_SIZE, unit),
      inputs: [
        ['log-spot', squash(mul(log(add(growth, LEAST_VARIANCE)), perDeviation), 3)],
        ['variance-level', squash(mul(0.5, level), 3)],
      ],
      // A fixed number of shares, as far as that keeps the amount bounded.
      traded: [{ onAssets: only(i, mul(div(mul(2, growth), add(1, growth)), perDeviation)) }],
      vega: only(i, div(vega(i), variance)),
      higherOrders: [],
    };
  });
}
