import type { MupList } from '../mup-list.js';

export const ALGORITHMS = ['AUTO', 'PATTERN_BREAKER', 'PATTERN_COMBINER', 'DEEP_DIVER'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export interface SearchOptions {
  /** A pattern with fewer rows than this is uncovered. */
  readonly threshold: number;
  /** Finds only the MUPs up to this level. */
  readonly maxLevel?: number;
  readonly algorithm?: Algorithm;
  /** Past this many MUPs the search fails with LIMIT_EXCEEDED rather than give part of the list. */
  readonly maxMups?: number;
  /** The memory that the search may plan on. */
  readonly maxBytes?: number;
  /** Called now and then with the share done, which never falls. */
  readonly onProgress?: (share: number) => void;
}

export interface SearchResult {
  readonly mups: MupList;
  /** Uncovered patterns ÷ all patterns, up to the level cap. */
  readonly coverageGap: number;
}
