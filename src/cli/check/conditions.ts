import { badInput } from '../../coverage/errors.js';
import { countOf, formatCount, pluralOf } from '../../coverage/wording.js';
import type { Gap } from '../../library/types.js';
import { unitOf } from '../../report/content.js';
import { countMups, type Findings, firstMups, PAGE_SIZE } from '../findings.js';
import {
  asGap,
  compares,
  type Comparison,
  type ConditionFlags,
  type Offender,
  OPEN,
  type Outcome,
  scopeOf,
  type Subject,
} from './outcome.js';
import { judgeRepresentation } from './population-conditions.js';

const byUrgency = (a: Gap, b: Gap): number => a.level - b.level || a.coverage - b.coverage;

/** Refuses a gate that could only pass for lack of looking, before any work is done. */
export function requireConditions(flags: ConditionFlags & { maxLevel?: number }): void {
  const { minCoveredLevel, maxOpenMups, maxOpenShortfalls, maxShareInGaps, maxLevel } = flags;
  if ((minCoveredLevel ?? maxOpenMups ?? maxOpenShortfalls ?? maxShareInGaps) === undefined && !compares(flags)) {
    throw badInput(
      'Give at least one condition: --min-covered-level, --max-open-mups, --max-open-shortfalls, --max-share-in-gaps, --no-new-open-mups or --no-lost-coverage.',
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

const firstOpenMups = async (findings: Findings, count: number): Promise<Gap[]> =>
  (await firstMups(findings, OPEN, count)).map(asGap);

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
    message: `${countOf(actual, 'open MUP')}${scopeOf(findings.summary)}; the most allowed is ${formatCount(required)}.`,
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
    ? `${countOf(actual, 'new open MUP')}${scopeOf(findings.summary)} since ${previous.title}.`
    : `${countOf(actual, 'open MUP')}${scopeOf(findings.summary)} had enough ${pluralOf(unitOf(findings.summary))} in ${previous.title}.`;
  return { condition, passed: actual === 0, required: 0, actual, message, offenderCount: actual, offenders };
}

export async function judge(subject: Subject, flags: ConditionFlags, limit: number): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  if (flags.minCoveredLevel !== undefined) outcomes.push(await minCoveredLevel(subject, flags.minCoveredLevel, limit));
  if (flags.maxOpenMups !== undefined) outcomes.push(await maxOpenMups(subject, flags.maxOpenMups, limit));
  if (!flags.newOpenMups) outcomes.push(await compare(subject, 'no-new-open-mups', limit));
  if (!flags.lostCoverage) outcomes.push(await compare(subject, 'no-lost-coverage', limit));
  return [...outcomes, ...(await judgeRepresentation(subject.findings, flags, limit))];
}
