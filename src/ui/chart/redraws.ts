import { useLab } from '../state/store.ts';

type Draw = () => Promise<unknown>;

/** While a run trains, it gets the core: the charts are drawn in rounds that start so far apart. */
const TRAINING_ROUND_MS = 250;
const POLL_MS = 50;

/** Oldest request first. A chart that asks again keeps its place, and only its newest drawing is done. */
const waiting = new Map<Element, Draw>();
let working = false;

export const pause = (ms = 0): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** A task for each chart, so that input is answered in between. */
async function drawRound(): Promise<void> {
  for (const chart of [...waiting.keys()]) {
    await pause();
    const draw = waiting.get(chart);
    waiting.delete(chart);
    await draw?.().catch(reportError);
  }
}

async function work(): Promise<void> {
  working = true;
  while (waiting.size > 0) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    await drawRound();
    // A rest in proportion keeps the page responsive on any machine.
    const took = Math.min(performance.now() - start, 400);
    await pause(took / 4);
    const next = start + Math.max(TRAINING_ROUND_MS, 5 * took);
    while (useLab.getState().run.status === 'running' && performance.now() < next) await pause(POLL_MS);
  }
  working = false;
}

export function requestRedraw(chart: Element, draw: Draw): void {
  waiting.set(chart, draw);
  if (!working) void work();
}

export function cancelRedraw(chart: Element): void {
  waiting.delete(chart);
}
