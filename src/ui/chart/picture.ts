/** A chart as a file must hold it: with its title, its legend, and a footer that says where it comes from. */
import { captionMarkup } from './captions.ts';
import { dotOf, PALE } from './cloud.ts';
import { figureOf } from './figure.ts';
import { frameOf, type Frame } from './frame.ts';
import { lookOf, type Look } from './look.ts';
import { loadPlotly } from './plotly.ts';
import { withTexts } from './png.ts';
import type { Provenance } from './provenance.ts';
import {
  colourOf,
  isDotted,
  isStale,
  legendColourOf,
  legendOf,
  scenariosIn,
  type ChartSpec,
} from './spec.ts';

const SVG = 'http://www.w3.org/2000/svg';
/** The page's own font does not travel with a file. */
const FONT = 'Helvetica, Arial, sans-serif';
const [WIDTH, PLOT_HEIGHT, MARGIN] = [960, 450, 20];
const TYPE = { title: 21, plot: 15, legend: 14, footer: 11 };
/** Of one paragraph of the footer. */
const MOST_LINES = 8;

/** XML cannot hold most control characters, nor half a surrogate pair, even escaped. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

/** An SVG that is written from the top down. Text goes in as text nodes, and so is never markup. */
class Sheet {
  readonly root = document.createElementNS(SVG, 'svg');
  top = MARGIN / 2;
  private readonly ruler = document.createElement('canvas').getContext('2d')!;

