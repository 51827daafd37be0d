import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ConditionInput } from '../generated/graphql.js';
import { Badge } from '../ui/badge.js';
import { count } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Table } from '../ui/table.js';
import { DecisionNote } from './decision-note.js';
import { STATES } from './wording.js';

const GroupHistoryQuery = graphql(`
  query GroupHistory($dataset: String!, $run: ID!, $pattern: [ConditionInput!]!) {
    dataset(name: $dataset) {
      patternHistory(pattern: $pattern, like: $run) {
        versions {
          ...InVersion
        }
      }
      decisions(pattern: $pattern, first: 100) {
        totalCount
        nodes {
          ...DecisionFacts
        }
      }
    }
  }
`);

/** A group's rows in every version, and the decisions on it. */
export function GroupHistory({ run, conditions }: { run: string; conditions: ConditionInput[] }): ReactNode {
  const unit = useUnit();
  const result = useData(GroupHistoryQuery, { dataset: useDataset().name, run, pattern: conditions });
  return (
    <div className="stack tight">
      <h3>Its history</h3>
      <Loaded result={result}>
        {({ dataset }) =>
          dataset && (
            <>
              <Table
                label={`${unit.Many} in each version`}
                rows={dataset.patternHistory?.versions ?? []}
                columns={[
                  { heading: 'Version', cell: ({ version }) => `Version ${version.number}` },
                  { heading: unit.Many, numeric: true, cell: ({ coverage }) => count(coverage) },
                  { heading: 'State', numeric: true, cell: ({ state }) => <Badge of={STATES[state]} /> },
                ]}
              />
              {dataset.decisions.totalCount > 1 && (
                <More title={`${count(dataset.decisions.totalCount)} decisions on this group`}>
                  {dataset.decisions.nodes.map((decision) => (
                    <DecisionNote key={decision.id} decision={decision} />
                  ))}
                </More>
              )}
            </>
          )
        }
      </Loaded>
    </div>
  );
}
