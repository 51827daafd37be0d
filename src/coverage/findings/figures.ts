import { PopulationShares } from '../representation/population-shares.js';
import { GapEvidence } from './kinds.js';
import { GAP_KINDS, type RunGaps, runTableOf } from './types.js';

/** What is known of a stretch of MUPs, in the list's order from `start`. NaN stands for none. */
export interface GapFigures {
  readonly start: number;
  readonly kinds: Uint8Array;
  readonly expected: Float64Array;
  readonly pValues: Float64Array;
  readonly populationShares: Float64Array;
}

/** One call for a long list is far quicker than a call for each part, since the parts share their counts. */
export function gapFigures(
  gaps: Omit<RunGaps, 'kinds' | 'statuses'>,
  start = 0,
  end = gaps.mups.coverages.length,
): GapFigures {
  const { mups, review, population } = gaps;
  const indexes = new Uint32Array(end - start).map((_, at) => start + at);
  const kinds = new Uint8Array(indexes.length);
  const [expected, pValues, populationShares] = [0, 0, 0].map(() => new Float64Array(kinds.length).fill(NaN));
  new GapEvidence(runTableOf(gaps)).each(mups, indexes, (index, evidence) => {
    kinds[index - start] = GAP_KINDS.indexOf(evidence.kind);
    expected[index - start] = evidence.expected ?? NaN;
    pValues[index - start] = evidence.pValue ?? NaN;
  });
  if (population) {
    new PopulationShares(review, population).each(
      mups,
      indexes,
      (index, share) => (populationShares[index - start] = share ?? NaN),
    );
  }
  return { start, kinds, expected, pValues, populationShares };
}
