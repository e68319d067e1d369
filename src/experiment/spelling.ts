/** Lower case, without spaces and punctuation: `Learning_rate` and `learningRate` fold alike. */
export function fold(word: string): string {
  return word
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
export function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1 ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, replace, swap);
    }
  }
  return table[a.length][b.length];
}

/** The meaning of the spelling nearest to `word`, if any is near. Earlier spellings win ties. */
export function nearest<T>(word: string, spellings: Iterable<readonly [string, T]>): T | undefined {
  const typed = fold(word.slice(0, 60));
  let best: T | undefined;
  let least = Infinity;
  for (const [spelling, meaning] of spellings) {
    const known = fold(spelling);
    const shorter = Math.min(typed.length, known.length);
    const contained = shorter >= 3 && (known.includes(typed) || typed.includes(known));
    const distance = Math.min(editDistance(typed, known), contained ? 1.5 : Infinity);
    if (distance < least && distance <= Math.max(typed.length, known.length) / 2)
      [best, least] = [meaning, distance];
  }
  return best;
}
