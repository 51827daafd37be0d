import { coverageCounter } from '../../statuses/coverage-counter.js';
import { type Condition, patternKey } from '../../pattern.js';
import { runAttributesOf } from '../../statuses/types.js';
import { marginText } from '../../thresholds.js';
import { formatCount, formatExpected, listOf, unitsOf } from '../../wording.js';
import { groupBy } from '../boxes.js';
import { isProbablyImpossible } from '../suggested-rules.js';
import { type RunGaps, runTableOf } from '../types.js';
import { countClause, oneOf, predicateOf, qualifierOf, shown, valueText } from './phrases.js';
import type { Candidate, OpenGap } from './types.js';

const MOST_NAMED_VALUES = 3;
/** Below this many expected rows, an empty group is too weak a ground to call it impossible in a highlight. */
const SURE_FROM = 100;
/** With fewer rows, a margin of error means little. */
const LEAST_ROWS_FOR_MARGIN = 5;
const MOST_FOR_THIN = 32;
/** About three lines on a phone. */
const MOST_CHARACTERS = 135;

export const namesOf = (conditions: readonly Condition[]): string[] => conditions.map(({ attribute }) => attribute);

/** Those on the same attributes together. */
export const byAttributes = <Item extends { readonly conditions: readonly Condition[] }>(
  items: readonly Item[],
): Item[][] => groupBy(items, ({ conditions }) => JSON.stringify(namesOf(conditions)));

/** The greatest first. Ties keep their order. */
export const rankedBy = <Item>(items: readonly Item[], worth: (item: Item) => number): Item[] =>
  items.toSorted((a, b) => worth(b) - worth(a));

/** What follows from so few rows, as the end of a sentence. */
const consequenceOf = (rows: number): string =>
  rows >= LEAST_ROWS_FOR_MARGIN
    ? `so a rate among those is known only to ${marginText(rows)}`
    : `so the data says ${rows > 0 ? 'next to ' : ''}nothing about that group`;

function rareValuesText(group: readonly OpenGap[], valueCount: number, { threshold, unit }: RunGaps): string {
  const [{ conditions }] = group;
  const isWhole = group.length <= MOST_NAMED_VALUES;
  const named = group
    .slice(0, isWhole ? group.length : 2)
    .map((gap) => `${valueText(gap.conditions[0].value)} (${gap.rows === 0 ? 'none' : formatCount(gap.rows)})`);
  const values = `${formatCount(group.length)} of the ${formatCount(valueCount)} values of ${shown(conditions[0].attribute)}`;
  return `${values} have fewer than ${unitsOf(threshold, unit)}${isWhole ? ':' : ', such as'} ${listOf(named)}.`;
}

/** One for each attribute. */
export function rareCandidates(rare: readonly OpenGap[], gaps: RunGaps): Candidate[] {
  const sizes = new Map(runAttributesOf(gaps.review).map(({ name, values }) => [name, values.length]));
  return byAttributes(rare).map((found) => {
    const group = rankedBy(
      rankedBy(found, (gap) => gap.interest),
      (gap) => gap.populationShare ?? 0,
    );
    const [{ conditions, rows, interest }] = group;
    const attributes = namesOf(conditions);
    const start = countClause(conditions, rows, gaps.unit);
    const texts =
      group.length > 1
        ? { text: rareValuesText(group, sizes.get(attributes[0]) as number, gaps) }
        : {
            text: `${start}, and a group needs ${formatCount(gaps.threshold)}.`,
            otherText: `${start}, ${consequenceOf(rows)}.`,
          };
    // A lone value that nearly has its rows matters less than one that is nearly absent, or than many.
    const lack = group.length > 1 ? 1 : 1 - (0.3 * rows) / gaps.threshold;
    return {
      topic: 'RARE',
      ...texts,
      patterns: group.map(({ conditions }) => conditions),
      score: (70 + 8 * Math.log(Math.min(group.length, 20))) * interest * lack,
      attributes,
    };
  });
}

