/** A history, cut into windows and put in the model's terms. */
import type { Snapshot } from '../claim/simulator.ts';
import { plural, quote, refuse } from '../experiment/errors.ts';
import type { Experiment } from '../experiment/types.ts';
import { dot } from '../market/market.ts';
import type { Course, Hedge } from '../study/hedge.ts';
import type { History } from './history.ts';
import { pricerOf } from './prices.ts';
import { factorsOf } from './range.ts';
import type { Period, Rung } from './types.ts';

function checkHistory({ model }: Experiment, { dates, names, prices, variance, firstKnown }: History): void {
  if (prices.length !== model.assets) {
    const has = `the history has ${plural(prices.length, 'asset')}`;
    refuse('prices', `${has}, but model.assets is ${model.assets}; give one price for each asset`);
  }
  prices.forEach((closes, asset) => {
    const bad = dates.findIndex(
      (_, day) =>
        day >= firstKnown &&
        !(closes[day] > 0 && variance[asset][day] >= 0 && closes[day] + variance[asset][day] < Infinity),
    );
    if (bad >= 0)
      refuse('prices', `${quote(names[asset])} has no positive price, or no variance, on ${dates[bad]}`);
  });
}

function checkDate(field: keyof Period, date?: string): void {
  if (date === undefined || new Date(`${date}T00:00Z`).toJSON()?.slice(0, 10) === date) return;
  refuse(field, `must be a date such as 2008-09-15, not ${quote(date)}`);
}

/** The day on which each window starts. Throws an `InputError` if there is no window. */
export function startsOf(experiment: Experiment, history: History, { from, to }: Period): number[] {
  checkHistory(experiment, history);
  checkDate('from', from);
  checkDate('to', to);
  const { dates, firstKnown } = history;
  const { steps } = experiment.solver;
  if (from && to && from > to) refuse('from', `${from} is after the last day, ${to}`);
  const first = dates.findIndex((date, day) => day >= firstKnown && (!from || date >= from));
  const days = first < 0 ? 0 : Math.max(0, dates.findLastIndex((date) => !to || date <= to) - first);
  if (days < steps) {
    const known =
      firstKnown < dates.length
        ? ` The history has a variance from ${dates[firstKnown]} to ${dates.at(-1)}.`
        : '';
    refuse(
      from ? 'from' : to ? 'to' : 'prices',
      `a window takes ${plural(steps, 'trading day')}, and the period has ${days}.${known} Take a longer one, or a shorter claim.maturity.`,
    );
  }
  return Array.from({ length: Math.floor(days / steps) }, (_, window) => first + window * steps);
}

/**
 * The windows that start on these days. A day is one time step, whatever the calendar says. The claim is on the price
 * without its dividends, so the model's yield is taken out of a close that holds them, and added to the return of one
 * that does not.
 */
export function courseOf(hedge: Hedge, ladder: Rung[], history: History, starts: number[]): Required<Course> {
  const { experiment, market, simulator } = hedge;
  const { s0, rate, rbar, dividend } = market;
  const dt = hedge.world.timeline.timeAt(1);
  const factors = factorsOf(experiment);
  const varianceOn = (day: number): Float64Array =>
    factors(s0.map((_, asset) => history.variance[asset][day]));
  const priceAt = pricerOf(hedge, ladder);
  const sales = starts.map(varianceOn).map((variance) => ({ variance, price: priceAt(variance) }));
  const reinvested = dividend.map((yieldRate) => Math.exp(yieldRate * dt));
  const paidOut = dividend.map((yieldRate, asset) => (history.holdsDividends[asset] ? yieldRate * dt : 0));

  function move(state: Snapshot, window: number, step: number): void {
    const day = starts[window] + step + 1;
    const variance = varianceOn(day);
    state.discount *= Math.exp(-dt * (rate + (dot(rbar, state.variance) + dot(rbar, variance)) / 2));
    state.variance.set(variance);
    history.prices.forEach((closes, i) => {
      const growth = (closes[day] / closes[starts[window]]) * Math.exp(-paidOut[i] * (step + 1));
      const spot = s0[i] * growth * state.discount;
      state.returns[i] = (spot * reinvested[i]) / state.spot[i] - 1;
      state.spot[i] = spot;
    });
    simulator.look(state, step);
  }
  return { saleOf: (window) => sales[window], move };
}
