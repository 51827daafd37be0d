import { areaY, lineY, type Markish } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { useUnit, type Unit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ImpactFindingsFragment, ScoreFragment } from '../generated/graphql.js';
import { Chart, wholeTicks } from '../ui/chart.js';
import { count, percent, plural } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Table } from '../ui/table.js';

graphql(`
  fragment ImpactFindings on Impact {
    seed
    repeats
    groupRowCount
    heldOutRows
    unlabelledRows
    positiveLabel
    points {
      groupRows
      groupAccuracy {
        ...Score
      }
      groupF1 {
        ...Score
      }
      overallAccuracy {
        ...Score
      }
      overallF1 {
        ...Score
      }
    }
  }
  fragment Score on Estimate {
    mean
    low
    high
  }
`);

type Point = ImpactFindingsFragment['points'][number];
type Measure = 'Accuracy' | 'F1';

const SERIES = [
  { of: 'group', label: 'This group', colour: 'var(--gap)', dashes: undefined },
  { of: 'overall', label: 'The whole dataset', colour: 'var(--accent)', dashes: '5 4' },
] as const;

function finding(first: Point, last: Point, unit: Unit): string {
  const [before, after] = [first.groupAccuracy, last.groupAccuracy];
  const overlap = before.low <= after.high && after.low <= before.high;
  return (
    `Trained with ${unit.of(first.groupRows)} of this group, the model predicts ${percent(before.mean)} of its members correctly. ` +
    `With ${count(last.groupRows)}, it predicts ${percent(after.mean)} correctly.` +
    (overlap ? ' The two intervals overlap, so the difference may be chance.' : '')
  );
}

export function ImpactResult({ impact }: { impact: ImpactFindingsFragment }): ReactNode {
  const unit = useUnit();
  const { points, positiveLabel } = impact;
  const [first, last] = [points[0], points.at(-1)];
  const score = ({ mean, low, high }: ScoreFragment): ReactNode => (
    <>
      {percent(mean)}
      <small>
        {percent(low)} to {percent(high)}
      </small>
    </>
  );
  return (
    <>
      <Card>
        {first && last && (
          <p>
            <strong>{finding(first, last, unit)}</strong>
          </p>
        )}
        <small>
          The model is a decision tree. Each figure is the mean of {plural(impact.repeats, 'random split')} (seed{' '}
          {impact.seed}), which test on {count(impact.heldOutRows)} of the group’s {count(impact.groupRowCount)}{' '}
          {unit.many}. Bands show 95% intervals.
          {impact.unlabelledRows ? ` Left out for having no label: ${unit.of(impact.unlabelledRows)}.` : ''}
        </small>
      </Card>
      <div className="side-by-side">
        <Card title="Accuracy" lead="The share of predictions that are right.">
          <ScoreChart points={points} measure="Accuracy" />
        </Card>
        <Card
          title="F1 score"
          lead={`How well it finds ${positiveLabel === null ? 'each outcome' : `the outcome “${positiveLabel}”`} without false alarms.`}
        >
          <ScoreChart points={points} measure="F1" />
        </Card>
      </div>
      <Card title="The figures">
        <Table
          label="Scores at each step"
          rows={points}
          columns={[
            { heading: 'Trained with', cell: ({ groupRows }) => `${unit.of(groupRows)} of the group` },
            { heading: 'Group accuracy', numeric: true, cell: (point) => score(point.groupAccuracy) },
            { heading: 'Group F1', numeric: true, cell: (point) => score(point.groupF1) },
            { heading: 'Overall accuracy', numeric: true, cell: (point) => score(point.overallAccuracy) },
            { heading: 'Overall F1', numeric: true, cell: (point) => score(point.overallF1) },
          ]}
        />
      </Card>
    </>
  );
}

function ScoreChart({ points, measure }: { points: Point[]; measure: Measure }): ReactNode {
  const unit = useUnit();
  const marks = SERIES.flatMap(({ of, colour, dashes }): Markish[] => {
    const scores = points.map((point) => ({ rows: point.groupRows, ...point[`${of}${measure}`] }));
    return [
      areaY(scores, { x: 'rows', y1: 'low', y2: 'high', fill: colour, fillOpacity: 0.15 }),
      lineY(scores, {
        x: 'rows',
        y: 'mean',
        stroke: colour,
        strokeWidth: 2,
        strokeDasharray: dashes,
        marker: 'circle',
      }),
    ];
  });
  return (
    <>
      <Chart
        label={`${measure} by the number of the group’s ${unit.many} in training. The figures are in the table below.`}
        options={{
          height: 260,
          marginLeft: 48,
          marginBottom: 42,
          x: {
            label: `${unit.Many} of the group in training`,
            labelAnchor: 'center',
            labelArrow: false,
            ticks: 5,
            tickFormat: wholeTicks,
          },
          y: { label: null, grid: true, nice: true, ticks: 5, tickSize: 0, tickFormat: percent },
          marks,
        }}
      />
      <ul className="legend">
        {SERIES.map(({ label, colour, dashes }) => (
          <li key={label}>
            <svg width="24" height="4" aria-hidden>
              <path d="M0 2h24" stroke={colour} strokeWidth="2" strokeDasharray={dashes} />
            </svg>
            {label}
          </li>
        ))}
      </ul>
    </>
  );
}
