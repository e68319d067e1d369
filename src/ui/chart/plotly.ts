import type * as PlotlyApi from 'plotly.js';
import { figureOf } from './figure.ts';
import { frameOf } from './frame.ts';
import { lookOf } from './look.ts';
import type { ChartSpec } from './spec.ts';

export type Plotly = typeof PlotlyApi;

/** Pointer.tsx answers the pointer, for clouds, touch and the keyboard too. */
export const config = { staticPlot: true };

const sample: ChartSpec = {
  id: '',
  title: '',
  lookFor: '',
  x: { label: 'x', symbol: 'x_0' },
  y: { label: 'y' },
  rightY: { label: 'z', log: true },
  series: [false, true].map((right) => ({ name: '', meaning: 'price', right, x: [0, 1000], y: [1e-9, 1] })),
};

/** Evaluated at once, plotly would hold the page up. These parts of it go first, in a task each. */
const parts = [
  () => import('plotly.js/src/lib/index.js'),
  () => import('plotly.js/src/plots/plots.js'),
  () => import('plotly.js/src/plots/cartesian/axes.js'),
  () => import('plotly.js/src/plot_api/index.js'),
  () => import('plotly.js/src/traces/scatter/index.js'),
];

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The first drawing is slow too, as its code is compiled on the way. So an unseen chart is built up axis by axis. */
async function rehearse(plotly: Plotly): Promise<void> {
  const stage = document.body.appendChild(document.createElement('div'));
  stage.style.cssText = 'position: fixed; top: 0; visibility: hidden';
  for (let shown = -1; shown <= 3; shown++) {
    await nextTask();
    const { data, layout } = figureOf(sample, frameOf(sample, lookOf(stage, 320, 200)));
    [layout.xaxis, layout.yaxis, layout.yaxis2].forEach((axis, at) => (axis!.visible = at < shown));
    await plotly.react(
      stage,
      shown < 0 ? [] : data,
      { ...layout, annotations: layout.annotations!.slice(0, Math.max(shown, 0)) },
      config,
    );
  }
  plotly.purge(stage);
  stage.remove();
}

async function loadCore(): Promise<Plotly> {
  for (const part of parts) await part().then(nextTask);
  const plotly = (await import('plotly.js/lib/core')).default as Plotly;
  await rehearse(plotly);
  return plotly;
}

let core: Promise<Plotly> | undefined;

let withHeatMap: Promise<Plotly> | undefined;

/** plotly with the scatter trace, and the heat map if asked. */
export function loadPlotly(heatMap: boolean): Promise<Plotly> {
  core ??= loadCore();
  if (!heatMap) return core;
  return (withHeatMap ??= core.then(async (plotly) => {
    plotly.register((await import('plotly.js/lib/heatmap')).default);
    return plotly;
  }));
}
