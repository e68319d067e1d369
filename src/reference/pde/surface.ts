import { canEndEitherSide, vanillaOnly } from '../legs.ts';
import { type Problem, reversionOf, timesLeftOf } from '../problem.ts';
import { certain, type Quote, type Surface, type UnitClaim } from '../quote.ts';
import { AdiStepper } from './craig-sneyd.ts';
import { lagrange, type Mesh, meshOf } from './mesh.ts';
import { HestonOperator } from './operator.ts';

/** These first steps are each taken as two damping half steps, after Rannacher. */
const DAMPED_STEPS = 2;

function payoffOf(claim: UnitClaim, moneyness: number): number {
  return claim === 'capped' ? Math.min(moneyness, 1) : Number(moneyness > 1);
}

/** The four nodes around `x`, and their weights. */
function stencilAt(nodes: Float64Array, x: number): ReturnType<typeof lagrange> & { start: number } {
  const start = Math.max(0, Math.min(nodes.findIndex((node) => node >= x) - 2, nodes.length - 4));
  return { start, ...lagrange(nodes.subarray(start, start + 4), x) };
}

/** The PDE's solution for a market of one asset and zero r̄, kept at each time of an even grid. */
export class PdeSurface implements Surface {
  readonly asset = 0;
  readonly timesLeft: number[];
  private readonly mesh: Mesh;
  private readonly solutions: Partial<Record<UnitClaim, Float64Array[]>> = {};

  /** The mesh has 2 · `size` nodes in s and `size` intervals in v, and there are at least `size` time steps. */
  constructor(
    private readonly problem: Problem,
    private readonly steps: number,
    private readonly size: number,
  ) {
    const { market, maturity, positions } = problem;
    const forward = market.s0[0] * Math.exp((market.rate - market.dividend[0]) * maturity);
    const options = (vanillaOnly(positions) ?? []).filter(({ leg }) => canEndEitherSide(leg));
    const distances = options.map(({ leg }) =>
      Math.abs(Math.log((leg.weights[0] * forward) / leg.threshold)),
    );
    this.timesLeft = timesLeftOf(maturity, steps);
    this.mesh = meshOf(problem, Math.max(0, ...distances), size);
  }

  bond(): Quote {
    return certain(1);
  }

  /** Bicubic interpolation. */
  unit(claim: UnitClaim, step: number, moneyness: number, variance: ArrayLike<number>): Quote {
    const { moneyness: spots, variance: variances } = this.mesh;
    if (!(moneyness > spots[0] && moneyness < spots[spots.length - 1])) {
      return certain(payoffOf(claim, moneyness), claim === 'capped' && moneyness < 1 ? moneyness : 0);
    }
    const grid = (this.solutions[claim] ??= this.solve(claim))[step];
    const across = stencilAt(spots, moneyness);
    const along = stencilAt(variances, Math.min(variance[0], variances[variances.length - 1]));
    let [value, slope, vega] = [0, 0, 0];
    for (let j = 0; j < 4; j++) {
      for (let i = 0; i < 4; i++) {
        const node = grid[(along.start + j) * spots.length + across.start + i];
        value += node * along.value[j] * across.value[i];
        slope += node * along.value[j] * across.first[i];
        vega += node * along.first[j] * across.value[i];
      }
    }
    return { value, delta: slope * moneyness, vega: [vega], error: 0 };
  }

  private solve(claim: UnitClaim): Float64Array[] {
    const { problem, mesh, steps } = this;
    const width = mesh.moneyness.length;
    const grid = new Float64Array(width * mesh.variance.length);
    const operator = new HestonOperator(problem.market, mesh);
    const stepper = new AdiStepper(
      operator,
      grid.map((_, at) => payoffOf(claim, mesh.moneyness[at % width])),
    );
    const backwards: Float64Array[] = [];
    let taken = 0;
    for (let interval = 0; interval < steps; interval++) {
      // Steps are even in √τ, since the solution changes fastest near maturity.
      const [from, to] = [interval, interval + 1].map((k) => Math.sqrt(k / steps));
      const count = Math.ceil(this.size * (to - from));
      const timeLeft = (k: number): number => problem.maturity * (from + ((to - from) * k) / count) ** 2;
      for (let k = 0; k < count; k++) {
        const dt = timeLeft(k + 1) - timeLeft(k);
        operator.setReversion(reversionOf(problem, 0, timeLeft(k) + dt / 2));
        if (taken++ < DAMPED_STEPS) [0, 1].forEach(() => stepper.damp(dt / 2));
        else stepper.step(dt);
      }
      backwards.push(stepper.grid.slice());
    }
    return backwards.reverse();
  }
}
