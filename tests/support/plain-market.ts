/** Both schemes in plain float64, written apart from the kernels, on the same noise. */
import { exprel, exprel2 } from '../../src/kernel/portable.ts';
import { Noise } from '../../src/market/random.ts';

/** Each moves the factor j over h years, and gives U, ∫ √v dW, ∫ √v dB and the next variance. */
function hittingTime({ kappa, theta, sigma, rho }, j, variance, h, noise, reversion) {
  const [first, second] = [exprel, exprel2].map((relative) => h * relative(-reversion * h));
  const inflow = kappa[j] * theta[j] * h;
  const mean = first * variance + inflow * second + 1e-20;
  const safe = sigma[j] * first;
  const skew = Math.max(sigma[j] * second, safe > 1e-15 ? safe - mean / (12 * safe) : 0);
  const w = (0.5 * skew * Math.abs(noise.first)) / Math.sqrt(mean);
  const stretch = Math.sqrt(1 + w * w) + w;
  const sign = noise.first > 0 && noise.uniform * (1 + stretch * stretch) < 2 ? 1 : -1;
  const root = Math.sqrt(mean) * stretch ** sign;
  const [along, across] = [sign * Math.abs(noise.first) * root, noise.second * root];
  const rhoBar = Math.sqrt(1 - rho[j] ** 2);
  const next = Math.max(0, variance + inflow - reversion * root ** 2 + sigma[j] * along);
  return [root ** 2, rho[j] * along + rhoBar * across, rhoBar * along - rho[j] * across, next];
}

function euler({ kappa, theta, sigma, rho }, j, variance, h, noise, floor) {
  const clock = Math.max(variance, floor) * h;
  const [dW, dB] = [noise.first, noise.second].map((normal) => Math.sqrt(clock) * normal);
  const shock = rho[j] * dW + Math.sqrt(1 - rho[j] ** 2) * dB;
  return [clock, dW, dB, Math.max(variance + kappa[j] * (theta[j] * h - clock) + sigma[j] * shock, floor)];
}

/**
 * A path's states on each of the timeline's dates, with the integrals since time 0 and `held`, the worth of 1 put
 * into each asset with its dividends. A `floor` asks for Euler's scheme, and `slopes` for a pricing measure.
 */
export function plainPath(market, timeline, key, path, { floor, slopes } = {}) {
  const { mu, kappa, sigma, rho, rbar, dividend, mixing } = market;
  const noise = new Noise(key);
  const zeros = () => mu.map(() => 0);
  const start = { spot: market.s0, variance: market.v0, discount: 1, held: mu.map(() => 1) };
  const states = [{ ...start, clock: zeros(), spotShock: zeros(), ownShock: zeros() }];
  for (let leg = 0; leg < timeline.legs; leg++) {
    const state = structuredClone(states[leg]);
    const [moves, clocks, move, variation] = [zeros(), zeros(), zeros(), zeros()];
    for (let substep = timeline.firstSubstep[leg]; substep < timeline.firstSubstep[leg + 1]; substep++) {
      mu.forEach((_, j) => {
        const slope = slopes?.[timeline.evenSubstep(substep) * market.assets + j];
        const tilt = slopes ? rho[j] * sigma[j] * mu[j] - slope * sigma[j] ** 2 * (1 - rho[j] ** 2) : 0;
        const step = [
          market,
          j,
          state.variance[j],
          timeline.substeps[substep].length,
          noise.draw(path, substep, j),
        ];
        const [clock, dW, dB, next] = floor ? euler(...step, floor) : hittingTime(...step, kappa[j] + tilt);
        state.variance[j] = next;
        state.clock[j] += clock;
        state.spotShock[j] += dW;
        state.ownShock[j] += dB;
        clocks[j] += clock;
        moves[j] += dW + (slopes ? 0 : mu[j] * clock);
      });
    }
    mixing.apply(moves, move);
    mixing.squared().apply(clocks, variation);
    const h = timeline.lengthOf(leg);
    move.forEach((_, i) => {
      const growth = floor ? Math.max(1 + move[i], 1e-3) : Math.exp(move[i] - variation[i] / 2);
      state.held[i] *= growth;
      state.spot[i] *= growth * Math.exp(-dividend[i] * h);
      state.discount *= Math.exp(-rbar[i] * clocks[i]);
    });
    state.discount *= Math.exp(-market.rate * h);
    states.push(state);
  }
  return states;
}
