import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useUnit } from '../datasets/unit.js';
import { encodePattern, Pattern } from '../gaps/pattern.js';
import { STATUSES } from '../gaps/wording.js';
import type { ShareFactsFragment } from '../generated/graphql.js';
import { Badge } from '../ui/badge.js';
import { about, count } from '../ui/format.js';
import { Table } from '../ui/table.js';
import { useParams } from '../ui/use-params.js';
import { ratioText } from './share-note.js';

/** The scale ends here, so that what happens around the floor can be seen. */
const LARGEST_RATIO = 2;

const placeOf = (ratio: number): string => `${(Math.min(ratio, LARGEST_RATIO) / LARGEST_RATIO) * 100}%`;

interface Props {
  label: string;
  shares: readonly ShareFactsFragment[];
  floor: number;
  withStatus?: boolean;
  empty?: ReactNode;
}

/** A chart of ratios with their intervals. It is a table, so that long names wrap and each group can be opened. */
export function RatioTable({ label, shares, floor, withStatus = false, empty }: Props): ReactNode {
  const params = useParams();
  const unit = useUnit();
  return (
    <div className="ratios">
      <Table
        label={label}
        rows={shares}
        empty={empty}
        columns={[
          {
            heading: 'Group',
            cell: ({ pattern }) => (
              <Link href={params.href({ group: encodePattern(pattern.conditions) })}>
                <Pattern of={pattern} />
              </Link>
            ),
          },
          {
            heading: `From 0 to ${LARGEST_RATIO} times the expected`,
            wide: true,
            cell: (share) => <Interval of={share} floor={floor} />,
          },
          { heading: unit.Many, numeric: true, cell: ({ coverage }) => count(coverage) },
          { heading: 'Expected', numeric: true, cell: ({ expected }) => about(expected) },
          {
            heading: 'Ratio',
            numeric: true,
            cell: ({ ratio: { mean, low, high }, underRepresented }) => (
              <>
                {underRepresented ? <strong className="under">▼ {ratioText(mean)}</strong> : ratioText(mean)}{' '}
                <small>
                  {ratioText(low)}–{ratioText(high)}
                </small>
              </>
            ),
          },
          withStatus && { heading: 'Status', cell: ({ status }) => <Badge of={STATUSES[status]} /> },
        ]}
      />
    </div>
  );
}

function Interval({ of: { ratio, underRepresented }, floor }: { of: ShareFactsFragment; floor: number }): ReactNode {
  const tick = (at: number, className: string): ReactNode => (
    <line className={className} x1={placeOf(at)} x2={placeOf(at)} y2="100%" />
  );
  return (
    <svg
      className={underRepresented ? 'interval under' : 'interval'}
      role="img"
      aria-label={underRepresented ? 'Clearly below the floor' : 'Not clearly below the floor'}
    >
      <rect width={placeOf(floor)} height="100%" />
      <line className="axis" x2="100%" y1="50%" y2="50%" />
      {tick(floor, 'floor')}
      {tick(1, 'parity')}
      <line className="range" x1={placeOf(ratio.low)} x2={placeOf(ratio.high)} y1="50%" y2="50%" />
      {ratio.mean > LARGEST_RATIO ? (
        <text x="100%" y="50%">
          ▶
        </text>
      ) : (
        <circle cx={placeOf(ratio.mean)} cy="50%" r="3.5" />
      )}
    </svg>
  );
}

export function RatioLegend({ floor }: { floor: number }): ReactNode {
  return (
    <small>
      The ratio is what the data has over what the population would give, with its 95% interval. The solid line is 1,
      and the dashed line is the floor of {floor}. ▼ marks a group that is clearly below the floor.
    </small>
  );
}
