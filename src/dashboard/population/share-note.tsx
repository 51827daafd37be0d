import type { ReactNode } from 'react';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ShareFactsFragment } from '../generated/graphql.js';
import type { Wording } from '../ui/badge.js';
import { about, count, percent } from '../ui/format.js';

graphql(`
  fragment ShareFacts on Share {
    pattern {
      ...PatternParts
    }
    coverage
    comparedRows
    populationShare
    expected
    ratio {
      ...Score
    }
    underRepresented
    status
  }
`);

export const UNDER_REPRESENTED: Wording = {
  label: 'Under-represented',
  mark: '▼',
  tone: 'bad',
  hint: 'Clearly below the floor, given its share of the population.',
};

export const ratioText = (ratio: number): string => ratio.toFixed(ratio < 10 ? 2 : 0);

/** One group against the population, in words. */
export function ShareNote({ share }: { share: ShareFactsFragment }): ReactNode {
  const unit = useUnit();
  const { coverage, comparedRows, populationShare, expected, ratio } = share;
  if (populationShare === 0) return <p>Nobody in the population belongs to this group.</p>;
  return (
    <p>
      It is {percent(populationShare)} of the population, which would give <strong>{about(expected)}</strong> of the{' '}
      {unit.of(comparedRows)} compared. It has {count(coverage)}: a ratio of <strong>{ratioText(ratio.mean)}</strong>{' '}
      (95% interval {ratioText(ratio.low)} to {ratioText(ratio.high)}).
    </p>
  );
}
