import type { ReactNode } from 'react';
import { STATES } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import type { InVersionFragment } from '../generated/graphql.js';
import { Badge } from '../ui/badge.js';
import { count } from '../ui/format.js';

graphql(`
  fragment InVersion on PatternInVersion {
    version {
      number
    }
    coverage
    state
  }
`);

export function RowsAndState({ of: { coverage, state } }: { of: InVersionFragment }): ReactNode {
  return (
    <span className="rows-and-state">
      <span>{count(coverage)}</span> <Badge of={STATES[state]} />
    </span>
  );
}
