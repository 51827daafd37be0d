import type { ReactNode } from 'react';

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ReactNode;
  numeric?: boolean;
  /** Takes a line of its own on a phone, with no heading. The first column always does. */
  wide?: boolean;
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  /** A falsy column is left out. */
  columns: (Column<Row> | false)[];
  empty?: ReactNode;
  /** Whether it fits a phone as it is, although it has more than three columns. */
  narrow?: boolean;
}

/** On a phone, the rows of a table that would not fit become small cards. */
export function Table<Row>({ label, rows, columns, empty, narrow }: Props<Row>): ReactNode {
  if (rows.length === 0) return empty;
  const shown = columns.filter((column) => column !== false);
  const fitsPhone = narrow ?? (shown.length <= 3 && shown.slice(1).every(({ numeric }) => numeric));
  const classOf = ({ numeric, wide }: Column<Row>, index: number): string | undefined =>
    wide || index === 0 ? 'wide' : numeric ? 'numeric' : undefined;
  return (
    <table className={fitsPhone ? 'table' : 'table cards'} aria-label={label}>
      <thead>
        <tr>
          {shown.map((column, index) => (
            <th key={column.heading} scope="col" className={classOf(column, index)}>
              {column.heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, position) => (
          <tr key={position}>
            {shown.map((column, index) => (
              <td key={column.heading} data-heading={column.heading} className={classOf(column, index)}>
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Lets a grid that must keep its shape scroll by itself, by keyboard too. */
export function Scroller({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="scroller" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}
