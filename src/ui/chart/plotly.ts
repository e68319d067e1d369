import type * as PlotlyApi from 'plotly.js';
import { figureOf } from './figure.ts';
import { frameOf } from './frame.ts';
import { lookOf } from './look.ts';
import { pause } from './redraws.ts';
import type { ChartSpec } from './spec.ts';

export type Plotly = typeof PlotlyApi;

/** Pointer.tsx answers the pointer, for clouds, touch and the keyboard too. */
export const config = { staticPlot: true };

const sample: ChartSpec = {
  id: '',
  title: '',
  lookFor: '',
  x: { label: '' },
  y: { label: '' },
  series: [{ name: '', meaning: 'price', x: [0, 1], y: [0, 1] }],
};

/** Evaluated at once, plotly would hold the page up. These parts of it go first, in a task each. */
const parts = [
  () => import('plotly.js/src/lib/index.js'),
  () => import('plotly.js/src/plots/plots.js'),
  () => import('plotly.js/src/plots/cartesian/axes.js'),
  () => import('plotly.js/src/plot_api/index.js'),
  () => import('plotly.js/src/traces/scatter/index.js'),
];

/** The first drawing is slow too, as its code is compiled on the way. So an unseen chart is drawn without axes first. */
async function rehearse(plotly: Plotly): Promise<void> {
  const stage = document.body.appendChild(document.createElement('div'));
  stage.style.cssText = 'position: fixed; top: 0; visibility: hidden';
  for (const whole of [false, true]) {
    await pause();
    const { data, layout } = figureOf(sample, frameOf(sample, lookOf(stage, 320, 200)));
    layout.xaxis!.visible = layout.yaxis!.visible = whole;
    await plotly.react(stage, whole ? data : [], layout, config);
  }
  plotly.purge(stage);
  stage.remove();
}

async function loadCore(): Promise<Plotly> {
  for (const part of parts) await part().then(() => pause());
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
