import { LRUCache } from 'lru-cache';
import type { MupList } from '../../coverage/mup-list.js';
import type { Condition, Pattern } from '../../coverage/pattern.js';
import { Representation } from '../../coverage/representation/representation.js';
import type { Population, Share } from '../../coverage/representation/types.js';
import { keptIn } from '../review/packed-review.js';
import { type PackedBasis, unpack } from '../runs/packed-basis.js';

export type PackedComparison = PackedBasis & { readonly population: Population };

const representations = new LRUCache<string, Representation>({ max: 2 });
const shareLists = new LRUCache<string, Share[]>({ max: 2 });

const representationOf = (packed: PackedComparison): Representation =>
  keptIn(representations, packed.key, () => new Representation(unpack(packed)));

export function shortfalls(packed: PackedComparison): { shares: readonly Share[]; level: number } {
  const representation = representationOf(packed);
  return { shares: representation.shortfalls(), level: representation.shortfallLevel };
}

/** There can be as many as the population has combinations, so only a stretch leaves the thread. */
export function sharesBetween(
  packed: PackedComparison,
  names: readonly string[],
  start: number,
  end: number,
): { total: number; shares: Share[] } {
  const all = keptIn(shareLists, JSON.stringify([packed.key, names]), () => representationOf(packed).shares(names));
  return { total: all.length, shares: all.slice(start, end) };
}

export function sharesOf(packed: PackedComparison, groups: readonly (readonly Condition[])[]): (Share | null)[] {
  const representation = representationOf(packed);
  return groups.map((conditions) => representation.shareOf(conditions) ?? null);
}

export function populationShares(packed: PackedComparison, patterns: readonly Pattern[]): (number | null)[] {
  const shares = representationOf(packed).ofEach(patterns.length, (at) => patterns[at]);
  return Array.from(shares, (share) => (Number.isNaN(share) ? null : share));
}

export function shareInGaps(
  packed: PackedComparison,
  mups: MupList,
  statuses: Uint8Array,
  level: number,
): number | null {
  return new Representation({ ...unpack(packed, level), mups, statuses }).shareInGaps(level);
}
