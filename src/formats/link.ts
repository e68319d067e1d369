/**
 * A link's fragment is `v2x<length>x<payload>`, letters and digits alone. The payload is a checksum and the
 * deflated JSON of the state. The length tells a truncated link from a damaged one, and a link from what follows it.
 */
import { deflateSync, Inflate } from 'fflate';
import * as z from 'zod/mini';
import { fromBase62, toBase62 } from './base62.ts';
import { checksum } from './checksum.ts';
import type { SweepAxis } from '../experiment/axes.ts';
import { InputError, refuse } from '../experiment/errors.ts';
import { checkFields } from '../experiment/fields.ts';
import { formatBytes, limits } from '../experiment/limits.ts';
import { parseStored } from './stored.ts';
import type { EngineName, ExperimentInput } from '../experiment/types.ts';
import { asVersion1 } from '../experiment/version.ts';

/** What the sender's run gave. */
export interface LinkResult {
  engine: EngineName;
  fingerprint: string;
  solverVersion: number;
  price: number;
  standardError: number | null;
}

export interface LinkState {
  experiment: ExperimentInput;
  view?: string;
  lesson?: { id: string; step: number };
  /** The lesson's step is shown in the whole lab, and not as a slide. */
  fullLab?: boolean;
  sweep?: { axes: SweepAxis[]; quantity?: string };
  asset?: number;
  presentation?: boolean;
  /** Dotted paths or group names of hidden controls. */
  hidden?: string[];
  result?: LinkResult;
}

/** The versions are laid out alike. An experiment that names no version has that of its link. */
const VERSION = 2;
const CHECKSUM_BYTES = 4;

/** Deflate expands at most 1,032-fold, so unpacking stops within about a megabyte of the cap. */
const SLICE = 1024;

/** Primes deflate, to halve a usual link. It is part of the format: any change breaks every link sent. */
const DICTIONARY = new TextEncoder().encode(
  '"names":["","A":[[1,0],[0,"correlation":"rate":0.0"rbar":"batch":"layers":"width":"learningRate":0.0' +
    '"riccati":"exact","title":"hidden":["market","presentation":true,"asset":"lesson":{"id":"step":' +
    '"sweep":{"axes":[{"field":"model.","from":0,"to":,"count":}],"quantity":"view":"webgpu"' +
    '"claim":{"payoff":"put"digital"straddle","strike":100,"maturity":"weights":[1,"mean-variance"' +
    '"criterion":"local-risk","solver":{"method":"paper","steps":10,"iterations":000},"seed":' +
    '{"experiment":{"model":{"assets":,"mu":,"kappa":,"theta":0.0,"sigma":0.,"rho":-0.,"s0":,"v0":0.0' +
    '},"result":{"engine":"cpu","fingerprint":"","solverVersion":1,"price":,"standardError":0.00',
);

const name = z.string().check(z.maxLength(limits.textLength));
const index = z.int().check(z.gte(0));
const axis = z.object({ field: name, from: z.number(), to: z.number(), count: index });

/** Unknown keys are dropped, so that a later page can add view state without a new version. */
const stateSchema = z.object({
  experiment: z.unknown(),
  view: z.optional(name),
  lesson: z.optional(z.object({ id: name, step: index })),
  fullLab: z.optional(z.boolean()),
  sweep: z.optional(z.object({ axes: z.array(axis).check(z.maxLength(2)), quantity: z.optional(name) })),
  asset: z.optional(index),
  presentation: z.optional(z.boolean()),
  hidden: z.optional(z.array(name).check(z.maxLength(200))),
  result: z.optional(
    z.object({
      engine: z.enum(['cpu', 'webgpu']),
      fingerprint: name,
      solverVersion: index,
      price: z.number(),
      standardError: z.nullable(z.number().check(z.gte(0))),
    }),
  ),
});

