/** `Noise.draw` of random.ts in a kernel: the same numbers, for the stream whose key the launch gives. */
import {
  abs,
  add,
  argument,
  type Index,
  less,
  log,
  min,
  mul,
  neg,
  PATH,
  plus,
  type Real,
  select,
  sinTurns,
  sqrt,
  sub,
  times,
  type Word,
  words,
} from '../kernel/expression.ts';
import { ASSET_BITS } from './random.ts';

/** Two standard normals and a uniform, all independent. */
export interface Draw {
  first: Real;
  second: Real;
  uniform: Real;
}

const ROUNDS = 13;
const ROTATIONS = [13, 15, 26, 6, 17, 29, 16, 24];
const KEY_PARITY = 0x1bd11bda;

const rotate = (word: Word, bits: number): Word =>
  words.or(words.shiftLeft(word, bits), words.shiftRight(word, 32 - bits));

function threefry(count0: Word, count1: Word): [Word, Word] {
  const keys = [words.of(argument('key0')), words.of(argument('key1'))];
  keys.push(words.xor(words.xor(keys[0], keys[1]), KEY_PARITY));
  let [a, b] = [count0, count1];
  for (let round = 0; round < ROUNDS; round++) {
    if (round % 4 === 0) {
      const injection = round / 4;
      a = words.add(a, keys[injection % 3]);
      b = words.add(b, words.add(keys[(injection + 1) % 3], injection));
    }
    a = words.add(a, b);
    b = words.xor(rotate(b, ROTATIONS[round % ROTATIONS.length]), a);
  }
  return [a, b];
}

/** The middle of a cell, of the 2^bits that divide a unit interval. */
const middle = (cell: Word, bits: number): Real => mul(add(words.toReal(cell), 0.5), 1 / (1 << bits));

export function draw(substep: Index, asset: Index): Draw {
  const [a, b] = threefry(PATH, words.of(plus(times(substep, 1 << ASSET_BITS), asset)));
  const radius = sqrt(mul(-2, log(middle(words.shiftRight(a, 9), 23))));
  // A signed shift puts the angle in (−½, ½) turns.
  const turns = middle(words.shiftSigned(b, 11), 21);
  const angle = abs(turns);
  const sine = mul(radius, sinTurns(min(angle, sub(0.5, angle))));
  const spare = words.or(words.shiftLeft(words.and(a, 0x1ff), 11), words.and(b, 0x7ff));
  return {
    first: mul(radius, sinTurns(sub(0.25, angle))),
    second: select(less(turns, 0), neg(sine), sine),
    uniform: middle(spare, 20),
  };
}
