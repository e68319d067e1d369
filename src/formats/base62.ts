/** Bytes as letters and digits alone, since chat programs read `_`, `-` and `*` as formatting. */

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** The characters that a block of 0 to 5 bytes takes. */
const CHARACTERS = [0, 2, 3, 5, 6, 7];
const BLOCK = 5;

/** The same big-endian number in another base. The leading digit takes any excess. */
function rebase(digits: Iterable<number>, from: number, to: number, length: number): number[] {
  let value = [...digits].reduce((sum, digit) => sum * from + digit, 0);
  const result = new Array<number>(length);
  for (let at = length - 1; at >= 0; at--) {
    result[at] = at ? value % to : value;
    value = Math.floor(value / to);
  }
  return result;
}

export function toBase62(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const block = bytes.subarray(at, at + BLOCK);
    for (const digit of rebase(block, 256, 62, CHARACTERS[block.length])) text += ALPHABET[digit];
  }
  return text;
}

/** Null if no bytes give `text`, which must hold only letters and digits. */
export function fromBase62(text: string): Uint8Array | null {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at += CHARACTERS[BLOCK]) {
    const digits = Array.from(text.slice(at, at + CHARACTERS[BLOCK]), (letter) => ALPHABET.indexOf(letter));
    const length = CHARACTERS.indexOf(digits.length);
    if (length < 0) return null;
    const block = rebase(digits, 62, 256, length);
    if (block[0] > 255) return null;
    bytes.push(...block);
  }
  return Uint8Array.from(bytes);
}