/** It covers the version, since a changed digit there would change what a correlation means. */
function sealOf(packed: Uint8Array, version: number): number {
  return (checksum(packed) + version - 1) >>> 0;
}

/** The fragment, without `#`. Throws an InputError if the state is too large for a link, as a big matrix is. */
export function encodeLink(state: LinkState): string {
  const json = new TextEncoder().encode(JSON.stringify(state));
  if (json.length > limits.linkBytes) {
    const sizes = `${formatBytes(json.length)}, and a link holds ${formatBytes(limits.linkBytes)}`;
    refuse('link', `this experiment takes ${sizes}; share it as a file`);
  }
  const packed = deflateSync(json, { level: 9, dictionary: DICTIONARY });
  const bytes = new Uint8Array(CHECKSUM_BYTES + packed.length);
  new DataView(bytes.buffer).setUint32(0, sealOf(packed, VERSION));
  bytes.set(packed, CHECKSUM_BYTES);
  const payload = toBase62(bytes);
  return `v${VERSION}x${payload.length}x${payload}`;
}

/** The fragment's letters and digits, free of percent-encoding, line breaks, quoting and punctuation. */
function fragmentOf(text: string): string {
  const unescaped = text.replace(/%(?:25)*([0-9a-f]{2})/gi, (_, code) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  const parts = unescaped.replace(/[^A-Za-z0-9#]+/g, '').split('#');
  return parts.find((part) => /^v\d+x/.test(part)) ?? parts[parts.length - 1];
}

function partsOf(fragment: string): { version: number; payload: string } {
  const version = Number(/^v(\d+)/.exec(fragment)?.[1]);
  if (version > VERSION) {
    refuse(
      'link',
      `is from a newer hedgelab (link version ${version}; this one reads up to ${VERSION}); please update it`,
    );
  }
  const [, length, rest] = /^v[1-9]x(\d+)x(.*)$/.exec(fragment) ?? [];
  if (!length)
    refuse('link', 'holds no experiment: it is truncated, or not a hedgelab link; copy the whole link again');
  if (Number(length) > 2 * limits.linkBytes) refuseAsTooLarge();
  if (rest.length < Number(length)) {
    refuse(
      'link',
      `is truncated: ${rest.length} of its ${length} characters arrived; copy the whole link again`,
    );
  }
  return { version, payload: rest.slice(0, Number(length)) };
}

function refuseAsTooLarge(): never {
  refuse('link', `is too large: the limit is ${formatBytes(limits.linkBytes)} once unpacked`);
}

function unpack(packed: Uint8Array): unknown {
  const decoder = new TextDecoder();
  let json = '';
  let size = 0;
  const inflater = new Inflate({ dictionary: DICTIONARY }, (chunk, last) => {
    size += chunk.length;
    if (size > limits.linkBytes) refuseAsTooLarge();
    json += decoder.decode(chunk, { stream: !last });
  });
  try {
    for (let at = 0; at < packed.length; at += SLICE) {
      inflater.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
    }
    return JSON.parse(json);
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuse('link', 'is damaged: it cannot be unpacked');
  }
}

/**
 * Reads a whole address or its fragment, also as mail and chat leave it. Each field of the experiment is checked;
 * `resolveExperiment` says whether they agree. Throws an InputError, also for an empty fragment.
 */
export function decodeLink(text: string): LinkState {
  const { version, payload } = partsOf(fragmentOf(text));
  const bytes = fromBase62(payload) ?? new Uint8Array();
  const packed = bytes.subarray(CHECKSUM_BYTES);
  if (!packed.length || new DataView(bytes.buffer).getUint32(0) !== sealOf(packed, version)) {
    refuse('link', 'is damaged or truncated: its checksum does not match; copy the whole link again');
  }
  const state = parseStored(stateSchema, unpack(packed), 'link');
  const experiment = checkFields(state.experiment);
  return { ...state, experiment: version === 1 ? asVersion1(experiment) : experiment };
}
