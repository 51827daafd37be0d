import type { CountTable } from '../../coverage/count-table.js';
import {
  CHANGE_KINDS,
  type Changes,
  changesBetween,
  type ComparedRun,
  mupAbove,
} from '../../coverage/comparison/changes.js';
import { type CodedMups, type MupUnion, translator, unionOfMups } from '../../coverage/comparison/union.js';
import { levelRange, patternAt } from '../../coverage/mup-list.js';
import type { Attribute, Pattern } from '../../coverage/pattern.js';
import { Review } from '../../coverage/statuses/review.js';
import { type MupStatus, type ReviewInput, runAttributesOf } from '../../coverage/statuses/types.js';
import { indexOf } from '../datasets/counts.thread.js';
import { sharedCopy } from '../../compute/shared-array.js';

/** What tells whether a pattern over a run's attributes is covered. */
export interface Counts {
  readonly versionId: string;
  readonly table: CountTable;
  readonly attributes: readonly Attribute[];
  readonly threshold: number;
}

export interface ChangeFilter {
  readonly kind?: readonly (typeof CHANGE_KINDS)[number][];
  readonly level?: number;
  readonly status?: { readonly wanted: readonly MupStatus[]; readonly reviews: readonly ReviewInput[] };
}

function counter({ versionId, table, attributes }: Counts): (pattern: Pattern) => number {
  const index = indexOf(versionId, table);
  const toVersion = translator(attributes, table.attributes);
  return (pattern) => index.coverage(toVersion(pattern) as Pattern);
}

function shared(union: MupUnion): MupUnion {
  return {
    ...union,
    keys: sharedCopy<Uint32Array>(Uint32Array, union.keys),
    weights: sharedCopy<Float64Array>(Float64Array, union.weights),
  };
}

export const unite = (runs: readonly CodedMups[]): MupUnion => shared(unionOfMups(runs));

export function compare(before: ComparedRun, after: ComparedRun, counts: Counts): Changes & { tally: number[] } {
  const { union, kinds } = changesBetween(before, after, counter(counts));
  const tally = CHANGE_KINDS.map(() => 0);
  for (const kind of kinds) tally[kind]++;
  return { union: shared(union), kinds: sharedCopy<Uint8Array>(Uint8Array, kinds), tally };
}

export function mupsAbove(counts: Counts, patterns: readonly Pattern[]): Pattern[] {
  const coverageOf = counter(counts);
  const isCovered = (pattern: Pattern): boolean => coverageOf(pattern) >= counts.threshold;
  return patterns.map((pattern) => mupAbove(pattern, isCovered));
}

/** A pattern's status is taken from the first of the reviews whose run has all of its values. */
export function selectChanges({ union, kinds }: Changes, { kind, level, status }: ChangeFilter): Uint32Array {
  const judges = (status?.reviews ?? []).map((input) => ({
    review: new Review(input),
    translate: translator(union.attributes, runAttributesOf(input)),
  }));
  const hasStatus = (pattern: Pattern): boolean => {
    for (const { review, translate } of judges) {
      const own = translate(pattern);
      if (own) return Boolean(status?.wanted.includes(review.judge(own).status));
    }
    return false;
  };
  const { start, end } = levelRange(union.levelCounts, level);
  const chosen: number[] = [];
  for (let index = start; index < end; index++) {
    if (kind && !kind.includes(CHANGE_KINDS[kinds[index]])) continue;
    if (!status || hasStatus(patternAt(union, index))) chosen.push(index);
  }
  return sharedCopy<Uint32Array>(Uint32Array, chosen);
}
