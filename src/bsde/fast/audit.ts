/**
 * Kernels that judge a trained hedge on real-world paths. Beside each path's error they leave its gains under many
 * simple strategies, the probes. The best hedge's error is orthogonal to all gains, so whatever a fit to the probes
 * removes from it, out of sample, is a proven excess.
 */
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import { type Builder, type Cells, increase, setRows } from '../../kernel/builder.ts';
import { add, datum, less, mul, type Real, realOf, select, size, sub } from '../../kernel/expression.ts';
import { programOf } from '../../kernel/program.ts';
import { recordAt } from '../../kernel/records.ts';
import type { Move } from '../../market/dynamics.ts';
import { adamOf } from '../schedule.ts';
import { weightCountOf } from '../shapes.ts';
import type { NetworkStage } from '../stage.ts';
import { networkShapeOf, single, weighed } from './price.ts';
import type { Setting } from './setting.ts';
import { type Channels, channelsOf, outputCountOf, priceOf, type View, viewOf } from './view.ts';

/** More probes would need more paths to fit. */
const MOST_PROBES = 64;

/** A stage that only measures. It leaves `payoff` and `probes`, and with a network the hedging `error`. */
export interface Audit {
  stage: NetworkStage;
  probes: number;
}

/** Each of the view's holdings, times 1, the time, and the inputs that it depends on, as far as there is room. */
function probesOf({ inputs: [time], traded }: View, gains: Real[]): Real[] {
  const byHolding = traded.map(({ inputs }, row) =>
    [
      1,
      ...inputs.slice(0, 2),
      time,
      ...inputs.slice(2),
      ...inputs.slice(0, 2).map((input) => mul(input, time)),
    ].map((factor) => mul(factor, gains[row])),
  );
  const rounds = Array.from(
    { length: Math.max(...byHolding.map(({ length }) => length)) },
    (_, round) => round,
  );
  return rounds.flatMap((round) => byHolding.flatMap((probes) => probes[round] ?? [])).slice(0, MOST_PROBES);
}

/** Local risk leaves the drift alone: its error is orthogonal to the gains from the returns' martingale part only. */
function withoutDrift(kernel: Builder, { world: { market, dynamics } }: Setting, move: Move): Move {
  const drift = dynamics.mix(kernel, (j) => mul(recordAt(dynamics.parameters, j).mu, move.clock(j)));
  return { ...move, returns: kernel.keep(market.assets, (i) => sub(move.returns(i), drift(i))) };
}

function simulation(
  kernel: Builder,
  experiment: Experiment,
  setting: Setting,
): { channels: Channels; probes: number } {
  const { world, unit } = setting;
  const { steps } = world;
  const { selfFinancing } = criterionOf(experiment);
  const state = world.start(kernel);
  const sums = Array.from({ length: MOST_PROBES }, () => kernel.variable(0));
  let [channels, count] = [undefined as unknown as Channels, 0];
  kernel.loop(0, size(steps), (step) => {
    const write = (name: string, rows: Real[]): void =>
      setRows(kernel.buffer(name, steps, rows.length)(step), rows);
    const view = viewOf(kernel, setting, state, step);
    write('inputs', view.inputs);
    write('forecast', [view.forecast, view.lower, view.upper]);
    const move = world.advance(kernel, state, step);
    const news = view.newsOf(move);
    const gains = view.gains(news);
    write('basis', [...view.values, ...gains]);
    write('feedback', [selfFinancing ? view.feedback(news) : 0]);
    const probes = probesOf(
      view,
      selfFinancing ? gains : view.gains(view.newsOf(withoutDrift(kernel, setting, move))),
    );
    probes.forEach((probe, row) => increase(sums[row], probe));
    [channels, count] = [channelsOf(view), probes.length];
  });
  const { value, fault } = world.ledger.payoff(kernel, state);
  single(kernel, 'payoff').set(0, mul(value, datum(1 / unit)));
  single(kernel, 'fault').set(0, fault);
  setRows(
    kernel.buffer('probes', 1, count)(0),
    sums.slice(0, count).map((sum) => sum.get()),
  );
  return { channels, probes: count };
}

/** The wealth from `capital` on, as `sharesOf` invests it. */
function trading(kernel: Builder, steps: number, channels: Channels, capital: number): void {
  const wealth = kernel.variable(datum(capital));
  const held = channels.values + channels.traded;
  kernel.loop(0, size(steps), (step) => {
    const at = (name: string, rows: number): Cells => kernel.buffer(name, steps, rows)(step);
    const [outputs, basis] = [at('outputs', outputCountOf(channels)), at('basis', held)];
    const [forecast, lower, upper] = [0, 1, 2].map(at('forecast', 3).get);
    const price = priceOf({ forecast, lower, upper }, weighed(outputs, basis, 0, channels.values).sum);
    const shortfall = select(less(0, realOf(step)), sub(price, wealth.get()), 0);
    increase(
      wealth,
      add(weighed(outputs, basis, channels.values, held).sum, mul(shortfall, at('feedback', 1).get(0))),
    );
  });
  single(kernel, 'error').set(0, sub(single(kernel, 'payoff').get(0), wealth.get()));
}

/** Without `trained`, for a hedge that is followed elsewhere, it has no network. All is in the setting's unit. */
export function auditOf(
  experiment: Experiment,
  setting: Setting,
  batch: number,
  trained?: { price: number; weights: Float32Array },
): Audit {
  const { solver, seed } = experiment;
  const { steps } = setting.world;
  let found!: ReturnType<typeof simulation>;
  const simulate = programOf('single', (kernel) => (found = simulation(kernel, experiment, setting)));
  const { channels, probes } = found;
  const shape = trained
    ? networkShapeOf(solver, channels.inputs, outputCountOf(channels))
    : { inputs: channels.inputs, outputs: 1, layers: 1, width: 1 };
  const settle = programOf(
    'single',
    (kernel) => trained && trading(kernel, steps, channels, trained.price / setting.unit),
  );
  const weights = trained?.weights ?? new Float32Array(weightCountOf(shape));
  return {
    probes,
    stage: { kind: 'network', seed, batch, weights, adam: adamOf(solver), steps, shape, simulate, settle },
  };
}
