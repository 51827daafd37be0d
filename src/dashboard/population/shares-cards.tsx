import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useAttributePair, type AttributePair } from '../gaps/attribute-pair.js';
import { isOpen, STATUSES } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import type { DomainFragment } from '../generated/graphql.js';
import { Checklist } from '../ui/checklist.js';
import { count, listOf } from '../ui/format.js';
import { HeatMap, type HeatCell } from '../ui/heat-map.js';
import { Card, Empty, Notice } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { RatioLegend, RatioTable } from './ratio-table.js';
import { ratioText } from './share-note.js';

const SharesQuery = graphql(`
  query Shares($run: ID!, $attributes: [String!]!, $first: Int, $after: String) {
    run(id: $run) {
      representation {
        shares(attributes: $attributes, first: $first, after: $after) {
          totalCount
          pageInfo {
            endCursor
          }
          nodes {
            ...ShareFacts
          }
        }
      }
    }
  }
`);

const MOST_CELLS = 1000;

interface Props {
  run: string;
  attributes: DomainFragment[];
  /** The attributes of each of the population's tables. */
  tables: string[][];
  floor: number;
}

const comparable = (tables: string[][], names: string[]): boolean =>
  tables.some((table) => names.every((name) => table.includes(name)));

function NotComparable({ names }: { names: string[] }): ReactNode {
  return <Notice>No one table of the population has {listOf(names)}, so their combinations cannot be compared.</Notice>;
}

/** The ratio of every group on the attributes that the user ticks. It opens on those in `preferred`. */
export function SharesCard({ run, attributes, tables, floor, preferred }: Props & { preferred?: string[] }): ReactNode {
  const names = attributes.map(({ name }) => name);
  const [ticked, setTicked] = useState(preferred ?? names.slice(0, 1));
  const chosen = names.filter((name) => ticked.includes(name));
  return (
    <Card title="Every group against its share">
      <Checklist label="Groups by" choices={names} value={chosen} onChange={setTicked} />
      {chosen.length === 0 ? (
        <Empty title="Tick an attribute" />
      ) : comparable(tables, chosen) ? (
        <Ratios run={run} attributes={chosen} floor={floor} />
      ) : (
        <NotComparable names={chosen} />
      )}
    </Card>
  );
}

function Ratios({ floor, ...variables }: { run: string; attributes: string[]; floor: number }): ReactNode {
  const { page, pager } = useCursor(variables);
  return (
    <Loaded result={useData(SharesQuery, { ...variables, ...page })}>
      {({ run }) =>
        run?.representation && (
          <>
            <RatioTable label="Shares" shares={run.representation.shares.nodes} floor={floor} />
            {pager(run.representation.shares)}
            <RatioLegend floor={floor} />
          </>
        )
      }
    </Loaded>
  );
}

export function SharesHeatMapCard({ run, attributes, tables, floor }: Props): ReactNode {
  const pair = useAttributePair(
    attributes,
    tables.find(({ length }) => length > 1),
  );
  const names = [pair.rows, pair.columns];
  return (
    <Card
      title="Two attributes at a time"
      lead="The ratio for each pair of values, where 1 is the population’s share. A “low” one is below the floor, but that may be chance. An empty cell has no ratio."
    >
      {pair.fields}
      {comparable(tables, names) ? (
        <RatioHeatMap key={JSON.stringify(names)} run={run} pair={pair} floor={floor} />
      ) : (
        <NotComparable names={names} />
      )}
    </Card>
  );
}

function RatioHeatMap({ run, pair, floor }: { run: string; pair: AttributePair; floor: number }): ReactNode {
  const { rows, columns, placeOf } = pair;
  const result = useData(SharesQuery, { run, attributes: [rows, columns], first: MOST_CELLS });
  const { nodes = [], totalCount = 0 } = result.data?.run?.representation?.shares ?? {};
  const cells = nodes.map(({ pattern, ratio, underRepresented, status }): HeatCell => {
    const valueOf = (name: string): string =>
      pattern.conditions.find(({ attribute }) => attribute === name)?.value ?? '';
    const shade = underRepresented ? (isOpen(status) ? 'open' : 'settled') : ratio.mean < floor ? 'low' : 'covered';
    const note = { covered: undefined, low: 'low', open: 'too low', settled: STATUSES[status].label.toLowerCase() }[
      shade
    ];
    const heat = Math.min(1, ratio.mean / 2);
    return { ...placeOf(valueOf(rows), valueOf(columns)), shade, heat, text: ratioText(ratio.mean), note };
  });
  return (
    <Loaded result={result}>
      {() => (
        <>
          <HeatMap label={`Ratios by ${rows} and ${columns}`} cells={cells} />
          {totalCount > nodes.length && (
            <Notice>
              These are the first {count(nodes.length)} of {count(totalCount)} pairs. The list above has them all.
            </Notice>
          )}
        </>
      )}
    </Loaded>
  );
}
