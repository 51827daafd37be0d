import type { Random } from '../random.js';

/** From this variance on, the rounded normal distribution stands in for the exact one. */
const NORMAL_FROM = 2500;
const NEGLIGIBLE = 1e-13;

/** How many of `marked` rows among `total` are among `drawn` taken at random without replacement. */
export function hypergeometric(total: number, marked: number, drawn: number, random: Random): number {
  const [least, most] = [Math.max(0, drawn - (total - marked)), Math.min(marked, drawn)];
  if (least === most) return least;
  if (marked === 1) return Number(random() * total < drawn);
  const clamp = (count: number): number => Math.min(most, Math.max(least, count));
  const mean = (drawn / total) * marked;
  const variance = (mean * (1 - marked / total) * (total - drawn)) / (total - 1);
  if (variance >= NORMAL_FROM) {
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    return clamp(Math.round(mean + Math.sqrt(variance) * normal));
  }
  /** The chance of `count + 1` over that of `count`. */
  const rise = (count: number): number =>
    ((marked - count) * (drawn - count)) / ((count + 1) * (total - marked - drawn + count + 1));
  const middle = clamp(Math.round(mean));
  let [low, lowChance, high, sum] = [middle, 1, middle, 1];
  while (low > least && lowChance > NEGLIGIBLE) sum += lowChance /= rise(--low);
  for (let chance = 1; high < most && chance > NEGLIGIBLE; high++) sum += chance *= rise(high);
  let count = low;
  for (let chance = lowChance, left = random() * sum - chance; left > 0 && count < high; count++) {
    left -= chance *= rise(count);
  }
  return count;
}

/** Moves `rows` rows, chosen at random, from the counts in `from` to those in `into`. */
export function moveRandomRows(from: Float64Array, into: Float64Array, rows: number, random: Random): void {
  let total = from.reduce((sum, count) => sum + count, 0);
  for (let at = 0; rows > 0; at++) {
    const moved = hypergeometric(total, from[at], rows, random);
    total -= from[at];
    rows -= moved;
    from[at] -= moved;
    into[at] += moved;
  }
}
