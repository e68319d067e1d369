import { add, datum, max, mul, sqrt, sub } from '../kernel/expression.ts';
import { recordAt, tabulate } from '../kernel/records.ts';
import type { Market } from './market.ts';
import { draw } from './noise.ts';
import { parametersOf, type Scheme } from './scheme.ts';
import type { Timeline } from './timeline.ts';

/** An Euler step could take a price through zero; it loses at most all but this share of it. */
const LEAST_GROWTH = 1e-3;

/** The paper's scheme, under the real-world measure: an Euler step for each leg, with a floor under the variance. */
export function eulerScheme(market: Market, timeline: Timeline, varianceFloor: number): Scheme {
  const parameters = parametersOf(market);
  const legs = tabulate(timeline.legs, (leg) => ({ dt: timeline.lengthOf(leg) }));
  const floor = datum(varianceFloor);
  return {
    realWorld: 1,
    moveFactor(_, leg, factor, variance) {
      const { kappa, theta, sigma, rho, rhoBar } = recordAt(parameters, factor);
      const { dt } = recordAt(legs, leg);
      const noise = draw(leg, factor);
      const before = variance.get();
      const clock = mul(max(before, floor), dt);
      const spotShock = mul(sqrt(clock), noise.first);
      const ownShock = mul(sqrt(clock), noise.second);
      const varianceShock = add(mul(rho, spotShock), mul(rhoBar, ownShock));
      const drift = mul(kappa, sub(mul(theta, dt), clock));
      variance.set(max(add(before, add(drift, mul(sigma, varianceShock))), floor));
      return { clock, spotShock, ownShock, varianceShock };
    },
    growth: (move) => max(add(1, move), LEAST_GROWTH),
  };
}
