import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { UNITS } from '../datasets/unit.js';
import { Pattern } from '../gaps/pattern.js';
import { STATUSES } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import type { ComparisonQuery as ComparisonData, GapOrigin, MupChangeKind } from '../generated/graphql.js';
import { RunSelect } from '../runs/run-settings.js';
import { Badge, type Wording } from '../ui/badge.js';
import { optionsOf, Select } from '../ui/fields.js';
import { count, percent } from '../ui/format.js';
import { Card, Empty, Figures, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';

const ComparisonQuery = graphql(`
  query Comparison(
    $earlier: ID!
    $later: ID!
    $kind: [MupChangeKind!]
    $origin: [GapOrigin!]
    $first: Int
    $after: String
  ) {
    runComparison(before: $earlier, after: $later) {
      coverageProgress {
        text
      }
      before {
        ...ComparedRun
      }
      after {
        ...ComparedRun
      }
      origins {
        origin
        count
      }
      counts {
        kind
        count
      }
      changes(kind: $kind, origin: $origin, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          kind
          origin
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
  fragment ComparedRun on Run {
    version {
      number
      unit
    }
    representation {
      shareInGaps
    }
  }
`);

type Compared = ComparisonData['runComparison'];

/** A new gap is told by its origin, since only some of those mean that anything got worse. */
type Change = Exclude<MupChangeKind, 'NEW'> | GapOrigin;

const ORIGINS: Record<GapOrigin, Wording> = {
  LOST_COVERAGE: { label: 'Lost coverage', mark: '▼', tone: 'bad', hint: 'It had enough before, and has too few now.' },
  CAME_INTO_VIEW: {
    label: 'Came into view',
    mark: '○',
    tone: 'neutral',
    hint: 'It had too few all along, inside a broader gap that has now closed.',
  },
  THRESHOLD_ROSE: {
    label: 'Threshold rose',
    mark: '↑',
    tone: 'open',
    hint: 'What it has was enough, until the threshold grew with the dataset.',
  },
  NEW_VALUE: { label: 'New value', mark: '+', tone: 'open', hint: 'The earlier version lacked one of its values.' },
};

const CHANGES: Record<Change, Wording> = {
  CLOSED: { label: 'Closed', mark: '✓', tone: 'good', hint: 'It now has enough.' },
  PERSISTING: { label: 'Still there', mark: '=', tone: 'neutral', hint: 'A gap in both runs.' },
  ...ORIGINS,
  SWALLOWED: {
    label: 'Got worse',
    mark: '▼',
    tone: 'bad',
    hint: 'A broader group that it belongs to now has too few as well.',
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

/** These are counted even where there are none, because that is news too. */
const ALWAYS_COUNTED: Change[] = ['CLOSED', 'PERSISTING', 'LOST_COVERAGE', 'CAME_INTO_VIEW'];

const isOrigin = (change: Change): change is GapOrigin => change in ORIGINS;

export function ComparisonView(): ReactNode {
  const params = useParams();
  const [earlier, later] = [params.text('before'), params.text('after')];
  return (
    <Page title="What changed">
      {earlier && later && <Comparison earlier={earlier} later={later} />}
      <Card title="Runs to compare" lead="Both must have the same settings.">
        <div className="side-by-side">
          <RunSelect label="Earlier run" param="before" value={earlier} />
          <RunSelect label="Later run" param="after" value={later} />
        </div>
      </Card>
    </Page>
  );
}

function Comparison(runs: { earlier: string; later: string }): ReactNode {
  const change = useParams().choice('kind', CHANGES);
  const { page, pager } = useCursor([runs, change]);
  const filter = change && (isOrigin(change) ? { origin: [change] } : { kind: [change] });
  return (
    <Loaded result={useData(ComparisonQuery, { ...runs, ...filter, ...page })}>
      {({ runComparison }) => (
        <>
          <Progress of={runComparison} />
          <Card title="Gap by gap">
            <Changes of={runComparison} change={change} />
            {pager(runComparison.changes)}
          </Card>
        </>
      )}
    </Loaded>
  );
}

function Progress({ of: { before, after, coverageProgress, counts, origins } }: { of: Compared }): ReactNode {
  const [from, to] = [before, after].map(({ representation }) => representation?.shareInGaps);
  const tally = new Map<string, number>([
    ...counts.map(({ kind, count }) => [kind, count] as const),
    ...origins.map(({ origin, count }) => [origin, count] as const),
  ]);
  return (
    <Card title={`From version ${before.version.number} to version ${after.version.number}`}>
      {from != null && to != null && (
        <p className="finding">
          The share of the population that is in a gap went from {percent(from)} to {percent(to)}.
        </p>
      )}
      <p className="finding">{coverageProgress.text}</p>
      <Figures
        items={optionsOf(CHANGES).map(
          ({ value, label }) =>
            (ALWAYS_COUNTED.includes(value) || Boolean(tally.get(value))) && [label, count(tally.get(value))],
        )}
      />
      {Boolean(tally.get('CAME_INTO_VIEW')) && (
        <p className="muted">A gap that came into view is no setback. {ORIGINS.CAME_INTO_VIEW.hint}</p>
      )}
    </Card>
  );
}

function Changes({ of: { before, after, changes }, change }: { of: Compared; change?: Change }): ReactNode {
  const params = useParams();
  return (
    <>
      <div className="fields">
        <Select
          label="Show"
          none="All gaps"
          hint={change && CHANGES[change].hint}
          options={optionsOf(CHANGES)}
          value={change}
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
          {
            heading: `${UNITS[before.version.unit].Many} before`,
            numeric: true,
            cell: ({ before }) => count(before.coverage),
          },
          {
            heading: `${UNITS[after.version.unit].Many} after`,
            numeric: true,
            cell: ({ after }) => count(after.coverage),
          },
          {
            heading: 'Change',
            cell: ({ kind, origin }) =>
              kind === 'NEW' ? origin && <Badge of={ORIGINS[origin]} /> : <Badge of={CHANGES[kind]} />,
          },
          { heading: 'Status', cell: ({ kind, status }) => kind !== 'CLOSED' && <Badge of={STATUSES[status]} /> },
        ]}
      />
    </>
  );
}
