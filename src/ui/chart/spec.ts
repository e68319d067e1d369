import type { Experiment } from '../../experiment/types.ts';

/** What a colour stands for. Each has a token of the same name in styles/tokens.css. */
export type Meaning =
  | 'price'
  | 'shares'
  | 'cash'
  | 'opportunity'
  | 'wealth'
  | 'cost'
  | 'spot'
  | 'variance'
  | 'memory'
  | 'error'
  | 'mean-variance'
  | 'local-risk'
  | 'direct'
  | 'swap'
  | 'delta'
  | 'leland'
  | 'whalley-wilmott'
  | 'unhedged'
  | 'reference'
  | `run-${1 | 2 | 3 | 4 | 5 | 6}`;

export interface Axis {
  label: string;
  /** In Unicode, with `_` before a one-character subscript: `ξ_t`. Set in italics. */
  symbol?: string;
  unit?: string;
  log?: boolean;
  /** The values are milliseconds since 1970, in UTC. */
  date?: boolean;
  /** Fixes the axis. In the data's own units, also on a log axis. */
  range?: [number, number];
  /** Without a `range`, the axis holds these values besides the data… */
  include?: number[];
  /** …and goes no lower than this. */
  floor?: number;
  /** Where the labels go, as far as they fit. */
  ticks?: number[];
}

/** A value that is null or not finite leaves a gap. */
export type Values = ArrayLike<number | null>;

export interface Series {
  /** Names the series when pointed at, and in the CSV. */
  name: string;
  meaning: Meaning;
  x: Values;
  y: Values;
  /** A reference is dashed; all else is solid. */
  reference?: boolean;
  /** `steps` holds each value until the next x. `histogram` takes the centres of its bins. `cloud` is for thousands of points. */
  mark?: 'line' | 'steps' | 'points' | 'line+points' | 'histogram' | 'cloud';
  /** The sample scenario that it follows, from 0. It takes that scenario's colour, and is marked with it. */
  scenario?: number;
  /** It belongs to older settings, and is drawn pale. */
  stale?: boolean;
  /** Its points answer to the chart's `onPick`. */
  pickable?: boolean;
  /** Names each point when pointed at. */
  labels?: string[];
  /** Half the length of each error bar. */
  error?: Values;
  /** Shades the area between it and the series before it, as the two edges of a band. */
  shaded?: boolean;
  /** Drawn against `rightY`. */
  right?: boolean;
  /** Thinner and paler, for context. */
  faint?: boolean;
  /** From 0 to 1, in place of what `faint` implies. */
  opacity?: number;
  /** Its entry in the legend, which series may share: by default the name, `false` for none. */
  legend?: string | false;
}

export interface HeatMap {
  /** What the colour shows. */
  value: Axis;
  x: number[];
  y: number[];
  /** [y][x] */
  z: (number | null)[][];
  /** Centres the scale on zero, as for a difference. */
  signed?: boolean;
  stale?: boolean;
}

/** A thin line across the chart, such as a cursor or a mean. */
export interface Rule {
  axis: 'x' | 'y';
  at: number;
  label?: string;
  meaning?: Meaning;
}

/** What an exported picture must say besides the present settings. */
export interface About {
  /** Other settings that it shows. */
  others?: { label: string; experiment: Experiment }[];
  /** The paths of the parameters that it varies. */
  varied?: string[];
  note?: string;
}

export function olderSettings(experiment: Experiment | undefined): About['others'] {
  return experiment && [{ label: 'Older settings', experiment }];
}

/** All text in it is plain text, whoever wrote it. */
export interface ChartSpec {
  /** Unique in the page. Lessons point at it, and it names the exported files. */
  id: string;
  title: string;
  /** One sentence on what to look for. TeX between dollar signs is typeset. */
  lookFor: string;
  x: Axis;
  y: Axis;
  /** A second axis, for series of quite another size. Both axes then take their series' colours. */
  rightY?: Axis;
  series: Series[];
  heatMap?: HeatMap;
  rules?: Rule[];
  /** A diagram: it has no axes, and its `texts` stand in the data's units. */
  bare?: boolean;
  texts?: { x: number; y: number; text: string; anchor: 'left' | 'right' | 'center' }[];
  /** Said in place of the data while there is none. */
  empty?: string;
  about?: About;
}

export interface Point {
  series: Series;
  index: number;
}

export function hasData({ series, heatMap }: ChartSpec): boolean {
  return heatMap !== undefined || series.some(({ y }) => y.length > 0);
}

/** The first series of each legend entry, by that entry's text. */
export function legendOf({ series }: ChartSpec): Map<string, Series> {
  const entries = new Map<string, Series>();
  for (const one of series) {
    const text = one.legend ?? one.name;
    if (text !== false && one.y.length > 0 && !entries.has(text)) entries.set(text, one);
  }
  return entries;
}

export function finiteOrNull(values: Values): (number | null)[] {
  return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
}

/** Whether any of what it shows belongs to older settings. */
export function isStale({ series, heatMap }: ChartSpec): boolean {
  return Boolean(heatMap?.stale) || series.some(({ stale, y }) => stale && y.length > 0);
}

/** The references follow the controls, so they can be fresh while the other curves are stale. */
export function markStale(series: Series[], stale?: boolean, staleReferences?: boolean): Series[] {
  return series.map((one) => ({ ...one, stale: one.reference ? staleReferences : stale }));
}

export function asStale(spec: ChartSpec): ChartSpec {
  const series = markStale(spec.series, true, true);
  return { ...spec, series, heatMap: spec.heatMap && { ...spec.heatMap, stale: true } };
}

/** So many scenarios have a colour in styles/chart.css. */
export const COLOURED_SCENARIOS = 4;

export function scenarioOf({ scenario }: Pick<Series, 'scenario'>): number | undefined {
  return scenario !== undefined && scenario < COLOURED_SCENARIOS ? scenario : undefined;
}

/** The token of a series' colour. A scenario's reference has a deeper shade, which shows on top of the solver's line. */
export function colourOf(series: Pick<Series, 'meaning' | 'scenario' | 'reference'>): string {
  const scenario = scenarioOf(series);
  if (scenario === undefined) return series.meaning;
  return `scenario-${scenario + 1}${series.reference ? '-deep' : ''}`;
}

/** The scenarios that its colours tell apart: none, unless it shows several. */
export function scenariosIn({ series }: ChartSpec): number[] {
  const scenarios = new Set(series.flatMap((one) => scenarioOf(one) ?? []));
  return scenarios.size > 1 ? [...scenarios] : [];
}

/** Where colours tell scenarios apart, their entries in the legend show only the kind of line. */
export function legendColourOf(spec: ChartSpec, series: Series): string {
  return scenarioOf(series) !== undefined && scenariosIn(spec).length > 0 ? 'ink-soft' : colourOf(series);
}

export const isDotted = ({ mark }: Series): boolean => mark === 'points' || mark === 'cloud';
