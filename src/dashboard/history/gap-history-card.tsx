import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { LevelFilter } from '../gaps/gap-filters.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { deepestLevel } from '../runs/run-settings.js';
import { Card, Empty } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Scroller, Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';
import { RowsAndState } from './rows-and-state.js';

const GapHistoryQuery = graphql(`
  query GapHistory($dataset: String!, $like: ID, $level: Int, $first: Int, $after: String) {
    dataset(name: $dataset) {
      mupHistory(like: $like, level: $level, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          pattern {
            ...PatternParts
          }
          versions {
            ...InVersion
          }
        }
      }
    }
  }
`);

export function GapHistoryCard({ like }: { like: RunSettingsFragment }): ReactNode {
  const params = useParams();
  const unit = useUnit();
  const filters = { like: like.id, level: params.number('level') };
  const { page, pager } = useCursor(filters);
  const result = useData(GapHistoryQuery, { dataset: useDataset().name, ...filters, ...page });
  return (
    <Card title="Gap by gap" lead={`Every group that was a gap in any version, with its ${unit.many} in each.`}>
      <div className="fields">
        <LevelFilter most={deepestLevel(like)} value={filters.level} onChange={(level) => params.set({ level })} />
      </div>
      <Loaded result={result}>
        {({ dataset }) => {
          const histories = dataset?.mupHistory.nodes ?? [];
          type History = (typeof histories)[number];
          const versions = (histories[0]?.versions ?? []).map(({ version }, index) => ({
            heading: `Version ${version.number}`,
            cell: ({ versions }: History) => versions[index] && <RowsAndState of={versions[index]} />,
          }));
          return (
            <>
              <Scroller label="Gaps in each version">
                <Table
                  label="Gaps in each version"
                  rows={histories}
                  empty={<Empty title="No gaps here in any version" />}
                  columns={[{ heading: 'Group', cell: ({ pattern }) => <Pattern of={pattern} /> }, ...versions]}
                />
              </Scroller>
              {dataset && pager(dataset.mupHistory)}
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}
