import { patternAt } from '../../mup-list.js';
import { conditionsOf, patternKey } from '../../pattern.js';
import type { Representation } from '../../representation/representation.js';
import { isOpenCode, runAttributesOf } from '../../statuses/types.js';
import { GapEvidence } from '../kinds.js';
import { GAP_KINDS, type GapKind, type RunGaps, runTableOf } from '../types.js';
import { interestOf } from './phrases.js';
import type { OpenGap } from './types.js';

/** Past the first level that has a kind, its gaps are looked at only while they are no more than this. */
const MOST_GAPS = 5000;
/** A group that nobody in the population belongs to is hardly worth a sentence. */
const INTEREST_IN_NOBODY = 0.2;

/** Of whole levels, so that a count of such gaps is true. */
function mostGeneral({ mups, kinds, statuses }: RunGaps, kind: number): Uint32Array {
  const indexes: number[] = [];
  let index = 0;
  for (const count of mups.levelCounts) {
    const known = indexes.length;
    for (const end = index + count; index < end; index++) {
      if (kinds[index] === kind && isOpenCode(statuses[index])) indexes.push(index);
    }
    if (indexes.length > MOST_GAPS) return Uint32Array.from(known > 0 ? indexes.slice(0, known) : indexes);
  }
  return Uint32Array.from(indexes);
}

/** The most general open MUPs of each kind, in the list's order, but for those that `told` has the keys of. */
export function openGapsOf(
  gaps: RunGaps,
  told: ReadonlySet<string>,
  representation?: Representation,
): Record<GapKind, OpenGap[]> {
  const { mups } = gaps;
  const attributes = runAttributesOf(gaps.review);
  const evidence = new GapEvidence(runTableOf(gaps));
  const interests = attributes.map((): number[] => []);
  const [RARE, UNEXPECTED, THIN] = GAP_KINDS.map((kind, code) => {
    const indexes = mostGeneral(gaps, code);
    const expected = new Map<number, number>();
    const shares = new Map<number, number | null>();
    if (kind !== 'RARE') evidence.eachExpected(mups, indexes, (index, rows) => expected.set(index, rows));
    representation?.each(mups, indexes, (index, share) => shares.set(index, share));
    return [...indexes].flatMap((index): OpenGap | [] => {
      const pattern = patternAt(mups, index);
      const conditions = conditionsOf(pattern, attributes);
      if (told.size > 0 && told.has(patternKey(conditions))) return [];
      const populationShare = shares.get(index) ?? null;
      const product = pattern.reduce((all, value, at) => {
        if (value < 0) return all;
        return (
          all *
          (interests[at][value] ??= interestOf({ attribute: attributes[at].name, value: attributes[at].values[value] }))
        );
      }, 1);
      const interest = product ** (1 / conditions.length) * (populationShare === 0 ? INTEREST_IN_NOBODY : 1);
      return { conditions, rows: mups.coverages[index], expected: expected.get(index) ?? 0, populationShare, interest };
    });
  });
  return { RARE, UNEXPECTED, THIN };
}
