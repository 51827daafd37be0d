import { barY, ruleY, text } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UNITS } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment, TrendFactsFragment } from '../generated/graphql.js';
import { settingsOf } from '../runs/run-settings.js';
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
      trend(like: $like, newestFirst: true, first: $first, after: $after) {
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
      unit
    }
    run {
      id
    }
    rowCount
    mupCount
    shareInGaps
    coverageProgress {
      coveredShare
      groupCount
      openCount
      rowsShort
      text
    }
  }
`);

/** What the trend is led by. Unlike the number of gaps, neither can get worse while rows are only added. */
interface Measure {
  label: string;
  of: (point: TrendFactsFragment) => number | null | undefined;
  sentence: (point: TrendFactsFragment) => string | undefined;
  /** The figure as the sentence has it. */
  figure: (point: TrendFactsFragment) => string;
  fill: string;
}

const COVERED: Measure = {
  label: 'Groups with enough',
  of: ({ coverageProgress }) => coverageProgress?.coveredShare,
  sentence: ({ coverageProgress }) => coverageProgress?.text,
  figure: ({ coverageProgress: of }) => (of ? `${count(of.groupCount - of.openCount)} of ${count(of.groupCount)}` : ''),
  fill: 'var(--accent)',
};

const IN_GAPS: Measure = {
  label: 'Population in a gap',
  of: ({ shareInGaps }) => shareInGaps,
  sentence: ({ shareInGaps, version }) =>
    `${percent(shareInGaps)} of the people that this data is meant for are in a group with too few ${UNITS[version.unit].many}.`,
  figure: ({ shareInGaps }) => percent(shareInGaps),
  fill: 'var(--gap)',
};

export function TrendCard({ like }: { like: RunSettingsFragment }): ReactNode {
  const { page, pager } = useCursor(like.id);
  const result = useData(TrendQuery, { dataset: useDataset().name, like: like.id, ...page });
  const trend = result.data?.dataset?.trend;
  const points = trend?.nodes.toSorted((a, b) => a.version.number - b.version.number) ?? [];
  const measure = points.some(({ shareInGaps }) => shareInGaps !== null) ? IN_GAPS : COVERED;
  const measured = points.filter((point) => measure.of(point) != null);
  const [first, last] = [measured[0], measured.at(-1)];
  return (
    <Card title="Version by version">
      <Loaded result={result}>
        {() =>
          trend && (
            <>
              {first && last && (
                <p className="finding">
                  Version {last.version.number}: {measure.sentence(last)}
                  {first !== last && ` In version ${first.version.number} it was ${measure.figure(first)}.`}
                </p>
              )}
              {trend.totalCount === 1 ? (
                <Notice>There is only one version so far. The trend will show once there is another.</Notice>
              ) : (
                <TrendChart points={points} measure={measure} />
              )}
              <TrendTable points={points} like={like} measure={measure} />
              {pager(trend)}
              <small>
                The number of gaps is no measure of progress: closing a broad gap brings the narrower ones inside it
                into view.
              </small>
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

function TrendChart({ points, measure }: { points: TrendFactsFragment[]; measure: Measure }): ReactNode {
  const place = {
    x: ({ version }: TrendFactsFragment) => version.number,
    y: (point: TrendFactsFragment) => measure.of(point) ?? 0,
  };
  return (
    <div style={{ maxWidth: `${12 + points.length * 7}rem` }}>
      <Chart
        label={`${measure.label}, in each version. The figures are in the table below.`}
        options={{
          height: 210,
          marginTop: 40,
          marginBottom: 40,
          marginLeft: 48,
          x: { type: 'band', label: 'Version', padding: 0.45, tickSize: 0, tickFormat: wholeTicks },
          y: {
            label: measure.label,
            labelArrow: false,
            grid: true,
            nice: true,
            ticks: 4,
            tickSize: 0,
            tickFormat: percent,
          },
          marks: [
            barY(points, { ...place, fill: measure.fill }),
            ruleY([0]),
            points.length <= 8
              ? text(points, {
                  ...place,
                  text: (point: TrendFactsFragment) => (point.run ? percent(measure.of(point)) : 'No run'),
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
  return (
    <Allowed to="EXPERT" otherwise={<small>No run with these settings</small>}>
      <ActionButton onClick={() => start({ ...settingsOf(like), version })}>Find its gaps</ActionButton>
    </Allowed>
  );
}

function TrendTable(props: { points: TrendFactsFragment[]; like: RunSettingsFragment; measure: Measure }): ReactNode {
  const { points, like, measure } = props;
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
        { heading: 'Size', numeric: true, cell: ({ rowCount, version }) => UNITS[version.unit].of(rowCount) },
        ...[...new Set([measure, COVERED])].map(({ label, of }) => ({
          heading: label,
          numeric: true,
          cell: (point: TrendFactsFragment) => percent(of(point)),
        })),
        { heading: 'Short by', numeric: true, cell: ({ coverageProgress }) => count(coverageProgress?.rowsShort) },
        { heading: 'Gaps', numeric: true, cell: ({ mupCount }) => count(mupCount) },
        points.length > 1 && { heading: 'Changes', cell: changes },
      ]}
    />
  );
}
