/**
 * A saved run is the line `hedgelab run 1`; a checksum of all that follows it; the length of the description;
 * the description, in JSON; and the weights of the price and Riccati networks. Integers and floats take four
 * bytes each, little-endian. The weights stay binary because they can take hundreds of megabytes.
 */
import * as z from 'zod/mini';
import { checksum } from '../formats/checksum.ts';
import { refuse } from '../experiment/errors.ts';
import { limits } from '../experiment/limits.ts';
import { resolveExperiment } from '../experiment/resolve.ts';
import { parseStored } from '../formats/stored.ts';
import { checkFileSize, startsWith } from '../formats/text.ts';
import { fingerprintOf, SOLVER_VERSION } from './fingerprint.ts';
import { withDoubts } from './stored-doubts.ts';
import type { TrainedRun } from './types.ts';

export const SAVED_RUN_EXTENSION = '.hedgerun';

const VERSION = 1;
const SIGNATURE = 'hedgelab run ';
const FIRST_LINE = `${SIGNATURE}${VERSION}\n`;
const CHECKSUM_AT = FIRST_LINE.length;
const LENGTH_AT = CHECKSUM_AT + 4;
const DESCRIPTION_AT = LENGTH_AT + 4;

const count = z.int().check(z.gte(0));
const numbers = z.array(z.number());
const byPath = z.array(numbers);
const byAsset = z.array(byPath);
const curve = z.object({ iteration: numbers, loss: numbers, estimate: numbers });

/** What a run gave, as files hold it: see `withDoubts`. */
export const figuresSchema = z.object({
  engine: z.enum(['cpu', 'webgpu']),
  price: z.number(),
  standardError: z.nullable(z.number()),
  opportunity: z.optional(z.number()),
  shares: numbers,
  swaps: z.optional(numbers),
  hedgingError: z.object({
    mean: z.number(),
    variance: z.number(),
    paths: count,
    removable: z.optional(z.number()),
  }),
  trainingSeconds: z.number(),
  fingerprint: z.string(),
  solverVersion: count,
  warnings: z.array(z.string()),
  doubts: z.optional(z.array(z.string())),
});

const descriptionSchema = z.object({
  result: z.extend(figuresSchema, {
    experiment: z.unknown(),
    reference: z.object({
      source: z.enum(['exact', 'monte-carlo']),
      price: z.number(),
      standardError: z.number(),
      shares: z.optional(numbers),
      sharesError: z.optional(numbers),
      frictionless: z.optional(z.literal(true)),
      opportunity: z.optional(z.number()),
    }),
    paths: z.optional(
      z.object({
        time: numbers,
        spot: byAsset,
        variance: byAsset,
        discount: byPath,
        price: byPath,
        wealth: byPath,
        gains: byPath,
        cost: byPath,
        opportunity: z.optional(byPath),
        shares: byAsset,
        cash: byPath,
        tradingCosts: z.optional(byPath),
        band: z.optional(z.object({ lower: byAsset, upper: byAsset })),
        swaps: z.optional(z.object({ value: byAsset, units: byAsset })),
        payoff: numbers,
        memory: z.optional(
          z.array(z.object({ text: z.string(), values: z.array(z.array(z.nullable(z.number()))) })),
        ),
      }),
    ),
  }),
  learned: z.object({
    price: z.number(),
    opportunity: z.optional(z.number()),
    network: z.optional(z.literal(2)),
  }),
  weightCounts: z.object({ price: count, riccati: z.optional(count) }),
  curves: z.object({ price: curve, riccati: z.optional(curve) }),
});

const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Whether a file is meant as a saved run. Its first 16 bytes are enough. */
export function isSavedRun(bytes: Uint8Array): boolean {
  return startsWith(bytes, encodeText(SIGNATURE));
}

