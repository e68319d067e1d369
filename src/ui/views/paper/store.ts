/** The paper's tables. Each finished cell is stored at once, so an interruption costs one run at most. */
import { create } from 'zustand';
import * as z from 'zod/mini';
import { paperAssets, paperSteps } from '../../../experiment/presets.ts';
import type { TableCell } from '../../../study/reproduce.ts';
import type { Figures } from '../../../study/series.ts';
import { withDoubts } from '../../../study/stored-doubts.ts';
import { tablesLane } from '../../../worker/view-lanes.ts';
import { reportStorage } from '../../state/library.ts';
import { messageOf } from '../../state/notices.ts';
import type { JobProgress } from '../JobBar.tsx';

const CHOICE = 'hedgelab-tables';
/** A record for each cell, so that tabs cannot overwrite each other. */
const CELL = 'hedgelab-cell:';

const choiceSchema = z.object({
  method: z.enum(['fast', 'paper']),
  assets: z.array(z.literal(paperAssets)),
  steps: z.array(z.literal(paperSteps)),
});
const figuresSchema = z.looseObject({
  price: z.number(),
  trainingSeconds: z.number(),
  warnings: z.array(z.string()),
});

/** The cells to run. */
export type Choice = z.infer<typeof choiceSchema>;

interface Tables {
  choice: Choice;
  /** By the cell's key. */
  solved: Map<string, Figures>;
  failures: Map<string, string>;
  /** Present while cells are being run. `key` is that of the one in training. */
  progress?: JobProgress & { key?: string };
  /** Of the work as a whole. */
  failure?: string;
}

/** Undefined where storage is blocked, or holds nothing that can be read. */
function readStored<T>(name: string, schema: z.ZodMiniType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(localStorage.getItem(name)!));
  } catch {
    return undefined;
  }
}

function storedNames(): string[] {
  try {
    return Object.keys(localStorage).filter((name) => name.startsWith(CELL));
  } catch {
    return [];
  }
}

function storedCells(): [string, Figures][] {
  return storedNames().flatMap((name): [string, Figures][] => {
    const figures = readStored(name, figuresSchema) as Figures | undefined;
    return figures ? [[name.slice(CELL.length), withDoubts(figures)]] : [];
  });
}

function store(name: string, value: unknown): void {
  try {
    localStorage.setItem(name, JSON.stringify(value));
  } catch (error) {
    reportStorage(error);
  }
}

export const useTables = create<Tables>(() => ({
  choice: readStored(CHOICE, choiceSchema) ?? { method: 'fast', assets: [...paperAssets], steps: [10] },
  solved: new Map(storedCells()),
  failures: new Map(),
}));

export function choose(change: Partial<Choice>): void {
  const choice = { ...useTables.getState().choice, ...change };
  useTables.setState({ choice });
  store(CHOICE, choice);
}

function record({ key, solved: figures, failure }: TableCell): void {
  const { solved, failures } = useTables.getState();
  if (!figures) return useTables.setState({ failures: new Map(failures).set(key, failure!.message) });
  useTables.setState({ solved: new Map(solved).set(key, figures) });
  store(CELL + key, figures);
}

let underWay = new AbortController();

export function cancelTables(): void {
  underWay.abort();
  useTables.setState({ progress: undefined });
}

export async function runTables(): Promise<void> {
  const { signal } = (underWay = new AbortController());
  const { choice, solved } = useTables.getState();
  const done = new Map([...solved, ...storedCells()]);
  useTables.setState({ solved: done, failures: new Map(), failure: undefined, progress: { fraction: 0 } });
  const plan = { assets: choice.assets, steps: choice.steps, solver: { method: choice.method } };
  let cells: TableCell[] = [];
  try {
    for await (const event of tablesLane.stream('reproduce', { plan, done }, signal)) {
      signal.throwIfAborted();
      if (event.type === 'start') cells = event.cells;
      else if (event.type === 'progress')
        useTables.setState({ progress: { ...event, key: cells[event.index].key } });
      else record(event.cell);
    }
  } catch (error) {
    if (!signal.aborted) useTables.setState({ failure: messageOf(error) });
  }
  if (!signal.aborted) useTables.setState({ progress: undefined });
}

export function forgetCells(cells: { key: string }[]): void {
  const solved = new Map(useTables.getState().solved);
  const names = new Set(cells.map(({ key }) => CELL + key));
  for (const { key } of cells) solved.delete(key);
  for (const name of storedNames()) if (names.has(name)) localStorage.removeItem(name);
  useTables.setState({ solved });
}
