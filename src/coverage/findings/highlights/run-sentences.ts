import { projectTable, rowCountOf, valueRowCounts } from '../../count-table.js';
import { levelRange, patternAt } from '../../mup-list.js';
import { ANY } from '../../pattern.js';
import type { Representation } from '../../representation/representation.js';
import { reviewOf } from '../../statuses/review.js';
import { materialGaps } from '../../statuses/max-covered-level.js';
import { MUP_STATUSES } from '../../statuses/types.js';
import { countOf, formatCount, formatExpected, listOf, unitsOf } from '../../wording.js';
import { attributesSetBy } from '../boxes.js';
import { dependenciesOf } from '../dependencies.js';
import { type RunGaps, runTableOf } from '../types.js';
import { namesOf, rankedBy } from './gap-sentences.js';
import { countClause, interestInName, oneOf, shown, thingOf } from './phrases.js';
import type { Candidate, OpenGap } from './types.js';

export const tooFewText = ({ table, threshold, unit }: RunGaps): string =>
  `The data has ${unitsOf(rowCountOf(table), unit)} in all, and a group needs ${formatCount(threshold)}.`;

/** One for all the gaps that someone judged to matter, MUPs or not. */
export function materialCandidates(gaps: RunGaps, representation?: Representation): Candidate[] {
  const { table, threshold, maxLevel, unit } = gaps;
  const review = representation?.reviewInput ?? gaps.review;
  const material = materialGaps(review, table, threshold, maxLevel).filter(({ conditions }) => conditions.length > 0);
  return material.slice(0, 1).map(({ conditions, coverage }) => {
    const share = representation?.shareOf(conditions);
    const against = share?.underRepresented
      ? `, where the population would give ${formatExpected(share.expected)}:`
      : ',';
    return {
      topic: 'MATERIAL',
      text: `${countClause(conditions, coverage, unit)}${against} a gap that was judged material${oneOf(material.length, 'such gaps')}.`,
      patterns: material.map((gap) => gap.conditions),
      score: 1e7,
      attributes: namesOf(conditions),
    };
  });
}

/** One for each attribute that could be dropped and is in an open gap. Its first attribute is that one. */
export function dependenceCandidates(gaps: RunGaps, open: readonly OpenGap[]): Candidate[] {
  return dependenciesOf(gaps).flatMap(({ attribute, determinedBy, mupsRemoved, text }, rank) => {
    const removed = open
      .map(({ conditions }) => conditions)
      .filter((conditions) => namesOf(conditions).includes(attribute));
    const onBoth = removed.filter((conditions) => namesOf(conditions).includes(determinedBy));
    if (removed.length === 0) return [];
    const score = (100 + (50 * mupsRemoved) / gaps.kinds.length) * 0.6 ** rank;
    return {
      topic: 'DEPENDENCE',
      text,
      patterns: onBoth.length > 0 ? onBoth : removed,
      score,
      attributes: [attribute, determinedBy],
    };
  });
}

function smallestValueCandidate(gaps: RunGaps, level: number): Candidate {
  const { threshold, unit } = gaps;
  const table = runTableOf(gaps);
  const review = reviewOf(gaps.review);
  const any = table.attributes.map(() => ANY);
  const values = table.attributes.flatMap(({ name, values }, at) =>
    valueRowCounts(table, at).flatMap((rows, code) =>
      review.judge(any.with(at, code)).status === 'INFEASIBLE'
        ? []
        : { condition: { attribute: name, value: values[code] }, rows },
    ),
  );
  const { condition, rows } = values.reduce((least, other) => (other.rows < least.rows ? other : least));
  const groups = level === table.attributes.length ? 'group' : `group of up to ${level} attributes`;
  const text =
    level === 1
      ? `No value is rare: the least common, ${thingOf(condition)}, has ${unitsOf(rows, unit)}.`
      : `Every ${groups} has at least ${unitsOf(threshold, unit)}, and the least common value, ${thingOf(condition)}, has ${formatCount(rows)}.`;
  return { topic: 'COVERED', text, patterns: [[condition]], score: 0, attributes: [] };
}

/** The two attributes of most interest that can be crossed with no gap, so that their groups can all be compared. */
function fullPairCandidates(gaps: RunGaps): Candidate[] {
  const { mups, maxLevel = Infinity, threshold, unit } = gaps;
  if (maxLevel < 2) return [];
  const table = runTableOf(gaps);
  const withGaps = new Set<string>();
  const { start, end } = levelRange(mups.levelCounts, 2);
  for (let index = start; index < end; index++) withGaps.add(attributesSetBy(patternAt(mups, index)).join());
  const columns = table.attributes
    .map(({ name, values }, at) => {
      const common = valueRowCounts(table, at).filter((rows) => rows >= threshold).length;
      return { at, name, common, hasRare: common < values.length, interest: interestInName(name) };
    })
    .filter(({ common }) => common > 1);
  const pairs = columns.flatMap((a) =>
    columns.flatMap((b) => (a.at < b.at && !withGaps.has(`${a.at},${b.at}`) ? { a, b } : [])),
  );
  return rankedBy(pairs, ({ a, b }) => a.interest * b.interest)
    .slice(0, 1)
    .map(({ a, b }) => {
      const least = projectTable(table, [a.at, b.at]).counts.reduce(
        (fewest, rows) => (rows >= threshold ? Math.min(fewest, rows) : fewest),
        Infinity,
      );
      const groups = `${formatCount(a.common * b.common)} groups of ${shown(a.name)} by ${shown(b.name)}`;
      const text = `${a.hasRare || b.hasRare ? 'Rare values aside, all' : 'All'} ${groups} have at least ${unitsOf(threshold, unit)}: the smallest has ${formatCount(least)}.`;
      return { topic: 'COVERED', text, patterns: [], score: 3 * a.interest * b.interest, attributes: [] };
    });
}

/** What is in order: the levels that have no gap at all, and the gaps that have been dealt with. */
export function coveredCandidates(gaps: RunGaps, isAnyOpen: boolean): Candidate[] {
  const { mups, statuses, review, maxLevel = Infinity, table, threshold, unit } = gaps;
  const lowest = mups.levelCounts.findIndex((count) => count > 0);
  const level = lowest < 0 ? Math.min(maxLevel, review.runAttributes.length) : lowest - 1;
  const candidates = level > 0 ? [smallestValueCandidate(gaps, level)] : [];
  if (isAnyOpen && lowest > 0 && level < 2) candidates.push(...fullPairCandidates(gaps));
  if (isAnyOpen || (lowest < 0 && level > 0)) return candidates;
  const settled = Object.entries({ INFEASIBLE: 'ruled out', IMMATERIAL: 'waived' }).flatMap(([status, words]) => {
    const count = statuses.reduce((sum, code) => sum + Number(MUP_STATUSES[code] === status), 0);
    return count > 0 ? `${countOf(count, 'gap')} ${count === 1 ? 'is' : 'are'} ${words}` : [];
  });
  const text =
    lowest < 0
      ? `The data has ${unitsOf(rowCountOf(table), unit)} in all, against a threshold of ${formatCount(threshold)}. No smaller group was looked at.`
      : `${listOf(settled)}, and none is left open.`;
  return [{ topic: 'COVERED', text, patterns: [], score: 100, attributes: [] }, ...candidates];
}