export function encodeRun({
  result,
  learned: { weights, ...learned },
  curves,
}: TrainedRun): Uint8Array<ArrayBuffer> {
  const weightCounts = { price: weights.price.length, riccati: weights.riccati?.length };
  const description = encodeText(JSON.stringify({ result, learned, weightCounts, curves }));
  let at = DESCRIPTION_AT + description.length;
  const size = at + 4 * (weightCounts.price + (weightCounts.riccati ?? 0));
  checkFileSize(size, 'saved run', limits.savedRunBytes);
  const bytes = new Uint8Array(size);
  const view = viewOf(bytes);
  bytes.set(encodeText(FIRST_LINE));
  view.setUint32(LENGTH_AT, description.length, true);
  bytes.set(description, DESCRIPTION_AT);
  for (const network of [weights.price, weights.riccati ?? []]) {
    for (let i = 0; i < network.length; i++, at += 4) view.setFloat32(at, network[i], true);
  }
  view.setUint32(CHECKSUM_AT, checksum(bytes.subarray(LENGTH_AT)), true);
  return bytes;
}

function checkEnvelope(bytes: Uint8Array, name: string): void {
  checkFileSize(bytes.length, name, limits.savedRunBytes);
  if (!isSavedRun(bytes)) refuse(name, 'is not a run saved by hedgelab');
  const version = parseInt(String.fromCharCode(...bytes.subarray(SIGNATURE.length, SIGNATURE.length + 9)));
  if (version > VERSION) {
    refuse(
      name,
      `is from a newer hedgelab (file version ${version}; this one reads ${VERSION}); please update it`,
    );
  }
  const isIntact =
    startsWith(bytes, encodeText(FIRST_LINE)) &&
    bytes.length > DESCRIPTION_AT &&
    viewOf(bytes).getUint32(CHECKSUM_AT, true) === checksum(bytes.subarray(LENGTH_AT));
  if (!isIntact) refuse(name, 'is damaged or truncated: its checksum does not match');
}

function readDescription(bytes: Uint8Array, name: string): z.infer<typeof descriptionSchema> {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    refuse(name, 'is damaged: its description is not JSON');
  }
  return parseStored(descriptionSchema, json, name);
}

function readWeights(
  bytes: Uint8Array,
  counts: { price: number; riccati?: number },
  name: string,
): TrainedRun['learned']['weights'] {
  if (bytes.length !== 4 * (counts.price + (counts.riccati ?? 0))) {
    refuse(name, 'is damaged: it holds another number of weights than it says');
  }
  const view = viewOf(bytes);
  const read = (first: number, length: number): Float32Array => {
    const weights = new Float32Array(length).map((_, i) => view.getFloat32(4 * (first + i), true));
    return weights.every(Number.isFinite)
      ? weights
      : refuse(name, 'is damaged: a weight is not a finite number');
  };
  const price = read(0, counts.price);
  return counts.riccati === undefined ? { price } : { price, riccati: read(counts.price, counts.riccati) };
}

/** Whether today's networks can use the run's weights, to hedge along new paths. */
export function canReplay({ result }: TrainedRun): boolean {
  return result.solverVersion <= SOLVER_VERSION;
}

/**
 * Opens a saved run without training. Throws an InputError for the file `name`. A run of a later solver version
 * opens too, with its figures, curves and saved paths, and with a warning: see `canReplay`.
 */
export function decodeRun(bytes: Uint8Array, name = 'saved run'): TrainedRun {
  checkEnvelope(bytes, name);
  const weightsAt = DESCRIPTION_AT + viewOf(bytes).getUint32(LENGTH_AT, true);
  const { result, learned, weightCounts, curves } = readDescription(
    bytes.subarray(DESCRIPTION_AT, weightsAt),
    name,
  );
  const run: TrainedRun = {
    result: { ...withDoubts(result), experiment: resolveExperiment(result.experiment) },
    learned: { ...learned, weights: readWeights(bytes.subarray(weightsAt), weightCounts, name) },
    curves,
  };
  if (!canReplay(run)) {
    const warning = `This run was trained by solver version ${result.solverVersion}. Its figures are as saved; train it again to hedge along new paths.`;
    run.result.warnings = [...new Set([...result.warnings, warning])];
  } else if (fingerprintOf(run.learned) !== result.fingerprint) {
    refuse(name, 'is damaged: its weights do not match its fingerprint');
  }
  return run;
}
