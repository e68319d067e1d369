/**
 * Counter-based random numbers: a draw is a pure function of seed, purpose, iteration, path, step and asset.
 * So every engine sees the same paths, threads change nothing, and sweeps get common random numbers.
 * The Wasm and WGSL kernels repeat `threefry` and `Noise.draw` in float32.
 */
import { cosTurns, log, sinTurns } from '../kernel/portable.ts';

/** What the numbers are for. Streams of different purposes are independent. The codes are part of the format. */
export const Purpose = {
  weights: 0,
  riccatiTraining: 1,
  priceTraining: 2,
  pricing: 3,
  evaluation: 4,
  scenarios: 5,
  monteCarlo: 6,
  opportunity: 7,
  pilot: 8,
} as const;
export type Purpose = (typeof Purpose)[keyof typeof Purpose];

/** The two unsigned words that name one stream. */
export type Key = readonly [number, number];

/** The low bits of a counter's second word hold the asset, the others the simulation step. */
export const ASSET_BITS = 14;

export function streamKey(seed: number, purpose: Purpose, iteration = 0): Key {
  return [seed >>> 0, ((purpose << 28) | iteration) >>> 0];
}

/** Threefry-2×32 with 13 rounds (Salmon, Moraes, Dror and Shaw, 2011). */
export function threefry(key0: number, key1: number, count0: number, count1: number, out: Int32Array): void {
  const key2 = key0 ^ key1 ^ 0x1bd11bda;
  let a = (count0 + key0) | 0;
  let b = (count1 + key1) | 0;
  // prettier-ignore
  {
    a = (a + b) | 0; b = ((b << 13) | (b >>> 19)) ^ a;
    a = (a + b) | 0; b = ((b << 15) | (b >>> 17)) ^ a;
    a = (a + b) | 0; b = ((b << 26) | (b >>> 6)) ^ a;
    a = (a + b) | 0; b = ((b << 6) | (b >>> 26)) ^ a;
    a = (a + key1) | 0; b = (b + key2 + 1) | 0;
    a = (a + b) | 0; b = ((b << 17) | (b >>> 15)) ^ a;
    a = (a + b) | 0; b = ((b << 29) | (b >>> 3)) ^ a;
    a = (a + b) | 0; b = ((b << 16) | (b >>> 16)) ^ a;
    a = (a + b) | 0; b = ((b << 24) | (b >>> 8)) ^ a;
    a = (a + key2) | 0; b = (b + key0 + 2) | 0;
    a = (a + b) | 0; b = ((b << 13) | (b >>> 19)) ^ a;
    a = (a + b) | 0; b = ((b << 15) | (b >>> 17)) ^ a;
    a = (a + b) | 0; b = ((b << 26) | (b >>> 6)) ^ a;
    a = (a + b) | 0; b = ((b << 6) | (b >>> 26)) ^ a;
    a = (a + key0) | 0; b = (b + key1 + 3) | 0;
    a = (a + b) | 0; b = ((b << 17) | (b >>> 15)) ^ a;
  }
  out[0] = a;
  out[1] = b;
}

/** Two standard normals and a uniform, all independent, from the 64 bits of one counter. */
export class Noise {
  first = 0.5;
  second = 0.5;
  uniform = 0.5;
  private readonly words = new Int32Array(2);
  private readonly key: Int32Array;

  constructor(key: Key) {
    this.key = Int32Array.from(key);
  }

  /** Box–Muller with 23 bits for the radius and 21 for the angle; the other 20 give the uniform. */
  draw(path: number, step: number, asset: number): this {
    const words = this.words;
    threefry(this.key[0], this.key[1], path, (step << ASSET_BITS) | asset, words);
    const radius = Math.sqrt(-2 * log(((words[0] >>> 9) + 0.5) / 0x800000));
    const turns = ((words[1] >>> 11) + 0.5) / 0x200000;
    this.first = radius * cosTurns(turns);
    this.second = radius * sinTurns(turns);
    this.uniform = ((((words[0] & 0x1ff) << 11) | (words[1] & 0x7ff)) + 0.5) / 0x100000;
    return this;
  }
}
