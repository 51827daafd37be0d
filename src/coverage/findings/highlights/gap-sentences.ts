import { rowCountOf } from '../../count-table.js';
import type { Condition } from '../../pattern.js';
import { runAttributesOf } from '../../statuses/types.js';
import { marginText } from '../../thresholds.js';
import { formatCount, formatExpected, listOf, unitsOf } from '../../wording.js';
import { groupBy } from '../boxes.js';
import { isProbablyImpossible } from '../suggested-rules.js';
import type { RunGaps } from '../types.js';
import { countClause, familiarityOf, isVague, oneOf, shown, valueText } from './phrases.js';
import type { Candidate, OpenGap } from './types.js';

const MOST_NAMED_VALUES = 3;
/** Below this many expected rows, an empty group is too weak a ground to call it impossible in a highlight. */
const SURE_FROM = 100;
/** With fewer rows, a margin of error means little. */
const LEAST_ROWS_FOR_MARGIN = 5;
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
export const consequenceOf = (rows: number): string =>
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
            // Nobody wants a rate among those whose value is unknown.
            otherText: isVague(conditions[0].value) ? undefined : `${start}, ${consequenceOf(rows)}.`,
          };
    // A lone value that nearly has its rows matters less than one that is nearly absent, or than many.
    const lack = group.length > 1 ? 1 : 1 - (0.6 * rows) / gaps.threshold;
    return {
      topic: 'RARE',
      ...texts,
      patterns: group.map(({ conditions }) => conditions),
      score: (70 + 8 * Math.log(Math.min(group.length, 20))) * interest * lack,
      attributes,
      ...(group.length === 1 && { theme: 'a lone rare value' }),
    };
  });
}

const doubtOf = (rows: number): string =>
  rows === 0 ? ': it may be impossible' : rows === 1 ? ': it may be an error' : ': they may be errors';

/** One for each set of attributes. */
export function unexpectedCandidates(unexpected: readonly OpenGap[], { table, unit }: RunGaps): Candidate[] {
  const rowCount = rowCountOf(table);
  // Such a group is small in the world too, so it says nothing of how the data was gathered.
  const hasItsShare = ({ rows, populationShare }: OpenGap): boolean =>
    !!populationShare && rows >= populationShare * rowCount;
  const isImpossible = ({ conditions, rows, expected }: OpenGap): boolean =>
    expected >= SURE_FROM && isProbablyImpossible(conditions.length, rows, expected);
  // That nobody is a never-married husband is no news. Rows in such a group are, and so is a group that could exist.
  const worth = (gap: OpenGap): number =>
    (15 + 10 * Math.log(Math.max(1, gap.expected - gap.rows))) *
    gap.interest *
    (hasItsShare(gap) ? 0.5 : 1) *
    (isImpossible(gap) && gap.rows > 0 ? 1 : familiarityOf(gap.conditions)) *
    (isImpossible(gap) && gap.rows === 0 ? 0.7 : 1);
  return byAttributes(unexpected).map((found) => {
    const group = rankedBy(found, worth);
    const [lead] = group;
    const { conditions, rows, expected } = lead;
    const doubt = hasItsShare(lead) ? ', but the population has as few' : isImpossible(lead) ? doubtOf(rows) : '';
    const start = `${countClause(conditions, rows, unit)}, where ${formatExpected(expected)} would be expected`;
    const between = oneOf(group.length, `gaps in ${namesOf(conditions).map(shown).join(' by ')}`);
    const isFamiliar = familiarityOf(conditions) < 1 && !(isImpossible(lead) && rows > 0);
    return {
      topic: 'UNEXPECTED',
      text: `${start}${doubt || ((start + between).length < MOST_CHARACTERS ? between : oneOf(group.length, 'such gaps'))}.`,
      patterns: group.map((gap) => gap.conditions),
      score: worth(lead) * 0.8 ** (conditions.length - 2),
      attributes: namesOf(conditions),
      ...(isFamiliar && { theme: 'the course of a life' }),
    };
  });
}
