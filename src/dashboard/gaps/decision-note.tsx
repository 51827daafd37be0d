import type { ReactNode } from 'react';
import { UNITS } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { DecisionFactsFragment } from '../generated/graphql.js';
import { Badge } from '../ui/badge.js';
import { when } from '../ui/format.js';
import { VERDICTS } from './wording.js';

graphql(`
  fragment DecisionFacts on Decision {
    id
    verdict
    rationale
    author
    createdAt
    coverage
    pattern {
      ...PatternParts
    }
    version {
      number
      unit
    }
    supersededBy {
      id
    }
  }
`);

export function DecisionNote({ decision }: { decision: DecisionFactsFragment }): ReactNode {
  return (
    <div className="stack tight">
      <p>
        <Badge of={VERDICTS[decision.verdict]} /> <span className="written">{decision.rationale}</span>
      </p>
      <small>
        {decision.author}, {when(decision.createdAt)}, on version {decision.version.number} with{' '}
        {UNITS[decision.version.unit].of(decision.coverage)}
        {decision.supersededBy && <strong> · Since replaced</strong>}
      </small>
    </div>
  );
}
