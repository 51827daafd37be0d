import { badInput } from '../../coverage/errors.js';
import { patternKey } from '../../coverage/pattern.js';
import { isOpen, MUP_STATUSES } from '../../coverage/statuses/types.js';
import { conditionsFrom } from '../../library/patterns.js';
import type { Gap, MupFilter, Pattern } from '../../library/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import { countMups, type Findings, PAGE_SIZE } from '../findings.js';

export const OPEN: MupFilter = { status: MUP_STATUSES.filter(isOpen) };

export interface Offender extends Gap {
  /** Of a new MUP: its rows in the version that it is compared with. */
  readonly previousCoverage?: number;
}

export type NewMup = Required<Offender>;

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
  /** False under --no-new-open-mups. */
  readonly newOpenMups: boolean;
  /** False under --no-lost-coverage. */
  readonly lostCoverage: boolean;
}

export const compares = (flags: ConditionFlags): boolean => !flags.newOpenMups || !flags.lostCoverage;

type Comparison = 'no-new-open-mups' | 'no-lost-coverage';

export interface Outcome {
  /** The name of its flag. */
  readonly condition: 'min-covered-level' | 'max-open-mups' | Comparison;
  readonly passed: boolean;
  readonly required: number;
  readonly actual: number;
  readonly message: string;
  readonly offenderCount: number;
  /** The first of them. */
  readonly offenders: readonly Offender[];
}

export const keyOf = (pattern: Pattern): string => patternKey(conditionsFrom(pattern));

const byUrgency = (a: Gap, b: Gap): number => a.level - b.level || a.coverage - b.coverage;

export const asGap = ({ pattern, level, coverage, deficit }: Gap): Gap => ({ pattern, level, coverage, deficit });

/** Refuses a gate that could only pass for lack of looking, before any work is done. */
export function requireConditions(flags: ConditionFlags & { maxLevel?: number }): void {
  const { minCoveredLevel, maxOpenMups, maxLevel } = flags;
  if (minCoveredLevel === undefined && maxOpenMups === undefined && !compares(flags)) {
    throw badInput(
      'Give at least one condition: --min-covered-level, --max-open-mups, --no-new-open-mups or --no-lost-coverage.',
    );
  }
  requireDeepEnough(flags, maxLevel);
}

export function requireDeepEnough({ minCoveredLevel }: ConditionFlags, maxLevel?: number): void {
  if (minCoveredLevel !== undefined && maxLevel !== undefined && maxLevel < minCoveredLevel) {
    throw badInput(
      `A search up to level ${maxLevel} cannot tell whether level ${minCoveredLevel} is covered. Give a higher --max-level.`,
    );
  }
}

async function firstOpenMups(findings: Findings, count: number): Promise<Gap[]> {
  const gaps: Gap[] = [];
  for await (const page of findings.mupPages(OPEN, count)) gaps.push(...page.map(asGap));
  return gaps;
}

function scopeOf({ summary: { maxLevel } }: Findings): string {
  return maxLevel === null ? '' : ` up to level ${maxLevel}`;
}

async function minCoveredLevel(subject: Subject, required: number, limit: number): Promise<Outcome> {
  const { summary } = subject.findings;
  const { maxCoveredLevel: actual, attributes, levels } = summary;
  if (required > attributes.length) {
    throw badInput(
      `No level is above the number of attributes. Give a --min-covered-level of at most ${attributes.length}.`,
    );
  }
  const passed = actual >= required;
  const hidden = passed ? [] : (await subject.hiddenGaps()).filter(({ level }) => level <= required);
  const mupCount = countMups({ ...summary, levels: levels.filter(({ level }) => level <= required) }, OPEN);
  // MUPs come by level, so these are the first.
  const mups = await firstOpenMups(subject.findings, Math.min(mupCount, limit));
  return {
    condition: 'min-covered-level',
    passed,
    required,
    actual,
    message: `The maximum covered level is ${actual}; at least ${required} is required.`,
    offenderCount: mupCount + hidden.length,
    offenders: [...mups, ...hidden].sort(byUrgency).slice(0, limit),
  };
}

async function maxOpenMups({ findings }: Subject, required: number, limit: number): Promise<Outcome> {
  const actual = countMups(findings.summary, OPEN);
  const passed = actual <= required;
  return {
    condition: 'max-open-mups',
    passed,
    required,
    actual,
    message: `${countOf(actual, 'open MUP')}${scopeOf(findings)}; the most allowed is ${formatCount(required)}.`,
    offenderCount: passed ? 0 : actual,
    offenders: await firstOpenMups(findings, passed ? 0 : limit),
  };
}

/** A MUP that was covered before was no MUP then, so lost coverage is found among the new ones. */
async function compare({ findings, previous }: Subject, condition: Comparison, limit: number): Promise<Outcome> {
  if (!previous) throw badInput(`--${condition} needs something to compare the file with. Give --previous-file.`);
  const anyNew = condition === 'no-new-open-mups';
  const offenders: Offender[] = [];
  const keepFirst = (): unknown => offenders.sort(byUrgency).splice(limit);
  let actual = 0;
  for await (const mup of previous.newOpenMups()) {
    if (!anyNew && mup.previousCoverage < previous.threshold) continue;
    actual++;
    if (offenders.push(mup) > 2 * limit + PAGE_SIZE) keepFirst();
  }
  keepFirst();
  const message = anyNew
    ? `${countOf(actual, 'new open MUP')}${scopeOf(findings)} since ${previous.title}.`
    : `${countOf(actual, 'open MUP')}${scopeOf(findings)} had enough rows in ${previous.title}.`;
  return { condition, passed: actual === 0, required: 0, actual, message, offenderCount: actual, offenders };
}

export async function judge(subject: Subject, flags: ConditionFlags, limit: number): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  if (flags.minCoveredLevel !== undefined) outcomes.push(await minCoveredLevel(subject, flags.minCoveredLevel, limit));
  if (flags.maxOpenMups !== undefined) outcomes.push(await maxOpenMups(subject, flags.maxOpenMups, limit));
  if (!flags.newOpenMups) outcomes.push(await compare(subject, 'no-new-open-mups', limit));
  if (!flags.lostCoverage) outcomes.push(await compare(subject, 'no-lost-coverage', limit));
  return outcomes;
}
