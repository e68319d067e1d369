/** Clouds of points are painted on a canvas: plotly would make an element of each point. */
import { pixelOf, verticalOf, type Frame } from './frame.ts';
import type { Look } from './look.ts';
import { isPlaced } from './ranges.ts';
import { colourOf, type ChartSpec, type Series } from './spec.ts';

/** The opacity of what belongs to older settings. styles/chart.css has it too. */
export const PALE = 0.25;

/** The more dots, the smaller and the paler, so that their density shows. */
export function dotOf({ y, faint }: Series, { scale }: Look): { radius: number; opacity: number } {
  const [radius, opacity] = y.length > 1500 ? [1.5, 0.35] : y.length > 300 ? [1.9, 0.5] : [2.4, 0.7];
  return { radius: radius * scale, opacity: faint ? opacity / 2 : opacity };
}

export function paintClouds(canvas: HTMLCanvasElement, spec: ChartSpec, frame: Frame): void {
  const { look, x } = frame;
  [canvas.width, canvas.height] = [look.width, look.height].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  const context = canvas.getContext('2d');
  if (!context) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.rect(x.from, frame.y.to, x.to - x.from, frame.y.from - frame.y.to);
  context.clip();
  for (const series of spec.series.filter(({ mark }) => mark === 'cloud')) {
    const y = verticalOf(frame, series);
    const { radius, opacity } = dotOf(series, look);
    context.fillStyle = look.token(colourOf(series));
    context.globalAlpha = series.stale ? PALE * opacity : opacity;
    for (let at = 0; at < series.y.length; at++) {
      const [across, up] = [series.x[at], series.y[at]];
      if (!isPlaced(x.axis, across) || !isPlaced(y.axis, up)) continue;
      context.beginPath();
      context.arc(pixelOf(x, across), pixelOf(y, up), radius, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
