import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useUnit } from '../datasets/unit.js';
import { GapsCard } from '../gaps/gaps-card.js';
import { graphql } from '../generated/gql.js';
import type { DomainFragment, RunSettingsFragment } from '../generated/graphql.js';
import { SuggestedRulesCard } from '../rules/suggested-rules-card.js';
import { Loaded } from '../ui/loaded.js';
import { DependenciesCard } from './dependencies-card.js';
import { HeatMapCard } from './heat-map-card.js';
import { HighlightsCard } from './highlights-card.js';
import { LevelsCard } from './levels-card.js';
import { ThresholdCard } from './threshold-card.js';
import { verdictOf } from './verdict.js';

const RunSummaryQuery = graphql(`
  query RunSummary($id: ID!) {
    run(id: $id) {
      ...RunStanding
    }
  }
  fragment RunStanding on Run {
    headline
    highlights {
      topic
      text
      patterns {
        conditions {
          attribute
          value
        }
      }
    }
    kinds {
      ...KindTally
    }
    thresholdAdvice {
      text
    }
    representation {
      unreviewed: shortfalls(status: [UNREVIEWED], first: 1) {
        totalCount
      }
    }
    maxCoveredLevel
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

interface Props {
  run: RunSettingsFragment;
  attributes: DomainFragment[];
  onChangeThreshold: () => void;
}

/** A run that succeeded: first what it found in words, then what to do about it, then the tables and charts. */
export function RunResult({ run, attributes, onChangeThreshold }: Props): ReactNode {
  const unit = useUnit();
  const result = useData(RunSummaryQuery, { id: run.id });
  const standing = result.data?.run;
  const surprising = standing?.highlights
    .find(({ topic }) => topic === 'UNEXPECTED')
    ?.patterns[0]?.conditions.map(({ attribute }) => attribute);
  return (
    <Loaded result={result}>
      {() =>
        standing && (
          <>
            <HighlightsCard run={run} standing={standing} />
            <div id="review" tabIndex={-1} className="stack loose">
              <DependenciesCard run={run} />
              <SuggestedRulesCard run={run.id} />
              <div id="gaps" tabIndex={-1}>
                <GapsCard run={run} attributes={attributes} kinds={standing.kinds} />
              </div>
            </div>
            <div className="side-by-side">
              <ThresholdCard run={run} advice={standing.thresholdAdvice.text} onChange={onChangeThreshold} />
              <LevelsCard levels={standing.levels} verdict={verdictOf(run, standing, unit)} />
            </div>
            {attributes.length > 1 && <HeatMapCard run={run} attributes={attributes} preferred={surprising} />}
          </>
        )
      }
    </Loaded>
  );
}
