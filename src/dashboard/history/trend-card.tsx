import { barY, ruleY, text } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment, TrendFactsFragment } from '../generated/graphql.js';
import { useStartRun } from '../runs/use-start-run.js';
import { Allowed } from '../shell/viewer.js';
import { Chart, wholeTicks } from '../ui/chart.js';
import { ActionButton } from '../ui/form.js';
import { count, percent } from '../ui/format.js';
import { Card, Notice } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';

const TrendQuery = graphql(`
  query Trend($dataset: String!, $like: ID, $first: Int, $after: String) {
    dataset(name: $dataset) {
      trend(like: $like, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...TrendFacts
        }
      }
    }
  }
  fragment TrendFacts on TrendPoint {
    version {
      number
    }
    run {
      id
    }
    rowCount
    mupCount
    coverageGap
    maxCoveredLevel
    levels {
      level
      mupCount
    }
  }
`);

export function TrendCard({ like }: { like: RunSettingsFragment }): ReactNode {
  const { name, latest } = useDataset();
  const { page, pager } = useCursor(like.id);
  const result = useData(TrendQuery, { dataset: name, like: like.id, ...page });
  return (
    <Card
      title="Version by version"
      lead="Closing a broad gap can reveal narrower ones, so the share of groups with too few rows is a fairer measure than the number of gaps."
    >
      <Loaded result={result}>
        {({ dataset }) =>
          dataset && (
            <>
              {latest.number === 1 ? (
                <Notice>There is only one version so far. The trend will show once there is another.</Notice>
              ) : (
                <TrendChart points={dataset.trend.nodes} />
              )}
              <TrendTable points={dataset.trend.nodes} like={like} />
              {pager(dataset.trend)}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

function TrendChart({ points }: { points: TrendFactsFragment[] }): ReactNode {
  const place = {
    x: ({ version }: TrendFactsFragment) => version.number,
    y: ({ coverageGap }: TrendFactsFragment) => coverageGap ?? 0,
  };
  return (
    <div style={{ maxWidth: `${12 + points.length * 7}rem` }}>
      <Chart
        label="The share of groups with too few rows in each version. The figures are in the table below."
        options={{
          height: 210,
          marginTop: 36,
          marginBottom: 40,
          marginLeft: 48,
          x: { type: 'band', label: 'Version', padding: 0.45, tickSize: 0, tickFormat: wholeTicks },
          y: {
            label: 'Groups with too few rows',
            labelArrow: false,
            grid: true,
            nice: true,
            ticks: 4,
            tickSize: 0,
            tickFormat: percent,
          },
          marks: [
            barY(points, { ...place, fill: 'var(--gap)' }),
            ruleY([0]),
            points.length <= 8
              ? text(points, {
                  ...place,
                  text: ({ run, coverageGap }: TrendFactsFragment) => (run ? percent(coverageGap) : 'No run'),
                  dy: -9,
                  fill: 'var(--text)',
                })
              : null,
          ],
        }}
      />
    </div>
  );
}

function RunLike({ like, version }: { like: RunSettingsFragment; version: number }): ReactNode {
  const start = useStartRun();
  const { attributes, maxLevel, threshold, thresholdRate } = like;
  const settings = { version, attributes, maxLevel, ...(thresholdRate === null ? { threshold } : { thresholdRate }) };
  return (
    <Allowed to="EXPERT" otherwise={<small>No run with these settings</small>}>
      <ActionButton onClick={() => start(settings)}>Find its gaps</ActionButton>
    </Allowed>
  );
}

function TrendTable({ points, like }: { points: TrendFactsFragment[]; like: RunSettingsFragment }): ReactNode {
  const { path } = useDataset();
  const changes = (point: TrendFactsFragment): ReactNode => {
    if (!point.run) return <RunLike like={like} version={point.version.number} />;
    const before = points.findLast(({ run, version }) => run && version.number < point.version.number);
    return (
      before && (
        <Link href={path(`/history/compare?before=${before.run?.id}&after=${point.run.id}`)}>
          Compare with version {before.version.number}
        </Link>
      )
    );
  };
  return (
    <Table
      label="Versions"
      rows={points}
      columns={[
        {
          heading: 'Version',
          cell: ({ version, run }) => (
            <Link className="name" href={path(run ? `/runs/${run.id}` : `?version=${version.number}`)}>
              Version&nbsp;{version.number}
            </Link>
          ),
        },
        { heading: 'Rows', numeric: true, cell: ({ rowCount }) => count(rowCount) },
        { heading: 'Gaps', numeric: true, cell: ({ mupCount }) => count(mupCount) },
        {
          heading: 'By level',
          cell: ({ levels }) =>
            levels.length > 0 && (
              <small>
                {levels
                  .map(({ level, mupCount }) => `${count(mupCount)} at level ${level}`.replaceAll(' ', '\u00a0'))
                  .join(', ')}
              </small>
            ),
        },
        { heading: 'Groups with too few rows', numeric: true, cell: ({ coverageGap }) => percent(coverageGap) },
        {
          heading: 'No open gaps up to level',
          numeric: true,
          cell: ({ maxCoveredLevel }) => (maxCoveredLevel === -1 ? 'None' : count(maxCoveredLevel)),
        },
        points.length > 1 && { heading: 'Changes', cell: changes },
      ]}
    />
  );
}
