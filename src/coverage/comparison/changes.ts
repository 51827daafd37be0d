import { patternAt } from '../mup-list.js';
import { parentsOf } from '../pattern-state.js';
import type { Pattern } from '../pattern.js';
import { type CodedMups, type MupUnion, translator, unionOfMups } from './union.js';

/** A kind's position here is its code in packed arrays. */
export const CHANGE_KINDS = ['NEW', 'PERSISTING', 'CLOSED', 'SWALLOWED', 'DROPPED', 'THRESHOLD_FELL'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Changes {
  readonly union: MupUnion;
  readonly kinds: Uint8Array;
}

export interface ComparedRun extends CodedMups {
  readonly threshold: number;
}

const ONLY_AFTER = 1;
const ONLY_BEFORE = 2;

/** `coverageOf` counts in the later version. Only enough rows make a gap closed: leaving the list does not. */
export function changesBetween(
  before: ComparedRun,
  after: ComparedRun,
  coverageOf: (pattern: Pattern) => number,
): Changes {
  const union = unionOfMups([after, before], (run) => [ONLY_AFTER, ONLY_BEFORE][run]);
  const toAfter = translator(union.attributes, after.attributes);
  const kindAt = (index: number): ChangeKind => {
    if (union.weights[index] === ONLY_AFTER) return 'NEW';
    if (union.weights[index] !== ONLY_BEFORE) return 'PERSISTING';
    const pattern = toAfter(patternAt(union, index));
    if (!pattern) return 'DROPPED';
    const coverage = coverageOf(pattern);
    if (coverage < after.threshold) return 'SWALLOWED';
    return coverage < before.threshold ? 'THRESHOLD_FELL' : 'CLOSED';
  };
  return { union, kinds: new Uint8Array(union.weights.length).map((_, index) => CHANGE_KINDS.indexOf(kindAt(index))) };
}

/** Climbs from an uncovered pattern to a MUP that dominates it. */
export function mupAbove(pattern: Pattern, isCovered: (pattern: Pattern) => boolean): Pattern {
  const parent = parentsOf(pattern).find((candidate) => !isCovered(candidate));
  return parent ? mupAbove(parent, isCovered) : pattern;
}
