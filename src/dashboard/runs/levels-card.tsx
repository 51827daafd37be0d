import { axisY, barX, gridX, text } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { LEVEL_HINT, STATUSES } from '../gaps/wording.js';
import type { MupStatus, RunStandingFragment } from '../generated/graphql.js';
import { Chart, wholeTicks } from '../ui/chart.js';
import { optionsOf } from '../ui/fields.js';
import { count } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { countOfStatus } from './verdict.js';

type Level = RunStandingFragment['levels'][number];

/** Each status has a texture as well as a colour. */
const FILLS: Record<MupStatus, string> = {
  MATERIAL: 'url(#material)',
  UNREVIEWED: 'var(--gap)',
  IMMATERIAL: 'url(#immaterial)',
  INFEASIBLE: 'url(#infeasible)',
};

function Textures(): ReactNode {
  const tile = { width: 6, height: 6, patternUnits: 'userSpaceOnUse' };
  return (
    <svg className="visually-hidden" aria-hidden>
      <pattern id="material" {...tile}>
        <rect width="6" height="6" fill="var(--bad)" />
        <rect width="1" height="6" fill="var(--surface)" />
      </pattern>
      <pattern id="immaterial" {...tile} patternTransform="rotate(45)">
        <rect width="6" height="6" fill="var(--accent-wash)" />
        <rect width="2.5" height="6" fill="var(--accent)" />
      </pattern>
      <pattern id="infeasible" {...tile}>
        <rect width="6" height="6" fill="var(--line)" />
        <circle cx="3" cy="3" r="1" fill="var(--muted)" />
      </pattern>
    </svg>
  );
}

export function LevelsCard({ levels, verdict }: { levels: Level[]; verdict: string }): ReactNode {
  if (levels.length === 0) return <Card title="Gaps by level" lead={verdict} />;
  const statuses = optionsOf(STATUSES);
  const parts = levels
    .flatMap(({ level, statuses }) => statuses.map((part) => ({ level, ...part })))
    .filter(({ mupCount }) => mupCount > 0);
  return (
    <Card title="Gaps by level" lead={verdict}>
      <Textures />
      <Chart
        label={`Gaps by level. ${levels.map(({ level, mupCount }) => `Level ${level}: ${count(mupCount)}.`).join(' ')}`}
        options={{
          height: 32 + levels.length * Math.min(40, Math.max(22, 160 / levels.length)),
          marginTop: 0,
          marginLeft: 58,
          marginRight: 14 + 7 * count(Math.max(...levels.map(({ mupCount }) => mupCount))).length,
          x: { label: null, ticks: 4, tickSize: 0, tickFormat: wholeTicks },
          y: { type: 'band', padding: 0.3 },
          color: { type: 'identity' },
          marks: [
            gridX({ ticks: 4 }),
            axisY({ label: null, tickSize: 0, tickFormat: (level: number) => `Level ${level}` }),
            barX(parts, {
              x: 'mupCount',
              y: 'level',
              z: 'status',
              order: Object.keys(STATUSES),
              fill: ({ status }: (typeof parts)[number]) => FILLS[status],
              insetRight: 0.5,
            }),
            text(levels, {
              x: 'mupCount',
              y: 'level',
              text: ({ mupCount }: Level) => count(mupCount),
              textAnchor: 'start',
              dx: 6,
              fill: 'var(--text)',
            }),
          ],
        }}
      />
      <ul className="legend">
        {statuses.map(({ value, label }) => (
          <li key={value}>
            <svg width="16" height="12" aria-hidden>
              <rect width="16" height="12" rx="2" fill={FILLS[value]} />
            </svg>
            {label}
          </li>
        ))}
      </ul>
      <small>{LEVEL_HINT}</small>
      <More title="Show as a table">
        <Table
          label="Gaps by level and status"
          rows={levels}
          columns={[
            { heading: 'Level', cell: ({ level }) => <span className="name">Level&nbsp;{level}</span> },
            ...statuses.map(({ value, label }) => ({
              heading: label,
              numeric: true,
              cell: (level: Level) => count(countOfStatus(level, value)),
            })),
          ]}
        />
      </More>
    </Card>
  );
}
