import type { Progress } from '../coverage/comparison/progress.js';
import type { Dependency } from '../coverage/findings/dependencies.js';
import type { HighlightTopic } from '../coverage/findings/highlights/types.js';
import type { KindCount } from '../coverage/findings/kinds.js';
import type { LongSearch } from '../coverage/findings/search-forecast.js';
import type { SuggestedRule as CodedSuggestion } from '../coverage/findings/suggested-rules.js';
import type { ThresholdPoint } from '../coverage/findings/threshold-sweep.js';
import type { GapKind } from '../coverage/findings/types.js';
import type { MupStatus, Rule } from '../coverage/statuses/types.js';
import type { Algorithm } from '../coverage/search/types.js';
import type { CountUnit, DetectedForm, ImportLimits, ImportOptions, LineAccount } from '../ingest/types.js';
import type { Population, Representation } from './population-types.js';

export type { Dependency, GapKind, HighlightTopic, KindCount, LongSearch, Progress, ThresholdPoint };

/** A group of rows, as the value of each attribute that is set. `{}` is all rows. */
export type Pattern = Readonly<Record<string, string>>;

/** Called now and then with the share done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export interface CountOptions extends ImportOptions {
  /** An earlier state of the same data. Its attributes and values are inherited, so a lost value shows as a gap. */
  readonly previous?: Counts;
  readonly limits?: Partial<ImportLimits>;
  readonly onProgress?: OnProgress;
}

export interface CountedAttribute {
  readonly name: string;
  readonly values: readonly { readonly value: string; readonly rowCount: number }[];
}

/** A table as the counts of its distinct combinations. */
export interface Counts {
  readonly rowCount: number;
  /** What `rowCount` and every other count are of. */
  readonly unit: CountUnit;
  /** The hash that a server gives the same table. */
  readonly contentHash: string;
  readonly attributes: readonly CountedAttribute[];
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
  /**
   * The number of rows that match.
   *
   * @example
   * counts.coverage({ sex: 'Female', race: 'Hispanic' }); // 100
   */
  coverage(pattern: Pattern): number;
}

