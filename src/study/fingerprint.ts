import { threefry } from '../market/random.ts';
import type { Learned } from './types.ts';

/** Raise it with any change that alters trained numbers. tests/study/fingerprint.test.ts notices such a change. */
export const SOLVER_VERSION = 2;

/** Twelve hexadecimal digits from every bit of the trained numbers. It guards against accidents, not forgery. */
export function fingerprintOf({ price, opportunity = 1, weights }: Learned): string {
  const hash = new Int32Array(2);
  for (const part of [
    Float64Array.of(price, opportunity),
    weights.price,
    weights.riccati ?? new Float32Array(),
  ]) {
    const words = new Int32Array(part.buffer, part.byteOffset, part.byteLength / 4);
    for (let at = 0; at < words.length; at += 2)
      threefry(words[at], words[at + 1] ?? 0, hash[0], hash[1], hash);
  }
  return Array.from(hash, (word) => (word >>> 8).toString(16).padStart(6, '0')).join('');
}
