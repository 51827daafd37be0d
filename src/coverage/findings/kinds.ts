import type { CountTable } from '../count-table.js';
import { BATCH_SIZE, Counters, groupedByStart } from '../counting/counters.js';
import type { BatchCounter } from '../counting/types.js';
import { levelRange, type MupList, readPattern } from '../mup-list.js';
import { ANY, domainSizesOf, levelOf, type Pattern } from '../pattern.js';
import { patternsByLevel } from '../search/pattern-counts.js';
import { logOfBigInt } from '../statistics/logarithm.js';
import { isOpenCode } from '../statuses/types.js';
import { ancestorCount, type Ancestors, anyPairExplains, greatestLogP, leastExpected } from './pair-tests.js';
import { GAP_KINDS, type GapKind, THIN, UNEXPECTED } from './types.js';

/** The chance of any false UNEXPECTED in a run. */
const FALSE_ALARMS = 0.05;
/** The pairs of so many conditions are tried in turn. */
const ROUNDS = [2, 4, Infinity];

export interface Evidence {
  readonly kind: GapKind;
  /** The least that any pair of its conditions expects. Null below level 2. */
  readonly expected: number | null;
  /** The greatest over those pairs. Null below level 2. */
  readonly pValue: number | null;
}

const RARE_EVIDENCE: Evidence = { kind: 'RARE', expected: null, pValue: null };

const typicalLevel = (mups: MupList, indexes: Uint32Array): number =>
  levelOf(
    readPattern(
      mups,
      indexes[indexes.length >> 1],
      mups.layout.words.map(() => ANY),
    ),
  );

/** Tests patterns over a run's attributes. A gap is unexpected only if no pair of its conditions explains it. */
export class GapEvidence {
  private readonly counters: Counters;
  /** By level, ln of the greatest p-value that is unexpected. */
  private readonly logLimits: readonly number[];
  /** The attributes that the pattern in hand sets, the last first. */
  private readonly set: Int32Array;

  constructor(table: CountTable) {
    const sizes = domainSizesOf(table.attributes);
    this.counters = new Counters(table);
    this.logLimits = patternsByLevel(sizes, sizes.length).map(
      (patterns, level) => Math.log(FALSE_ALARMS) - (level - 1) * Math.LN2 - logOfBigInt(patterns),
    );
    this.set = new Int32Array(sizes.length);
  }

  of(pattern: Pattern): Evidence {
    const level = levelOf(pattern);
    if (level < 2) return RARE_EVIDENCE;
    const counter = this.counters.for(1, level);
    this.askAncestors(counter, pattern, level);
    counter.ask();
    const counts = counter.answers();
    return this.evidenceFrom({ counts, start: 0, conditions: level }, counts[counts.length - 1]);
  }

  /** Visits some of a list's MUPs in any order, each with its position in the list. */
  each(mups: MupList, indexes: Uint32Array, visit: (index: number, evidence: Evidence) => void): void {
    this.eachAncestors(mups, indexes, Infinity, (index, ancestors, level) =>
      visit(index, level < 2 ? RARE_EVIDENCE : this.evidenceFrom(ancestors, mups.coverages[index])),
    );
  }

  /** As `each`, for MUPs of level 2 or more, without the cost of their p-values. */
  eachExpected(mups: MupList, indexes: Uint32Array, visit: (index: number, expected: number) => void): void {
    this.eachAncestors(mups, indexes, Infinity, (index, ancestors) => visit(index, leastExpected(ancestors)));
  }

  /** Those of some MUPs of level 2 or more that are unexpected. A few pairs show most of the others to be thin. */
  unexpectedAmong(mups: MupList, indexes: Uint32Array): Uint32Array {
    if (indexes.length === 0) return indexes;
    const startsWithOnePair = this.counters.paysByQuestion(
      indexes.length * ancestorCount(2),
      typicalLevel(mups, indexes),
    );
    return ROUNDS.slice(startsWithOnePair ? 0 : 1).reduce((suspects, conditions) => {
      const left = new Uint32Array(suspects.length);
      let length = 0;
      this.eachAncestors(mups, suspects, conditions, (index, ancestors, level) => {
        if (!anyPairExplains(ancestors, mups.coverages[index], this.logLimits[level])) left[length++] = index;
      });
      return left.subarray(0, length);
    }, indexes);
  }

  private evidenceFrom(ancestors: Ancestors, coverage: number): Evidence {
    const logP = greatestLogP(ancestors, coverage);
    const kind = logP <= this.logLimits[ancestors.conditions] ? 'UNEXPECTED' : 'THIN';
    return { kind, expected: leastExpected(ancestors), pValue: Math.exp(logP) };
  }

  /** Asks about the last `most` conditions, in the order of `Ancestors`, and returns the pattern's level. */
  private askAncestors(counter: BatchCounter, pattern: Pattern, most: number): number {
    const { set } = this;
    let level = 0;
    for (let at = pattern.length - 1; at >= 0; at--) if (pattern[at] !== ANY) set[level++] = at;
    const conditions = Math.min(level, most);
    counter.focus(pattern);
    for (let a = 0; a < conditions; a++) counter.ask(set[a]);
    for (let a = 1; a < conditions; a++) for (let b = 0; b < a; b++) counter.ask(set[a], set[b]);
    return level;
  }

  private eachAncestors(
    mups: MupList,
    indexes: Uint32Array,
    most: number,
    visit: (index: number, ancestors: Ancestors, level: number) => void,
  ): void {
    if (indexes.length === 0) return;
    const pattern = mups.layout.words.map(() => ANY);
    const typical = typicalLevel(mups, indexes);
    const counter = this.counters.for(indexes.length * ancestorCount(Math.min(typical, most)), typical);
    const grouped = groupedByStart(mups, indexes);
    const levels = new Uint16Array(grouped.length);
    for (let next = 0, end = 0; next < grouped.length;) {
      for (let asked = 0; end < grouped.length && asked < BATCH_SIZE; end++) {
        levels[end] = this.askAncestors(counter, readPattern(mups, grouped[end], pattern), most);
        asked += ancestorCount(Math.min(levels[end], most));
      }
      const ancestors = { counts: counter.answers(), start: 0, conditions: 0 };
      for (; next < end; next++) {
        ancestors.conditions = Math.min(levels[next], most);
        visit(grouped[next], ancestors, levels[next]);
        ancestors.start += ancestorCount(ancestors.conditions);
      }
    }
  }
}

/** Each MUP's kind, as its position in `GAP_KINDS`. The table has the run's attributes. */
export function classifyMups(table: CountTable, mups: MupList): Uint8Array {
  const { start } = levelRange(mups.levelCounts, 2);
  const kinds = new Uint8Array(mups.coverages.length).fill(THIN, start);
  const tested = new Uint32Array(kinds.length - start).map((_, at) => start + at);
  for (const index of new GapEvidence(table).unexpectedAmong(mups, tested)) kinds[index] = UNEXPECTED;
  return kinds;
}

/** The MUPs of one kind. */
export interface KindCount {
  readonly kind: GapKind;
  readonly mupCount: number;
  /** Those that are neither waived nor ruled out. */
  readonly openCount: number;
}

/** Every kind is listed, even with no MUP. */
export function tallyKinds(kinds: Uint8Array, statuses: Uint8Array): KindCount[] {
  const counts = GAP_KINDS.map((kind) => ({ kind, mupCount: 0, openCount: 0 }));
  for (let index = 0; index < kinds.length; index++) {
    counts[kinds[index]].mupCount++;
    if (isOpenCode(statuses[index])) counts[kinds[index]].openCount++;
  }
  return counts;
}
