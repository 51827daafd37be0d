import { type Condition, patternKey } from '../../pattern.js';
import type { Representation } from '../../representation/representation.js';
import { isOpen } from '../../statuses/types.js';
import { countOf, formatExpected, formatShare, pluralOf, type Unit } from '../../wording.js';
import { byAttributes, namesOf, rankedBy } from './gap-sentences.js';
import { countClause, oneOf } from './phrases.js';
import type { Candidate, OpenGap } from './types.js';

/** The shortfalls that come before every finding from the data alone. */
const LEADING = 4;
/** A gap with less of the population than this is left to its own kind. */
const LEAST_SHARE = 0.005;

/** One for each set of attributes, or one that says there is none. `told` has a sentence already. */
export function shortfallCandidates(
  representation: Representation,
  floor: number,
  told: readonly Condition[] = [],
  unit?: Unit,
): Candidate[] {
  const shortfalls = representation.shortfalls();
  const { shortfallLevel, attributes, tables } = representation;
  if (shortfalls.length === 0 && shortfallLevel > 0 && tables.some((table) => table.attributes.length > 0)) {
    const reach = shortfallLevel < attributes.length ? ` of up to ${countOf(shortfallLevel, 'attribute')}` : '';
    const text = `No group${reach} is shown to have under ${formatShare(floor)} of the ${pluralOf(unit)} that the population would give it.`;
    return [{ topic: 'COVERED', text, patterns: [], score: 60, attributes: [] }];
  }
  return byAttributes(
    shortfalls.filter(({ status, conditions }) => isOpen(status) && patternKey(conditions) !== patternKey(told)),
  ).map((found, rank) => {
    // A group that is absent is named before one that lacks as many rows but has half of them.
    const group = rankedBy(found, ({ coverage, expected }) => (expected - coverage) ** 2 / expected);
    const [{ conditions, coverage, expected }] = group;
    return {
      topic: 'SHORTFALL',
      text: `${countClause(conditions, coverage, unit)}, where the population would give ${formatExpected(expected)}${oneOf(group.length, 'such shortfalls')}.`,
      patterns: group.map((share) => share.conditions),
      score: rank < LEADING ? 1e6 / 10 ** rank : 200 / Math.sqrt(rank),
      attributes: namesOf(conditions),
    };
  });
}

/** The gap that holds the most of the population. */
export function largestGapCandidates(open: readonly OpenGap[], unit?: Unit): Candidate[] {
  return rankedBy(open, (gap) => gap.populationShare ?? 0)
    .slice(0, 1)
    .flatMap(({ conditions, rows, populationShare }) => {
      if (populationShare === null || populationShare < LEAST_SHARE) return [];
      const text = `${countClause(conditions, rows, unit)}, though that group is ${formatShare(populationShare)} of the population.`;
      return { topic: 'SHARE_IN_GAPS', text, patterns: [conditions], score: 150, attributes: namesOf(conditions) };
    });
}
