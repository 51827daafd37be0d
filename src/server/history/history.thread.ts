import type { CountTable } from '../../coverage/count-table.js';
import {
  CHANGE_KINDS,
  type Changes,
  changesBetween,
  type ComparedRun,
  mupAbove,
} from '../../coverage/comparison/changes.js';
import { GAP_ORIGINS, type GapOrigin, originsOf } from '../../coverage/comparison/origins.js';
import { type CodedMups, type MupUnion, translator, unionOfMups } from '../../coverage/comparison/union.js';
import { groupBy } from '../../coverage/findings/boxes.js';
import { levelRange, patternAt } from '../../coverage/mup-list.js';
import { type PatternState, stateOf } from '../../coverage/pattern-state.js';
import type { Attribute, Condition, Pattern } from '../../coverage/pattern.js';
import { coverageCounter } from '../../coverage/statuses/coverage-counter.js';
import { type MupStatus, runAttributesOf } from '../../coverage/statuses/types.js';
import { indexOf } from '../datasets/counts.thread.js';
import { type PackedReview, reviewOf, unpackReview } from '../review/packed-review.js';
import { KeySet } from '../runs/key-set.js';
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
  readonly origin?: readonly GapOrigin[];
  readonly level?: number;
  readonly status?: { readonly wanted: readonly MupStatus[]; readonly reviews: readonly PackedReview[] };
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

/** One list for some runs that have the same domains, with each pattern once and no coverages. */
function distinctOf(runs: readonly CodedMups[]): CodedMups {
  const [{ attributes, mups: first }] = runs;
  const { layout } = first;
  const seen = new KeySet(layout.wordsPerKey);
  const levelCounts = first.levelCounts.map((_, level) => {
    const before = seen.size;
    for (const { mups } of runs) {
      const { start, end } = levelRange(mups.levelCounts, level);
      for (let index = start; index < end; index++) seen.add(mups.keys, index);
    }
    return seen.size - before;
  });
  return { attributes, mups: { layout, levelCounts, keys: seen.keys, coverages: new Float64Array(seen.size) } };
}

/** Its weights mean nothing. */
export function unite(runs: readonly CodedMups[], earlier?: MupUnion): MupUnion {
  const known = earlier ? [{ attributes: earlier.attributes, mups: { ...earlier, coverages: earlier.weights } }] : [];
  const byDomains = groupBy<CodedMups, string>([...known, ...runs], ({ attributes }) =>
    JSON.stringify(attributes.map(({ name, values }) => [name, values])),
  );
  return shared(unionOfMups(byDomains.map(distinctOf)));
}

/** A pattern with a value that the table lacks has no rows. */
export function statesOf(
  table: CountTable,
  threshold: number,
  patterns: readonly (readonly Condition[])[],
): { coverage: number; state: PatternState }[] {
  const count = coverageCounter(table, patterns.flat().length);
  return patterns.map((conditions) => {
    const coverage = count(conditions);
    const parents = coverage < threshold ? conditions.map((_, at) => count(conditions.toSpliced(at, 1))) : [];
    return { coverage, state: stateOf(coverage, parents, threshold) };
  });
}

export interface ExplainedChanges extends Changes {
  readonly origins: Uint8Array;
  /** How many patterns have each code. */
  readonly kindTally: readonly number[];
  readonly originTally: readonly number[];
}

function tallyOf(codes: Uint8Array, names: readonly string[]): number[] {
  const tally = names.map(() => 0);
  for (const code of codes) if (code < names.length) tally[code]++;
  return tally;
}

export function compare(before: ComparedRun & Counts, after: ComparedRun & Counts): ExplainedChanges {
  const changes = changesBetween(before, after, counter(after));
  const origins = originsOf(changes, before, after, counter(before), counter(after));
  return {
    union: shared(changes.union),
    kinds: sharedCopy<Uint8Array>(Uint8Array, changes.kinds),
    origins: sharedCopy<Uint8Array>(Uint8Array, origins),
    kindTally: tallyOf(changes.kinds, CHANGE_KINDS),
    originTally: tallyOf(origins, GAP_ORIGINS),
  };
}

export function mupsAbove(counts: Counts, patterns: readonly Pattern[]): Pattern[] {
  const coverageOf = counter(counts);
  const isCovered = (pattern: Pattern): boolean => coverageOf(pattern) >= counts.threshold;
  return patterns.map((pattern) => mupAbove(pattern, isCovered));
}

/** A pattern's status is taken from the first of the reviews whose run has all of its values. */
export function selectChanges(
  { union, kinds, origins }: ExplainedChanges,
  { kind, origin, level, status }: ChangeFilter,
): Uint32Array {
  const judges = (status?.reviews ?? []).map((input) => ({
    review: reviewOf(input),
    translate: translator(union.attributes, runAttributesOf(unpackReview(input))),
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
    if (origin && !origin.includes(GAP_ORIGINS[origins[index]])) continue;
    if (!status || hasStatus(patternAt(union, index))) chosen.push(index);
  }
  return sharedCopy<Uint32Array>(Uint32Array, chosen);
}