  add(name: string, attributes: object, text = '', parent: Element = this.root): SVGElement {
    const element = parent.appendChild(document.createElementNS(SVG, name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    element.textContent = printable(text);
    return element;
  }

  widthOf(text: string, size: number): number {
    this.ruler.font = `${size}px ${FONT}`;
    return this.ruler.measureText(text).width;
  }

  /** Breaks between settings or words, and within a word only if it is longer than a line. */
  private wrapped(text: string, size: number): string[] {
    const fits = (line: string): boolean => this.widthOf(line, size) <= WIDTH - 2 * MARGIN;
    const lines = [''];
    const pieces = text
      .split(/(?<= · )/)
      .flatMap((setting) => (fits(setting) ? setting : setting.split(/(?<= )/)))
      .flatMap((word) => (fits(word) ? word : [...word]));
    for (const piece of pieces) {
      if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
      else if (lines.push(piece) > MOST_LINES)
        return lines.with(-1, '… The rest is in this file’s metadata.');
    }
    return lines;
  }

  paragraph(text: string, size: number, attributes: object, parent?: Element): void {
    const block = this.add('text', { 'font-size': size, ...attributes }, '', parent);
    for (const line of this.wrapped(text, size))
      this.add('tspan', { x: MARGIN, y: (this.top += 1.4 * size) }, line, block);
  }
}

function addLegend(sheet: Sheet, spec: ChartSpec, { token }: Look): void {
  const entries = [
    ...scenariosIn(spec).map((scenario) => ({
      text: `Scenario ${scenario + 1}`,
      colour: colourOf({ meaning: 'reference', scenario }),
      series: undefined,
    })),
    ...[...legendOf(spec)].map(([text, series]) => ({ text, colour: legendColourOf(spec, series), series })),
  ];
  let left = Infinity;
  for (const { text, colour, series } of entries) {
    const width = 26 + sheet.widthOf(text, TYPE.legend);
    if (left + width > WIDTH - MARGIN) [left, sheet.top] = [MARGIN, sheet.top + 1.6 * TYPE.legend];
    const [ink, y] = [token(colour), sheet.top - 5];
    const pen = { stroke: ink, opacity: series?.stale ? PALE : 1, fill: series?.reference ? 'none' : ink };
    const dashes = series?.reference
      ? { 'stroke-width': 2, 'stroke-dasharray': '4 4' }
      : { 'stroke-width': 3 };
    if (!series || isDotted(series)) sheet.add('circle', { ...pen, cx: left + 14, cy: y, r: 4.5 });
    else sheet.add('path', { ...pen, ...dashes, d: `M${left} ${y}h20` });
    sheet.add('text', { x: left + 26, y: sheet.top, 'font-size': TYPE.legend }, text);
    left += width + 18;
  }
}

async function plotOf(spec: ChartSpec, frame: Frame): Promise<Element> {
  const { look } = frame;
  const plotly = await loadPlotly(spec.heatMap !== undefined);
  const { data, layout } = figureOf(spec, frame);
  const first = spec.heatMap ? 1 : 0;
  // On the page, styles make a trace pale and a canvas holds the clouds.
  const traces = data.map((trace, at) => {
    const series = spec.series[at - first];
    const dot = series?.mark === 'cloud' ? dotOf(series, look) : undefined;
    return {
      ...trace,
      ...((at < first ? spec.heatMap : series)?.stale && { opacity: PALE }),
      ...(dot && {
        visible: true,
        marker: { color: look.token(colourOf(series)), size: 2 * dot.radius, opacity: dot.opacity },
      }),
    };
  });
  const size = { width: look.width, height: look.height };
  const address = await plotly.toImage({ data: traces, layout } as never, { format: 'svg', ...size });
  const markup = printable(decodeURIComponent(address.slice(address.indexOf(',') + 1)));
  return new DOMParser().parseFromString(markup, 'image/svg+xml').documentElement;
}

async function svgOf(spec: ChartSpec, { lines, printedLink, metadata }: Provenance): Promise<Blob> {
  const onPage = lookOf(document.documentElement, WIDTH, PLOT_HEIGHT, TYPE.plot);
  const token = (name: string): string => (name === 'font' ? FONT : onPage.token(name));
  const look = { ...onPage, token };
  const sheet = new Sheet();
  sheet.add('title', {}, spec.title);
  sheet.add('desc', {}, metadata.Description);
  sheet.add('metadata', {}, JSON.stringify(metadata));
  sheet.add('rect', { width: '100%', height: '100%', fill: token('surface') });
  const title = spec.title + (isStale(spec) ? ' (older settings)' : '');
  sheet.paragraph(title, TYPE.title, { class: 'title', fill: token('ink') });
  addLegend(sheet, spec, look);
  const frame = frameOf(spec, look);
  const drawing = sheet.add('g', { transform: `translate(0 ${(sheet.top += 10)})` });
  drawing.innerHTML = printable(captionMarkup(spec, frame));
  drawing.prepend(await plotOf(spec, frame));
  sheet.top += PLOT_HEIGHT + 8;
  sheet.add('path', { d: `M${MARGIN} ${sheet.top}H${WIDTH - MARGIN}`, stroke: token('line-strong') });
  sheet.top += 4;
  for (const line of lines) sheet.paragraph(line, TYPE.footer, { class: 'footer' });
  if (printedLink) {
    const anchor = sheet.add('a', { href: printedLink });
    sheet.paragraph(printedLink, TYPE.footer, { fill: token('accent') }, anchor);
  }
  const height = Math.ceil(sheet.top + 0.75 * MARGIN);
  const whole = {
    width: WIDTH,
    height,
    viewBox: `0 0 ${WIDTH} ${height}`,
    'font-family': FONT,
    fill: token('ink-soft'),
  };
  for (const [name, value] of Object.entries(whole)) sheet.root.setAttribute(name, String(value));
  return new Blob([new XMLSerializer().serializeToString(sheet.root)], { type: 'image/svg+xml' });
}

/** At twice the size. */
async function rasterised(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [2 * image.width, 2 * image.height];
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error('The browser could not make a PNG of it.');
  return png;
}

export async function pictureOf(
  spec: ChartSpec,
  provenance: Provenance,
  format: 'png' | 'svg',
): Promise<Blob> {
  const svg = await svgOf(spec, provenance);
  return format === 'svg' ? svg : withTexts(await rasterised(svg), provenance.metadata);
}