export const VERDICTS = ['MATERIAL', 'IMMATERIAL', 'UNDECIDED'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Decision {
  readonly pattern: Pattern;
  readonly verdict: Verdict;
  readonly rationale: string;
}

export interface SearchSettings {
  /** The attributes to search. By default all that were counted. */
  readonly attributes?: readonly string[];
  /** A pattern with fewer rows than this is uncovered. By default 30. */
  readonly threshold?: number;
  /** A share of the rows, in place of `threshold`. */
  readonly thresholdRate?: number;
  /** In place of `threshold`, the rows that give any rate in a group within this: 0.1, or ±10 points, takes 97. */
  readonly marginOfError?: number;
  /** In place of `threshold`, the rows that show at least once what happens at this rate: 0.01 takes 299. */
  readonly rareEventRate?: number;
  /** Finds only the MUPs up to this level. */
  readonly maxLevel?: number;
  readonly algorithm?: Algorithm;
}

export interface FindMupsOptions extends SearchSettings {
  readonly rules?: readonly Rule[];
  /** At most one for each pattern. */
  readonly decisions?: readonly Decision[];
  /** What `readPopulation` resolved to. */
  readonly population?: Population;
  /** Past this many MUPs the search fails with LIMIT_EXCEEDED rather than give part of the list. */
  readonly maxMups?: number;
  readonly onProgress?: OnProgress;
  /** Called before a search that is likely to take more than a few seconds. Throw from it to stop the search. */
  readonly onLongSearch?: (forecast: LongSearch) => void;
}

/** A pattern with fewer rows than the threshold. */
export interface Gap {
  readonly pattern: Pattern;
  readonly level: number;
  readonly coverage: number;
  /** Rows short of the threshold. */
  readonly deficit: number;
}

export interface Mup extends Gap {
  /** How many full combinations it stands for, in decimal, since it can pass 2^53. */
  readonly valueCount: string;
  readonly status: MupStatus;
  /** The numbers, from 1, of the rules that together make it infeasible. */
  readonly rules: readonly number[];
  /** Of the decision that sets its status. */
  readonly rationale: string | null;
  readonly kind: GapKind;
  /** The rows that the sizes of its parts would give. Null for a rare value. */
  readonly expected: number | null;
  /** The chance of so few rows if its parts were independent. Null for a rare value. */
  readonly pValue: number | null;
  /** The share of the population that belongs to it. Null where that is not known. */
  readonly populationShare: number | null;
}

export const MUP_ORDERS = ['LEVEL', 'PRIORITY', 'DEFICIT', 'VALUE_COUNT'] as const;
export type MupOrder = (typeof MUP_ORDERS)[number];

export interface MupFilter {
  readonly level?: number;
  readonly status?: readonly MupStatus[];
  readonly kind?: readonly GapKind[];
  /** By default LEVEL: by level, then coverage, then pattern. PRIORITY puts first those to look at first. */
  readonly orderBy?: MupOrder;
}

export type StatusCounts = Readonly<Record<MupStatus, number>>;

export interface LevelCount {
  readonly level: number;
  readonly mupCount: number;
  readonly statuses: StatusCounts;
}

export interface AnalysisSummary {
  readonly rowCount: number;
  readonly contentHash: string;
  readonly attributes: readonly string[];
  readonly threshold: number;
  readonly thresholdRate: number | null;
  readonly maxLevel: number | null;
  readonly algorithm: Algorithm;
  readonly mupCount: number;
  /** Only the levels that have a MUP. */
  readonly levels: readonly LevelCount[];
  readonly statuses: StatusCounts;
  /** The share of the patterns, up to `maxLevel`, that are uncovered. */
  readonly coverageGap: number;
  /** The largest level up to which no pattern is open, or -1. */
  readonly maxCoveredLevel: number;
}

export interface CheckedRule extends Rule {
  /** Counts from 1. */
  readonly number: number;
  /** Rows that the rule calls impossible. */
  readonly violatingRows: number;
}

/** One finding, in a sentence that names groups and numbers. */
export interface Highlight {
  readonly topic: HighlightTopic;
  readonly text: string;
  /** The groups that it is about, those that it names first. At most 50. */
  readonly patterns: readonly Pattern[];
}

/** A rule for some open gaps that are probably impossible. To accept it, add it to the `rules` of `findMups`. */
export interface SuggestedRule extends Omit<CodedSuggestion, 'violations'> {
  /** The full combinations of the rows that contradict it, most rows first. At most 1,000. */
  readonly violations: readonly { readonly pattern: Pattern; readonly rows: number }[];
}

/** What matters among the MUPs. Each is worked out when it is called. */
export interface Findings {
  /**
   * How many MUPs there are of each kind.
   *
   * @example
   * analysis.kinds(); // [{ kind: 'RARE', mupCount: 19, openCount: 19 }, { kind: 'UNEXPECTED', … }, { kind: 'THIN', … }]
   */
  kinds(): KindCount[];
  /**
   * The result in a line: the share of the population that is in a gap, or else the open gaps by kind.
   *
   * @example
   * analysis.headline(); // '3 unexpected gaps stand out among the groups below 10 rows. 62 more gaps are thin.'
   */
  headline(): string;
  /**
   * The findings to read first, by default five. Gaps with one cause make one sentence.
   *
   * @example
   * analysis.highlights(1)[0].text; // 'Only 1 person aged under 21 is Married, where 24 would be expected.'
   */
  highlights(first?: number): Highlight[];
  /**
   * The attributes that nearly follow from another, with the MUPs that dropping each would remove.
   *
   * @example
   * analysis.dependencies(); // [{ attribute: 'state', determinedBy: 'city', mupsRemoved: 412, text: '…' }]
   */
  dependencies(): Dependency[];
  /**
   * Rules for the open gaps that are probably impossible, with the rows that contradict each.
   *
   * @example
   * const [rule] = analysis.suggestedRules(); // { text: 'relationship is Husband and sex is Female', violatingRows: 1, … }
   * await findMups(counts, { rules: [rule] });
   */
  suggestedRules(): SuggestedRule[];
  /**
   * How many gaps there are at some thresholds, by default this one and three usual ones. It searches for each.
   *
   * @example
   * analysis.gapsAtThresholds([97]); // [{ threshold: 97, marginOfError: 0.0995, mupCount: 58, openCount: 58, kinds: […] }]
   */
  gapsAtThresholds(thresholds?: readonly number[]): ThresholdPoint[];
  /**
   * How many of the groups up to a level, by default 2, have enough rows. Adding rows cannot worsen it.
   *
   * @example
   * analysis.progress(); // { level: 2, groupCount: 95, openCount: 8, coveredShare: 0.916, rowsShort: 131 }
   */
  progress(level?: number): Progress;
}

export interface Analysis extends AnalysisSummary, Findings {
  readonly rules: readonly CheckedRule[];
  /**
   * The MUPs, made as they are asked for, so that millions take little memory.
   *
   * @example
   * const [first] = analysis.mups({ kind: ['UNEXPECTED'], orderBy: 'PRIORITY' });
   */
  mups(filter?: MupFilter): IterableIterator<Mup>;
  /**
   * The gaps with a MATERIAL decision of their own, which stay open even where they are no MUP.
   *
   * @example
   * analysis.materialGaps(); // [{ pattern: { race: 'Hispanic', status: 'Widowed' }, level: 2, coverage: 2, deficit: 8 }]
   */
  materialGaps(): Gap[];
  /** Null without a population. */
  readonly representation: Representation | null;
}
