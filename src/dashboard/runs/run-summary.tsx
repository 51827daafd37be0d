import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { Loaded } from '../ui/loaded.js';
import { LevelsCard } from './levels-card.js';
import { VerdictCard } from './verdict-card.js';

const RunSummaryQuery = graphql(`
  query RunSummary($id: ID!) {
    run(id: $id) {
      ...RunStanding
    }
  }
  fragment RunStanding on Run {
    maxCoveredLevel
    coverageGap
    statuses {
      status
      mupCount
    }
    levels {
      level
      mupCount
      statuses {
        status
        mupCount
      }
    }
  }
`);

/** The verdict and the gaps by level, with `children` beside the latter. */
export function RunSummary({ run, children }: { run: RunSettingsFragment; children: ReactNode }): ReactNode {
  return (
    <Loaded result={useData(RunSummaryQuery, { id: run.id })}>
      {({ run: standing }) =>
        standing && (
          <>
            <VerdictCard run={run} standing={standing} />
            <div className="side-by-side">
              {standing.levels.length > 0 && <LevelsCard levels={standing.levels} />}
              {children}
            </div>
          </>
        )
      }
    </Loaded>
  );
}