/** One for each set of attributes. */
export function unexpectedCandidates(unexpected: readonly OpenGap[], { unit }: RunGaps): Candidate[] {
  const isImpossible = ({ conditions, rows, expected }: OpenGap): boolean =>
    expected >= SURE_FROM && isProbablyImpossible(conditions.length, rows, expected);
  // That nobody is a never-married husband is no news. Rows in such a group are, and so is a group that could exist.
  const worth = (gap: OpenGap): number =>
    (15 + 10 * Math.log(Math.max(1, gap.expected - gap.rows))) *
    gap.interest *
    (isImpossible(gap) && gap.rows === 0 ? 0.7 : 1);
  return byAttributes(unexpected).map((found) => {
    const group = rankedBy(found, worth);
    const [lead] = group;
    const { conditions, rows, expected } = lead;
    const doubt = !isImpossible(lead)
      ? ''
      : rows === 0
        ? ': it may be impossible'
        : rows === 1
          ? ': it may be an error'
          : ': they may be errors';
    const start = `${countClause(conditions, rows, unit)}, where ${formatExpected(expected)} would be expected`;
    const between = oneOf(group.length, `gaps in ${namesOf(conditions).map(shown).join(' by ')}`);
    return {
      topic: 'UNEXPECTED',
      text: `${start}${doubt || ((start + between).length < MOST_CHARACTERS ? between : oneOf(group.length, 'such gaps'))}.`,
      patterns: group.map((gap) => gap.conditions),
      score: worth(lead) * 0.8 ** (conditions.length - 2),
      attributes: namesOf(conditions),
    };
  });
}

/** One for each small group that thin gaps are parts of: a gap is put down to its smallest parent. */
export function thinCandidates(thin: readonly OpenGap[], unexpected: readonly OpenGap[], gaps: RunGaps): Candidate[] {
  const { threshold, unit } = gaps;
  // The list is by level, and deeper gaps seldom make a sentence that can be read.
  const general = thin.filter(({ conditions }) => conditions.length <= Math.max(3, thin[0].conditions.length));
  const count = coverageCounter(runTableOf(gaps), general.length);
  const known = new Map<string, number>();
  const parts = general.map((gap) => {
    const parents = gap.conditions.map((last) => {
      const parent = gap.conditions.filter((condition) => condition !== last);
      const key = patternKey(parent);
      if (!known.has(key)) known.set(key, count(parent));
      return { gap, last, parent, key, parentRows: known.get(key) as number };
    });
    return parents.reduce((least, other) => (other.parentRows < least.parentRows ? other : least));
  });
  // The gaps to name are the emptiest. Those on attributes that also have unexpected gaps mostly share their cause.
  const explained = new Set(unexpected.map(({ conditions }) => JSON.stringify(namesOf(conditions))));
  const worth = ({ conditions, rows, expected, interest, populationShare }: OpenGap): number =>
    (10 + 4 * Math.log(1 + expected) + 500 * (populationShare ?? 0)) *
    (1 - rows / threshold) ** 1.5 *
    interest ** 2.5 *
    0.4 ** (conditions.length - 2) *
    (explained.has(JSON.stringify(namesOf(conditions))) ? 0.4 : 1);
  return groupBy(parts, ({ key }) => key).map((found) => {
    const group = rankedBy(found, ({ gap }) => worth(gap));
    const [{ gap, last, parent, parentRows }] = group;
    const { rows, conditions } = gap;
    const others = group.length - 1;
    const part = `${rows === 0 ? 'none' : `${2 * rows < parentRows ? 'only ' : ''}${formatCount(rows)}`} ${predicateOf(last, rows > 1, unit)}`;
    const start = `Of the ${unitsOf(parentRows, unit)}${qualifierOf(parent, unit)}, ${part}`;
    const rest =
      others > 0
        ? `${formatCount(others)} more of their subgroups ${others === 1 ? 'is' : 'are'} below ${formatCount(threshold)}`
        : `a group needs ${formatCount(threshold)}`;
    return {
      topic: 'THIN',
      text: `${start}, ${consequenceOf(rows)}.`,
      // With under twice the threshold, no two parts can both have enough.
      otherText:
        parentRows < 2 * threshold
          ? `${countClause(parent, parentRows, unit)}, too few to split further: ${part.replace(/^only /, '')}.`
          : `${start}, and ${rest}.`,
      patterns: group.map((one) => one.gap.conditions),
      score: Math.min(MOST_FOR_THIN, worth(gap)),
      attributes: namesOf(conditions),
    };
  });
}
