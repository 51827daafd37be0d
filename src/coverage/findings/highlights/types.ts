import type { Condition } from '../../pattern.js';

/** What a highlight is about. */
export type HighlightTopic =
  'SHORTFALL' | 'SHARE_IN_GAPS' | 'MATERIAL' | 'RARE' | 'UNEXPECTED' | 'DEPENDENCE' | 'THIN' | 'COVERED';

export interface Highlight {
  readonly topic: HighlightTopic;
  readonly text: string;
  /** The groups that it is about, those that it names first. At most `MOST_PATTERNS`. */
  readonly patterns: readonly (readonly Condition[])[];
}

export const MOST_PATTERNS = 50;

/** A highlight that competes for a place. */
export interface Candidate extends Highlight {
  /** Its worth if it came first. */
  readonly score: number;
  /** Another way to put it, for when the last highlight on its topic was put the first way. */
  readonly otherText?: string;
  /** It is worth less after a highlight on one of these. */
  readonly attributes: readonly string[];
  /** It is worth much less after a highlight with the same theme. */
  readonly theme?: string;
  /** Candidates with the same cause are about the same gaps, so only one of them is said. */
  readonly cause?: string;
}

export interface OpenGap {
  readonly conditions: readonly Condition[];
  readonly rows: number;
  /** 0 for a rare value. */
  readonly expected: number;
  readonly populationShare: number | null;
  /** How much a reader is likely to care about the group, around 1. */
  readonly interest: number;
}
