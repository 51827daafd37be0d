import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useUnit } from '../datasets/unit.js';
import type { GapFragment } from '../generated/graphql.js';
import { useCan } from '../shell/viewer.js';
import { Badge } from '../ui/badge.js';
import { Checkbox } from '../ui/fields.js';
import { about, count, percent, plural } from '../ui/format.js';
import { Notice } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';
import { BatchDialog } from './batch-dialog.js';
import { encodePattern, Pattern } from './pattern.js';
import { KINDS, STATUSES } from './wording.js';

const keyOf = (gap: GapFragment): string => encodePattern(gap.pattern.conditions);

/** One page of gaps, each a link to its panel. Experts can tick several and decide on them together. */
export function GapTable({
  gaps,
  version,
  empty,
}: {
  gaps: GapFragment[];
  version: number;
  empty: ReactNode;
}): ReactNode {
  const params = useParams();
  const unit = useUnit();
  const canDecide = useCan('EXPERT');
  const [ticked, setTicked] = useState<string[]>([]);
  const [deciding, setDeciding] = useState(false);
  const [recorded, setRecorded] = useState(0);
  // Only what can be seen can be decided on.
  const selected = gaps.filter((gap) => ticked.includes(keyOf(gap)));

  const group = (gap: GapFragment): ReactNode => (
    <div className="selectable">
      {canDecide && (
        <input
          type="checkbox"
          aria-label={`Select ${gap.pattern.text}`}
          checked={selected.includes(gap)}
          onChange={({ target }) =>
            setTicked((target.checked ? [...selected, gap] : selected.filter((other) => other !== gap)).map(keyOf))
          }
        />
      )}
      <Link href={params.href({ group: keyOf(gap) })}>
        <Pattern of={gap.pattern} />
      </Link>
    </div>
  );

  return (
    <>
      {canDecide && gaps.length > 0 && (
        <div className="selection">
          <Checkbox
            label="Select this page"
            value={selected.length === gaps.length}
            onChange={(all) => setTicked(all ? gaps.map(keyOf) : [])}
          />
          {selected.length > 0 && (
            <button className="primary" onClick={() => setDeciding(true)}>
              Decide on {plural(selected.length, 'gap')}
            </button>
          )}
        </div>
      )}
      {recorded > 0 && selected.length === 0 && <Notice tone="good">Recorded {plural(recorded, 'decision')}.</Notice>}
      <Table
        label="Gaps"
        rows={gaps}
        empty={empty}
        columns={[
          { heading: 'Group', cell: group },
          { heading: unit.Many, numeric: true, cell: (gap) => count(gap.coverage) },
          gaps.some(({ expected }) => expected !== null) && {
            heading: 'Expected',
            numeric: true,
            cell: ({ expected }) => expected !== null && about(expected),
          },
          gaps.some(({ populationShare }) => populationShare !== null) && {
            heading: 'Of the population',
            numeric: true,
            cell: (gap) => percent(gap.populationShare),
          },
          params.text('order') === 'DEFICIT' && {
            heading: 'Short\u00a0by',
            numeric: true,
            cell: (gap) => count(gap.deficit),
          },
          params.text('order') === 'VALUE_COUNT' && {
            heading: 'Combinations',
            numeric: true,
            cell: (gap) => count(gap.valueCount),
          },
          { heading: 'Kind', cell: (gap) => <span className="name">{KINDS[gap.kind].label}</span> },
          { heading: 'Status', cell: (gap) => <Badge of={STATUSES[gap.status]} /> },
        ]}
      />
      {deciding && (
        <BatchDialog
          gaps={selected}
          version={version}
          onClose={() => setDeciding(false)}
          onRecorded={() => {
            setRecorded(selected.length);
            setTicked([]);
            setDeciding(false);
          }}
        />
      )}
    </>
  );
}
