import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useUnit } from '../datasets/unit.js';
import { useAttributePair, type AttributePair } from '../gaps/attribute-pair.js';
import { isOpen, STATUSES } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import type { DomainFragment, RunSettingsFragment } from '../generated/graphql.js';
import { count } from '../ui/format.js';
import { HeatMap, type HeatCell } from '../ui/heat-map.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';

const HeatMapQuery = graphql(`
  query HeatMap($run: ID!, $rows: String!, $columns: String!) {
    run(id: $run) {
      heatMap(rows: $rows, columns: $columns) {
        row
        column
        coverage
        state
        status
      }
    }
  }
`);

interface Props {
  run: RunSettingsFragment;
  attributes: DomainFragment[];
  /** The attributes to open on. */
  preferred?: string[];
}

export function HeatMapCard({ run, attributes, preferred }: Props): ReactNode {
  const pair = useAttributePair(attributes, preferred);
  return (
    <Card title="Two attributes at a time" lead={`${useUnit().Many} for each pair of values. Open a cell to see more.`}>
      {pair.fields}
      <LoadedHeatMap key={JSON.stringify([pair.rows, pair.columns])} run={run.id} pair={pair} />
    </Card>
  );
}

function LoadedHeatMap({ run, pair: { rows, columns, placeOf } }: { run: string; pair: AttributePair }): ReactNode {
  const unit = useUnit();
  const result = useData(HeatMapQuery, { run, rows, columns });
  const found = result.data?.run?.heatMap ?? [];
  const most = Math.max(1, ...found.map(({ coverage }) => coverage));
  const cells = found.map(({ row, column, coverage, state, status }): HeatCell => {
    const shade = state === 'COVERED' ? 'covered' : isOpen(status) ? 'open' : 'settled';
    const note = { covered: undefined, open: 'too few', settled: STATUSES[status].label.toLowerCase() }[shade];
    return {
      ...placeOf(row, column),
      shade,
      heat: Math.sqrt(coverage / most),
      ...(coverage === 0 && shade === 'open' ? { text: 'none' } : { text: count(coverage), note }),
    };
  });
  return (
    <Loaded result={result}>{() => <HeatMap label={`${unit.Many} by ${rows} and ${columns}`} cells={cells} />}</Loaded>
  );
}
