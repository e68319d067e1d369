/** What a claim remembers of a scenario: its running averages, extremes and fixed prices, and their barriers. */
import { type Formula, formulaOf, meaningOf, partsOf } from '../../../experiment/formula/index.ts';
import { valueForAsset } from '../../../experiment/parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { Paths } from '../../../study/types.ts';
import type { Rule, Series } from '../../chart/spec.ts';
import { formatNumber } from '../../format.ts';

const LONGEST_LABEL = 32;
const MOST_IN_LEGEND = 2;

export interface Recollection {
  /** That part of the formula, cut short. */
  label: string;
  /** Null until the claim has looked at the market. */
  values: (number | null)[];
}

/** What goes on one chart. */
export interface MemoryLayer {
  recollections: Recollection[];
  barriers: number[];
}

export interface Memory {
  /** In the units of the shown asset's price. */
  onSpot: MemoryLayer;
  /** Each of the others, for a chart of its own. */
  apart: MemoryLayer[];
}

/** Whether `part` is the asset's price, or its average, its extreme or its value on a date. */
function isLevelOf(part: Formula, asset: number, experiment: Experiment): boolean {
  const { model, claim } = experiment;
  if (part.kind === 'price') return part.asset === asset;
  if (part.kind === 'number' || part.kind === 'apply') return false;
  if (!('of' in part)) return model.assets === 1 && valueForAsset(claim.weights, 0) === 1;
  return !(part.kind === 'fold' && part.fold === 'total') && isLevelOf(part.of, asset, experiment);
}

/** The numbers that the formula compares such a part with. */
function barriersOf(parts: Formula[], isWatched: (part: Formula) => boolean): number[] {
  const levels = parts.flatMap((part) => {
    if (part.kind !== 'apply' || !/[<>]/.test(part.operator) || !part.operands.some(isWatched)) return [];
    return part.operands.flatMap((operand) => (operand.kind === 'number' ? operand.value : []));
  });
  return [...new Set(levels)];
}

function labelOf(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return line.length > LONGEST_LABEL ? `${line.slice(0, LONGEST_LABEL - 1)}…` : line;
}

export function memoryOf(
  experiment: Experiment,
  { memory = [] }: Paths,
  path: number,
  asset: number,
): Memory {
  const parts = memory.length ? partsOf(formulaOf(experiment)) : [];
  const isLevel = (part: Formula): boolean => isLevelOf(part, asset, experiment);
  const onSpot: MemoryLayer = { recollections: [], barriers: barriersOf(parts, isLevel) };
  const apart: MemoryLayer[] = [];
  for (const { text, values } of memory) {
    const part = parts.find((one) => one.text === text);
    const recollection = { label: labelOf(text), values: values[path] };
    const isThis = (other: Formula): boolean => part !== undefined && meaningOf(other) === meaningOf(part);
    if (part && isLevel(part)) onSpot.recollections.push(recollection);
    else apart.push({ recollections: [recollection], barriers: barriersOf(parts, isThis) });
  }
  return { onSpot, apart };
}

/** Up to `step`. A value is held until the claim next looks at the market. */
export function memorySeries({ recollections }: MemoryLayer, time: number[], step: number): Series[] {
  return recollections.map(({ label, values }) => ({
    name: label,
    legend: recollections.length > MOST_IN_LEGEND ? 'Remembered' : label,
    meaning: 'memory',
    mark: 'steps',
    x: time.slice(0, step + 1),
    y: values.slice(0, step + 1),
  }));
}

export function barrierRules({ barriers }: MemoryLayer): Rule[] {
  return barriers.map((at) => ({
    axis: 'y',
    at,
    label: `Barrier ${formatNumber(at, 4).replace(/\.0+$/, '')}`,
  }));
}
