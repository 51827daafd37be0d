// What `check` looks at, what it is asked, and what it answers.
import { patternKey } from '../../coverage/pattern.js';
import { isOpen, MUP_STATUSES } from '../../coverage/statuses/types.js';
import { conditionsFrom } from '../../library/patterns.js';
import type { AnalysisSummary, Gap, MupFilter, Pattern } from '../../library/types.js';
import type { Findings } from '../findings.js';

export const OPEN: MupFilter = { status: MUP_STATUSES.filter(isOpen) };

export interface Offender extends Gap {
  /** Of a new MUP: its rows in the version that it is compared with. */
  readonly previousCoverage?: number;
  /** Of a shortfall: the rows that the population would give. Its deficit is what it lacks of those. */
  readonly expected?: number;
}

export type NewMup = Gap & { readonly previousCoverage: number };

export interface Previous {
  readonly title: string;
  readonly threshold: number;
  /** The open MUPs that were no MUPs in it. */
  newOpenMups(): Iterable<NewMup> | AsyncIterable<NewMup>;
}

/** What is checked: a file or a dataset's version. */
export interface Subject {
  readonly findings: Findings;
  /** The gaps that a MATERIAL decision keeps open although they are no MUPs. */
  hiddenGaps(): Promise<Gap[]>;
  /** The number of the dataset's standard, where that gave the settings. */
  readonly standard?: number;
  /** There, if a previous version was asked for. */
  readonly previous?: Previous;
}

export interface ConditionFlags {
  readonly minCoveredLevel?: number;
  readonly maxOpenMups?: number;
  readonly maxOpenShortfalls?: number;
  readonly maxShareInGaps?: number;
  /** False under --no-new-open-mups. */
  readonly newOpenMups: boolean;
  /** False under --no-lost-coverage. */
  readonly lostCoverage: boolean;
}

export const compares = (flags: ConditionFlags): boolean => !flags.newOpenMups || !flags.lostCoverage;

export type Comparison = 'no-new-open-mups' | 'no-lost-coverage';

export interface Outcome {
  /** The name of its flag. */
  readonly condition: 'min-covered-level' | 'max-open-mups' | 'max-open-shortfalls' | 'max-share-in-gaps' | Comparison;
  readonly passed: boolean;
  readonly required: number;
  readonly actual: number;
  readonly message: string;
  readonly offenderCount: number;
  /** The first of them. */
  readonly offenders: readonly Offender[];
}

export const scopeOf = ({ maxLevel }: AnalysisSummary): string => (maxLevel === null ? '' : ` up to level ${maxLevel}`);

export const keyOf = (pattern: Pattern): string => patternKey(conditionsFrom(pattern));

export const asGap = ({ pattern, level, coverage, deficit }: Gap): Gap => ({ pattern, level, coverage, deficit });
