import { dot } from '../../market/market.ts';
import { Purpose, streamKey } from '../../market/random.ts';
import { canEndEitherSide, type Vanilla, vanillaOnly } from '../legs.ts';
import type { Problem } from '../problem.ts';
import { Bumps } from './bumps.ts';
import { ControlledMean, type Estimate } from './controlled-mean.ts';
import { type Controls, VanillaControls } from './controls.ts';
import { FormulaControls } from './formula-controls.ts';
import { Payoff } from './payoff.ts';
import { type Grid, Simulation } from './simulation.ts';

/** Simulates paths, and keeps the sums of their payoffs, slopes and controls. */
export class Sampler {
  readonly payoff: Payoff;
  readonly bumps: Bumps;
  /** Seconds of a typical core for one path. */
  readonly cost: number;
  /** Σ |H| */
  size = 0;
  private readonly simulation: Simulation;
  private readonly controls: Controls;
  private readonly priceSums: ControlledMean;
  private readonly shareSums: ControlledMean;
  /** One sample of the shares, and the sum of its paths' controls. */
  private readonly shareSample: Float64Array;
  private readonly shareControls: Float64Array;
  /** For each vanilla option, how many paths ended above its strike. */
  private readonly options: { leg: Vanilla; above: number }[];
  /** How often each of the first few payoffs came up. */
  private readonly frequencies = new Map<number, number>();

  constructor(problem: Problem, seed: number, grid: Grid) {
    const simulation = new Simulation(problem, grid, streamKey(seed, Purpose.monteCarlo), 'pricing');
    const vanilla = vanillaOnly(problem.positions);
    this.simulation = simulation;
    this.payoff = new Payoff(problem, simulation);
    this.bumps = new Bumps(problem, simulation, this.payoff);
    this.controls = vanilla
      ? new VanillaControls(problem, vanilla, simulation)
      : new FormulaControls(problem, simulation);
    this.options = (vanilla ?? [])
      .filter(({ leg }) => canEndEitherSide(leg))
      .map(({ leg }) => ({ leg, above: 0 }));
    const controls = this.controls.values.length;
    this.shareSample = new Float64Array(this.bumps.directions.length);
    this.shareControls = new Float64Array(controls + 1);
    this.priceSums = new ControlledMean(1, controls);
    this.shareSums = new ControlledMean(this.shareSample.length, controls + 1);
    this.cost =
      simulation.cost + this.payoff.cost + this.bumps.cost + this.controls.cost + 2e-9 * controls ** 2;
  }

  get paths(): number {
    return this.priceSums.count;
  }

  addPath(): void {
    const { simulation, payoff, bumps, controls, shareControls, frequencies, paths } = this;
    const { values } = controls;
    simulation.simulate(paths);
    payoff.load();
    const paid = payoff.on(payoff.prices);
    const discounted = paid * simulation.discount[simulation.discount.length - 1];
    const gains = controls.follow();
    this.priceSums.add([discounted - gains], values);
    this.size += Math.abs(discounted);

    bumps.measure(paths);
    for (let k = 0; k < values.length; k++) shareControls[k] += values[k];
    shareControls[values.length] += gains;
    if (this.paths % bumps.pathsPerSample === 0) {
      bumps.sample(this.shareSample);
      this.shareSums.add(this.shareSample, shareControls);
      shareControls.fill(0);
    }

    const prices = payoff.prices[payoff.prices.length - 1];
    for (const option of this.options)
      if (dot(option.leg.weights, prices) > option.leg.threshold) option.above++;
    if (frequencies.size < 8 || frequencies.has(paid))
      frequencies.set(paid, (frequencies.get(paid) ?? 0) + 1);
  }

  price(): Estimate {
    return this.priceSums.estimates()[0];
  }

  /** For each asset. */
  shares(): Estimate[] {
    const estimates = this.shareSums.estimates();
    const all: Estimate[] = [];
    this.bumps.directions.forEach(({ members }, d) => members.forEach((i) => (all[i] = estimates[d])));
    return all;
  }

  /** The fewest paths that ended on one side of a strike; null if the claim has no vanilla option. */
  rarestSide(): number | null {
    const counts = this.options.flatMap(({ above }) => [above, this.paths - above]);
    return counts.length > 0 ? Math.min(...counts) : null;
  }

  /** The paths that paid anything but the commonest amount. */
  unusualPayoffs(): number {
    return this.paths - Math.max(...this.frequencies.values());
  }
}
