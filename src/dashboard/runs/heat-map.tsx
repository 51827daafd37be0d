import type { CSSProperties, KeyboardEvent, ReactNode } from 'react';
import { Link } from 'wouter';
import { encodePattern } from '../gaps/pattern.js';
import { isOpen, STATES, STATUSES } from '../gaps/wording.js';
import type { HeatCellFragment } from '../generated/graphql.js';
import { count, plural } from '../ui/format.js';
import { useParams } from '../ui/use-params.js';

const KINDS = {
  covered: { mark: '', label: 'Enough rows' },
  open: { mark: '! ', label: 'Too few' },
  settled: { mark: '× ', label: 'Waived or impossible' },
};

const kindOf = ({ state, status }: HeatCellFragment): keyof typeof KINDS =>
  state === 'COVERED' ? 'covered' : isOpen(status) ? 'open' : 'settled';

/** The map is one stop for the Tab key, and the arrow keys move within it. */
function moveFocus(event: KeyboardEvent<HTMLElement>, width: number): void {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width }[event.key];
  if (!step || event.altKey || event.metaKey) return;
  event.preventDefault();
  const links = [...event.currentTarget.querySelectorAll('a')];
  links[links.indexOf(event.target as HTMLAnchorElement) + step]?.focus();
}

/** A real table rather than a drawing, so that each cell can be read out and opened. */
export function HeatMap({
  rows,
  columns,
  cells,
}: {
  rows: string;
  columns: string;
  cells: HeatCellFragment[];
}): ReactNode {
  const params = useParams();
  const headings = [...new Set(cells.map(({ column }) => column))];
  const lines = [...new Set(cells.map(({ row }) => row))].map((row) => ({
    row,
    cells: cells.filter((cell) => cell.row === row),
  }));
  const most = Math.max(1, ...cells.map(({ coverage }) => coverage));

  const link = (cell: HeatCellFragment): ReactNode => {
    const kind = kindOf(cell);
    const standing = cell.state === 'COVERED' ? STATES.COVERED.label : `Too few. ${STATUSES[cell.status].label}`;
    return (
      <Link
        href={params.href({
          group: encodePattern([
            { attribute: rows, value: cell.row },
            { attribute: columns, value: cell.column },
          ]),
        })}
        className={`cell ${kind}`}
        style={{ '--heat': Math.sqrt(cell.coverage / most) } as CSSProperties}
        tabIndex={cell === cells[0] ? 0 : -1}
        aria-label={`${plural(cell.coverage, 'row')}: ${cell.row}, ${cell.column}. ${standing}`}
      >
        {KINDS[kind].mark}
        {count(cell.coverage)}
      </Link>
    );
  };

  return (
    <div className="scroller">
      <table
        className="heat-map"
        aria-label={`Rows by ${rows} and ${columns}. The arrow keys move between cells.`}
        onKeyDown={(event) => moveFocus(event, headings.length)}
      >
        <thead>
          <tr>
            <td />
            {headings.map((heading) => (
              <th key={heading} scope="col" style={{ width: `${76 / headings.length}%` }}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ row, cells }) => (
            <tr key={row}>
              <th scope="row">{row}</th>
              {cells.map((cell) => (
                <td key={cell.column}>{link(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function HeatMapLegend(): ReactNode {
  return (
    <ul className="legend">
      {Object.entries(KINDS).map(([kind, { mark, label }]) => (
        <li key={kind}>
          <span className={`cell ${kind}`}>{mark || '\u00a0\u00a0'}</span>
          {label}
        </li>
      ))}
    </ul>
  );
}
