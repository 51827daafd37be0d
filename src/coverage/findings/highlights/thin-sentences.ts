import { type Condition, patternKey } from '../../pattern.js';
import { coverageCounter } from '../../statuses/coverage-counter.js';
import { runAttributesOf } from '../../statuses/types.js';
import { formatCount, unitsOf } from '../../wording.js';
import { groupBy } from '../boxes.js';
import { type RunGaps, runTableOf } from '../types.js';
import { consequenceOf, namesOf, rankedBy } from './gap-sentences.js';
import { countClause, interestOf, isProtected, predicateOf, qualifierOf, shown } from './phrases.js';
import type { Candidate, OpenGap } from './types.js';

const MOST_FOR_THIN = 32;
/** Each takes a count for every value of an attribute, so only the best are worded. */
const MOST_SPLITS = 10;
const LEAST_SHARE_IN_GAPS = 0.25;

type Count = (conditions: readonly Condition[]) => number;

/** A thin gap as a part of its smallest parent, which `last` narrows. */
interface Part {
  readonly gap: OpenGap;
  readonly last: Condition;
  readonly parent: readonly Condition[];
  readonly key: string;
  readonly parentRows: number;
}

/** The parts of one parent on one attribute, the best first, and all of that parent's parts. */
interface Split {
  readonly parts: readonly Part[];
  readonly all: readonly Part[];
}

function partsOf(thin: readonly OpenGap[], count: Count): Part[] {
  const known = new Map<string, number>();
  return thin.map((gap) => {
    const parents = gap.conditions.map((last) => {
      const parent = gap.conditions.filter((condition) => condition !== last);
      const key = patternKey(parent);
      if (!known.has(key)) known.set(key, count(parent));
      return { gap, last, parent, key, parentRows: known.get(key) as number };
    });
    return parents.reduce((least, other) => (other.parentRows < least.parentRows ? other : least));
  });
}

function commonTo({ parts, all }: Split): Omit<Candidate, 'text' | 'score'> {
  const [{ gap, key }] = parts;
  const others = all.filter(({ last }) => last.attribute !== parts[0].last.attribute);
  return {
    topic: 'THIN',
    patterns: [...parts, ...others].map((part) => part.gap.conditions),
    attributes: namesOf(gap.conditions),
    cause: key,
  };
}

/** Names the first part. */
function partTexts({ parts, all }: Split, { threshold, unit }: RunGaps): Pick<Candidate, 'text' | 'otherText'> {
  const [{ gap, last, parent, parentRows }] = parts;
  const { rows } = gap;
  const others = all.length - 1;
  const part = `${rows === 0 ? 'none' : `${2 * rows < parentRows ? 'only ' : ''}${formatCount(rows)}`} ${predicateOf(last, rows > 1, unit)}`;
  const start = `Of the ${unitsOf(parentRows, unit)}${qualifierOf(parent, unit)}, ${part}`;
  const rest =
    others > 0
      ? `${formatCount(others)} more of their subgroups ${others === 1 ? 'is' : 'are'} below ${formatCount(threshold)}`
      : `a group needs ${formatCount(threshold)}`;
  return {
    text: `${start}, ${consequenceOf(rows)}.`,
    // With under twice the threshold, no two parts can both have enough.
    otherText:
      parentRows < 2 * threshold
        ? `${countClause(parent, parentRows, unit)}, too few to split further: ${part.replace(/^only /, '')}.`
        : `${start}, and ${rest}.`,
  };
}

/** Counts every value, since those that are rare, unexpected or settled are not among the parts. */
function splitText({ parts: [{ last, parent, parentRows }] }: Split, gaps: RunGaps, count: Count): string {
  const { threshold, unit } = gaps;
  const { attribute } = last;
  const values = runAttributesOf(gaps.review).find(({ name }) => name === attribute)?.values ?? [];
  const short = values.filter((value) => count([...parent, { attribute, value }]) < threshold).length;
  const groups = `${short === values.length ? 'all' : `${formatCount(short)} of`} ${formatCount(values.length)} groups`;
  return `The ${unitsOf(parentRows, unit)}${qualifierOf(parent, unit)} are too few to split by ${shown(attribute)}: ${groups} are below ${formatCount(threshold)}.`;
}

/** It is news when much of a protected group lies in the gaps, and more so the larger the group. */
function splitWorth({ parts }: Split, threshold: number): number {
  const [{ parent, parentRows }] = parts;
  // A sentence names one of two groups as well as it counts them.
  if (parent.length > 1 || parts.length <= 2 || !isProtected(parent[0].attribute)) return 0;
  const share = parts.reduce((sum, { gap }) => sum + gap.rows, 0) / parentRows;
  if (share < LEAST_SHARE_IN_GAPS) return 0;
  const interest = Math.max(...parts.map(({ gap }) => gap.interest));
  return 20 * Math.sqrt(share) * Math.log1p(parentRows / threshold) * interestOf(parent[0]) ** 2 * interest;
}

/** Several ways to speak of each small group that thin gaps are parts of: a gap is put down to its smallest parent. */
export function thinCandidates(thin: readonly OpenGap[], unexpected: readonly OpenGap[], gaps: RunGaps): Candidate[] {
  const { threshold } = gaps;
  // The list is by level, and deeper gaps seldom make a sentence that can be read.
  const general = thin.filter(({ conditions }) => conditions.length <= Math.max(3, thin[0].conditions.length));
  const count = coverageCounter(runTableOf(gaps), general.length);
  // The gaps to name are the emptiest, and those that a fairness audit asks about.
  // Those on attributes that also have unexpected gaps mostly share their cause.
  const explained = new Set(unexpected.map(({ conditions }) => JSON.stringify(namesOf(conditions))));
  const worth = ({ conditions, rows, expected, interest, populationShare }: OpenGap): number =>
    (10 + 4 * Math.log(1 + expected) + 500 * (populationShare ?? 0)) *
    (1 - rows / threshold) ** 1.5 *
    interest ** 2.5 *
    (conditions.every(({ attribute }) => isProtected(attribute)) ? 2 : 1) *
    0.4 ** (conditions.length - 2) *
    (explained.has(JSON.stringify(namesOf(conditions))) ? 0.4 : 1);
  const splits = groupBy(partsOf(general, count), ({ key }) => key).flatMap((found) => {
    const all = rankedBy(found, ({ gap }) => worth(gap));
    return groupBy(all, ({ last }) => last.attribute).map((parts): Split => ({ parts, all }));
  });
  const whole = rankedBy(
    splits.map((split) => ({ split, score: splitWorth(split, threshold) })).filter(({ score }) => score > 0),
    ({ score }) => score,
  ).slice(0, MOST_SPLITS);
  return [
    ...splits.map((split) => ({
      ...commonTo(split),
      ...partTexts(split, gaps),
      score: Math.min(MOST_FOR_THIN, worth(split.parts[0].gap)),
    })),
    ...whole.map(({ split, score }) => ({
      ...commonTo(split),
      text: splitText(split, gaps, count),
      score: Math.min(MOST_FOR_THIN, score),
    })),
  ];
}
