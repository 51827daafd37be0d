import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { Pattern } from '../gaps/pattern.js';
import { STATUSES } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import type { MupChangeKind } from '../generated/graphql.js';
import { RunSelect } from '../runs/run-settings.js';
import { Badge, type Wording } from '../ui/badge.js';
import { optionsOf, Select } from '../ui/fields.js';
import { count } from '../ui/format.js';
import { Card, Empty, Figures, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';

const ComparisonQuery = graphql(`
  query Comparison($earlier: ID!, $later: ID!, $kind: [MupChangeKind!], $first: Int, $after: String) {
    runComparison(before: $earlier, after: $later) {
      counts {
        kind
        count
      }
      changes(kind: $kind, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          kind
          status
          pattern {
            ...PatternParts
          }
          before {
            coverage
          }
          after {
            coverage
          }
          swallowedBy {
            text
          }
        }
      }
    }
  }
`);

const CHANGES: Record<MupChangeKind, Wording> = {
  CLOSED: { label: 'Closed', mark: '✓', tone: 'good', hint: 'It now has enough rows.' },
  PERSISTING: { label: 'Still there', mark: '=', tone: 'neutral', hint: 'A gap in both runs.' },
  NEW: {
    label: 'New',
    mark: '+',
    tone: 'open',
    hint: 'A gap only in the later run. It may have lain inside a broader gap that has closed.',
  },
  SWALLOWED: {
    label: 'Got worse',
    mark: '▼',
    tone: 'bad',
    hint: 'A broader group that it belongs to now has too few rows too.',
  },
  THRESHOLD_FELL: {
    label: 'Threshold fell',
    mark: '↓',
    tone: 'open',
    hint: 'It passes only because the dataset shrank, and the threshold with it.',
  },
  DROPPED: {
    label: 'Value dropped',
    mark: '×',
    tone: 'bad',
    hint: 'The later version no longer has one of its values.',
  },
};

export function ComparisonView(): ReactNode {
  const params = useParams();
  const [earlier, later] = [params.text('before'), params.text('after')];
  return (
    <Page title="What changed" lead="What became of each gap between two runs with the same settings.">
      <div className="side-by-side">
        <RunSelect label="Earlier run" param="before" value={earlier} />
        <RunSelect label="Later run" param="after" value={later} />
      </div>
      <Card>{earlier && later ? <Changes earlier={earlier} later={later} /> : <Empty title="Choose two runs" />}</Card>
    </Page>
  );
}

function Changes(runs: { earlier: string; later: string }): ReactNode {
  const params = useParams();
  const kind = params.choice('kind', CHANGES);
  const { page, pager } = useCursor([runs, kind]);
  return (
    <Loaded result={useData(ComparisonQuery, { ...runs, kind: kind && [kind], ...page })}>
      {({ runComparison: { counts, changes } }) => (
        <>
          <Figures
            items={optionsOf(CHANGES).map(({ value, label }) => [
              label,
              count(counts.find(({ kind }) => kind === value)?.count),
            ])}
          />
          <div className="fields">
            <Select
              label="Show"
              none="All gaps"
              hint={kind && CHANGES[kind].hint}
              options={optionsOf(CHANGES)}
              value={kind}
              onChange={(kind) => params.set({ kind })}
            />
          </div>
          <Table
            label="Changes"
            rows={changes.nodes}
            empty={<Empty title="No gaps of this kind" />}
            columns={[
              {
                heading: 'Group',
                cell: ({ pattern, swallowedBy }) => (
                  <>
                    <Pattern of={pattern} />
                    {swallowedBy && <small>Now inside the gap {swallowedBy.text}</small>}
                  </>
                ),
              },
              { heading: 'Rows before', numeric: true, cell: ({ before }) => count(before.coverage) },
              { heading: 'Rows after', numeric: true, cell: ({ after }) => count(after.coverage) },
              { heading: 'Change', cell: ({ kind }) => <Badge of={CHANGES[kind]} /> },
              { heading: 'Status', cell: ({ kind, status }) => kind !== 'CLOSED' && <Badge of={STATUSES[status]} /> },
            ]}
          />
          {pager(changes)}
        </>
      )}
    </Loaded>
  );
}
