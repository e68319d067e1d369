/** Keeps one element's drawing in step with a spec, the theme and the room it has, at the least cost. */
import { useLab } from '../state/store.ts';
import { captionMarkup } from './captions.ts';
import { paintClouds } from './cloud.ts';
import { figureOf, traceSelector } from './figure.ts';
import { frameOf, type Frame } from './frame.ts';
import { lookOf } from './look.ts';
import { markedScenario, useMarked } from './marked.ts';
import { config, loadPlotly, type Plotly } from './plotly.ts';
import { cancelRedraw, requestRedraw } from './redraws.ts';
import { hasData, scenarioOf, type ChartSpec } from './spec.ts';

/** What is on the screen. */
export interface Drawing {
  spec: ChartSpec;
  frame: Frame;
}

/** In pixels. A smaller box is hidden, or not laid out yet. */
const LEAST_SIZE = 50;
/** A chart that is scrolled out of view is drawn once it has not changed for so long, to be ready for print. */
const UNSEEN_REST_MS = 700;

export interface Parts {
  /** plotly's. It has `data-drawn` while nothing is waiting to be drawn. */
  plot: HTMLElement;
  captions: SVGElement;
  clouds: HTMLCanvasElement;
  /** One em wide, so that a change of the type's size is seen as a resize. */
  gauge: HTMLElement;
}

export class Painter {
  drawing?: Drawing;
  private spec?: ChartSpec;
  private plotly?: Plotly;
  private size = { width: 0, height: 0 };
  private inView = true;
  private timer?: ReturnType<typeof setTimeout>;
  /** Counts the changes, so that a drawing can tell whether it is the latest. */
  private version = 0;
  /** The figure that plotly holds, as JSON. */
  private held?: string;
  private captions = '';
  private readonly stops: (() => void)[];

  constructor(
    private readonly parts: Parts,
    private readonly onFailure: () => void,
  ) {
    const resizes = new ResizeObserver((entries) => {
      const box = entries.find(({ target }) => target === parts.plot)?.contentRect;
      if (box) this.size = { width: Math.floor(box.width), height: Math.floor(box.height) };
      this.invalidate();
    });
    const sightings = new IntersectionObserver((entries) => {
      this.inView = entries.at(-1)!.isIntersecting;
      if (!parts.plot.hasAttribute('data-drawn')) this.invalidate();
    });
    resizes.observe(parts.plot);
    resizes.observe(parts.gauge);
    sightings.observe(parts.plot);
    this.stops = [
      () => resizes.disconnect(),
      () => sightings.disconnect(),
      useMarked.subscribe(() => this.mark()),
      useLab.subscribe((state, before) => {
        if (state.theme !== before.theme || state.presentation !== before.presentation) this.invalidate();
      }),
    ];
  }

  show(spec: ChartSpec): void {
    this.spec = spec;
    this.invalidate();
  }

  dispose(): void {
    this.stops.forEach((stop) => stop());
    this.spec = undefined;
    this.invalidate();
  }

  private invalidate(): void {
    const { spec, size, parts } = this;
    const version = ++this.version;
    clearTimeout(this.timer);
    parts.plot.removeAttribute('data-drawn');
    if (!spec || !hasData(spec)) this.clear();
    if (!spec || Math.min(size.width, size.height) < LEAST_SIZE) return cancelRedraw(parts.plot);
    // An empty chart loads plotly too, to be ready when its data come.
    loadPlotly(spec.heatMap !== undefined).then((plotly) => {
      this.plotly = plotly;
      if (version !== this.version || !hasData(spec)) return;
      const request = (): void => requestRedraw(parts.plot, () => this.draw(plotly, spec, version));
      if (this.inView) request();
      else this.timer = setTimeout(request, UNSEEN_REST_MS);
    }, this.onFailure);
  }

  private clear(): void {
    cancelRedraw(this.parts.plot);
    if (this.held) this.plotly!.purge(this.parts.plot);
    this.parts.clouds.hidden = true;
    this.caption('');
    this.held = this.drawing = undefined;
  }

  private async draw(plotly: Plotly, spec: ChartSpec, version: number): Promise<void> {
    const { plot, clouds } = this.parts;
    const frame = frameOf(spec, lookOf(plot, this.size.width, this.size.height));
    const { data, layout } = figureOf(spec, frame);
    const figure = JSON.stringify([data, layout]);
    clouds.hidden = !spec.series.some(({ mark }) => mark === 'cloud');
    if (!clouds.hidden) paintClouds(clouds, spec, frame);
    this.caption(captionMarkup(spec, frame));
    this.drawing = { spec, frame };
    if (figure !== this.held) {
      this.held = figure;
      await plotly.react(plot, data, layout, config);
    }
    this.mark();
    plot.toggleAttribute('data-drawn', version === this.version);
  }

  private caption(markup: string): void {
    if (markup !== this.captions) this.parts.captions.innerHTML = this.captions = markup;
  }

  /** Styles do the rest, so that neither a hover nor a change of settings costs a drawing. */
  private mark(): void {
    const series = this.drawing?.spec.series ?? [];
    const marked = markedScenario(useMarked.getState());
    const isHere = marked !== undefined && series.some((one) => scenarioOf(one) === marked);
    series.forEach((one, index) => {
      const trace = this.parts.plot.querySelector(traceSelector(index));
      trace?.toggleAttribute('data-pale', Boolean(one.stale));
      trace?.toggleAttribute('data-dimmed', isHere && (scenarioOf(one) ?? marked) !== marked);
    });
  }
}
