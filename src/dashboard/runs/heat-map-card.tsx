import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { DomainFragment, RunSettingsFragment } from '../generated/graphql.js';
import { plainOptions, Select } from '../ui/fields.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useParams } from '../ui/use-params.js';
import { HeatMap, HeatMapLegend } from './heat-map.js';

const HeatMapQuery = graphql(`
  query HeatMap($run: ID!, $rows: String!, $columns: String!) {
    run(id: $run) {
      heatMap(rows: $rows, columns: $columns) {
        ...HeatCell
      }
    }
  }
  fragment HeatCell on HeatMapCell {
    row
    column
    coverage
    state
    status
  }
`);

const READABLE_VALUES = 12;

export function HeatMapCard({
  run,
  attributes,
}: {
  run: RunSettingsFragment;
  attributes: DomainFragment[];
}): ReactNode {
  const params = useParams();
  const pick = (param: string, names: string[]): string =>
    names.find((name) => name === params.text(param)) ?? names[0] ?? '';
  // Gaps are likeliest between the attributes with the most values, so the map opens on those that still fit.
  const sizeOf = ({ values }: DomainFragment): number =>
    values.length <= READABLE_VALUES ? values.length : -values.length;
  const names = attributes.toSorted((a, b) => sizeOf(b) - sizeOf(a)).map(({ name }) => name);
  const rows = pick('rows', names);
  const columns = pick(
    'columns',
    names.filter((name) => name !== rows),
  );
  const options = plainOptions(run.attributes);
  return (
    <Card title="Two attributes at a time" lead="Rows for each pair of values. Open a cell to see more.">
      <div className="fields compact">
        <Select
          label="Down the side"
          options={options}
          value={rows}
          onChange={(name) => params.set({ rows: name, columns: name === columns ? rows : columns })}
        />
        <Select
          label="Along the top"
          options={options}
          value={columns}
          onChange={(name) => params.set({ columns: name, rows: name === rows ? columns : rows })}
        />
      </div>
      <LoadedHeatMap key={JSON.stringify([rows, columns])} run={run.id} rows={rows} columns={columns} />
      <HeatMapLegend />
    </Card>
  );
}

function LoadedHeatMap(props: { run: string; rows: string; columns: string }): ReactNode {
  return (
    <Loaded result={useData(HeatMapQuery, props)}>
      {({ run }) => <HeatMap rows={props.rows} columns={props.columns} cells={run?.heatMap ?? []} />}
    </Loaded>
  );
}
