// Tails as exact fractions of BigInts, straight from their definitions.

export function choose(n, k) {
  let ways = k < 0 || k > n ? 0n : 1n;
  for (let taken = 1; ways > 0n && taken <= Math.min(k, n - k); taken++)
    ways = (ways * BigInt(n - taken + 1)) / BigInt(taken);
  return ways;
}

function logOfRatio(part, whole) {
  if (part === 0n) return -Infinity;
  const halvings = whole.toString(2).length - part.toString(2).length;
  return Math.log(Number((part << BigInt(halvings + 80)) / whole) / 2 ** 80) - halvings * Math.LN2;
}

export function exactLogFisher(x, total, marked, drawn) {
  let ways = 0n;
  for (let k = 0; k <= x; k++) ways += choose(marked, k) * choose(total - marked, drawn - k);
  return logOfRatio(ways, choose(total, drawn));
}

/** The chance of each success is `hits` in `outOf`. */
export function exactLogBinomial(x, n, hits, outOf) {
  let ways = 0n;
  for (let k = 0; k <= Math.min(x, n); k++)
    ways += choose(n, k) * BigInt(hits) ** BigInt(k) * BigInt(outOf - hits) ** BigInt(n - k);
  return logOfRatio(ways, BigInt(outOf) ** BigInt(n));
}

export function expectClose(actual, wanted, tolerance = 1e-10) {
  if (actual === wanted) return;
  if (!(Math.abs(actual - wanted) <= tolerance * Math.max(1, Math.abs(wanted)))) expect(actual).toBe(wanted);
}
