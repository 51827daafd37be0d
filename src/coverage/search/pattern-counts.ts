/** How many patterns each level has, from 0 to `maxLevel`. */
export function patternsByLevel(sizes: readonly number[], maxLevel: number): bigint[] {
  const counts = Array.from({ length: maxLevel + 1 }, (_, level): bigint => (level === 0 ? 1n : 0n));
  for (const size of sizes) {
    for (let level = maxLevel; level > 0; level--) counts[level] += counts[level - 1] * BigInt(size);
  }
  return counts;
}

export function patternsUpTo(sizes: readonly number[], maxLevel: number): bigint {
  return patternsByLevel(sizes, maxLevel).reduce((sum, count) => sum + count);
}

/** How many ways there are to take at most `most` of so many things. */
export function subsetsUpTo(things: number, most: number): bigint {
  let total = 1n;
  for (let taken = 1, ways = 1n; taken <= Math.min(most, things); taken++) {
    total += ways = (ways * BigInt(things - taken + 1)) / BigInt(taken);
  }
  return total;
}

/** `part ÷ whole`, also where either is too large for a double. */
export function shareOf(part: bigint, whole: bigint): number {
  if (whole <= Number.MAX_SAFE_INTEGER) return Number(part) / Number(whole);
  const magnitude = whole.toString(2).length - part.toString(2).length;
  return (Number((part << BigInt(magnitude + 64)) / whole) / 2 ** 64) * 2 ** -magnitude;
}
