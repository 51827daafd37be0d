import { sharedCopy } from '../../compute/shared-array.js';
import type { CountTable } from '../../coverage/count-table.js';
import type { MupList } from '../../coverage/mup-list.js';
import { type MupOrder, orderMups, selectMups } from '../../coverage/mup-selection.js';
import { conditionsOf, type Pattern } from '../../coverage/pattern.js';
import { type StatusTally, tallyStatuses } from '../../coverage/status-tally.js';
import { materialGaps, maxCoveredLevel } from '../../coverage/statuses/max-covered-level.js';
import { Review } from '../../coverage/statuses/review.js';
import { type Judgement, type ReviewInput, runAttributesOf } from '../../coverage/statuses/types.js';
import { type PackedReview, reviewOf, unpackReview } from './packed-review.js';
import { statusCodesOf } from './status-memo.js';
import { type ReviewChange, updateStatuses } from './status-update.js';

/** For more patterns than this, picking out their decisions saves little. */
const FEW_PATTERNS = 64;

export interface Statuses {
  readonly codes: Uint8Array;
  readonly tally: StatusTally;
}

export function judge(packed: PackedReview, patterns: readonly Pattern[]): Judgement[] {
  const review = reviewOf(packed);
  return patterns.map((pattern) => review.judge(pattern));
}

export function rulesAgainst(packed: PackedReview, patterns: readonly Pattern[]): number[][] {
  const review = reviewOf(packed);
  return patterns.map((pattern) => review.rulesAgainst(pattern));
}

function tallied(mups: MupList, codes: Uint8Array): Statuses {
  return { codes: sharedCopy<Uint8Array>(Uint8Array, codes), tally: tallyStatuses(mups.levelCounts, codes) };
}

export const statusesOf = (packed: PackedReview, mups: MupList): Statuses =>
  tallied(mups, statusCodesOf(reviewOf(packed), mups));

export const statusesUnder = (input: ReviewInput, mups: MupList): Statuses =>
  tallied(mups, new Review(input).statusesOf(mups));

/** A review that is right for these feasible patterns alone, and quick to build. */
function reviewOfJust(input: ReviewInput, patterns: readonly Pattern[]): Review {
  const attributes = runAttributesOf(input);
  const named = new Map(attributes.map(({ name }) => [name, new Set<string>()]));
  for (const pattern of patterns) {
    for (const { attribute, value } of conditionsOf(pattern, attributes)) named.get(attribute)?.add(value);
  }
  const decisions = input.decisions.filter(({ conditions }) =>
    conditions.every(({ attribute, value }) => named.get(attribute)?.has(value)),
  );
  return new Review({ ...input, rules: [], decisions });
}

/** Null where the changes leave every status as it was. */
export function statusesAfter(
  packed: PackedReview,
  mups: MupList,
  earlier: Uint8Array,
  changes: readonly ReviewChange[],
): Statuses | null {
  const codes = earlier.slice();
  const input = unpackReview(packed);
  updateStatuses(codes, mups, runAttributesOf(input), changes, (patterns) => {
    const review = patterns.length > FEW_PATTERNS ? reviewOf(packed) : reviewOfJust(input, patterns);
    return patterns.map((pattern) => review.judge(pattern).status);
  });
  return Buffer.compare(codes, earlier) === 0 ? null : tallied(mups, codes);
}

/** A run's maximum covered level, with what saves counting the same material patterns again. */
export interface CoveredLevel {
  readonly level: number;
  /** Every material decision up to this number and level was looked at. */
  readonly checked: { readonly decisionNumber: number; readonly level: number };
  /** Those of them that are gaps. */
  readonly gapIds: readonly string[];
}

export function coveredLevelOf(
  packed: PackedReview,
  run: { table: CountTable; threshold: number; maxLevel?: number; lowestOpenMupLevel?: number },
  decisionNumber: number,
  earlier?: CoveredLevel,
): CoveredLevel {
  const ceiling = maxCoveredLevel({ ...run, review: { ...packed, rules: [], decisions: [] } });
  const input = unpackReview(packed, ceiling);
  const known = new Set(earlier?.gapIds);
  const checked = earlier?.checked ?? { decisionNumber: 0, level: -1 };
  const unchecked = input.decisions.filter(
    ({ number, conditions }) => number > checked.decisionNumber || conditions.length > checked.level,
  );
  for (const gap of materialGaps({ ...input, decisions: unchecked }, run.table, run.threshold))
    known.add(gap.decisionId);
  const gaps = known.size === 0 ? [] : input.decisions.filter(({ id }) => known.has(id));
  return {
    level: gaps.reduce((level, { conditions }) => Math.min(level, conditions.length - 1), ceiling),
    checked: { decisionNumber, level: ceiling },
    gapIds: gaps.map(({ id }) => id),
  };
}

export function order(mups: MupList, domainSizes: readonly number[], by: Exclude<MupOrder, 'LEVEL'>): Uint32Array {
  return sharedCopy<Uint32Array>(Uint32Array, orderMups(mups, domainSizes, by));
}

export function select(...args: Parameters<typeof selectMups>): Uint32Array {
  return sharedCopy<Uint32Array>(Uint32Array, selectMups(...args));
}
