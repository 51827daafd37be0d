import { useLayoutEffect, useRef, useState, type CSSProperties, type KeyboardEvent, type ReactNode } from 'react';
import { Link } from 'wouter';

export type Shade = 'covered' | 'low' | 'open' | 'settled';

export interface HeatCell {
  row: string;
  column: string;
  shade: Shade;
  /** How dark a covered cell is, from 0 to 1. */
  heat: number;
  text: string;
  /** A word or two that say what the shade says. */
  note?: string;
  href: string;
}

const PIXELS_A_LETTER = 6.6;

/** A width in pixels at which these headings break only between words. */
function widthFor(headings: string[], least: number, most: number): number {
  const longest = Math.max(
    0,
    ...headings.flatMap((heading) => heading.split(/(?<=[\s-])/).map(({ length }) => length)),
  );
  return Math.min(most, Math.max(least, Math.ceil(longest * PIXELS_A_LETTER) + 10));
}

/** A table is one stop for the Tab key, and the arrow keys move within it. */
function moveFocus(event: KeyboardEvent<HTMLElement>, width: number): void {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width }[event.key];
  if (!step || event.altKey || event.metaKey) return;
  event.preventDefault();
  const places = [...event.currentTarget.querySelectorAll('tbody td')];
  const from = places.findIndex((place) => place.contains(event.target as Node));
  for (let to = from + step; places[to]; to += step) {
    const link = places[to]?.querySelector('a');
    if (link) return link.focus();
  }
}

/**
 * Real tables rather than a drawing, so that each cell can be read out and opened. Columns that do not fit go on in
 * another table below, so nothing is clipped and nothing scrolls sideways.
 */
export function HeatMap({ label, cells }: { label: string; cells: HeatCell[] }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  const rows = [...new Set(cells.map(({ row }) => row))];
  const columns = [...new Set(cells.map(({ column }) => column))];
  const byPlace = new Map(cells.map((cell) => [JSON.stringify([cell.row, cell.column]), cell]));
  const side = widthFor(rows, Math.min(width / 5, 150), width / 3);
  const tableCount = Math.ceil(columns.length / Math.max(1, Math.floor((width - side) / widthFor(columns, 66, 100))));
  const perTable = Math.ceil(columns.length / tableCount);

  function table(headings: string[], part: number): ReactNode {
    const lines = rows.map((row) => headings.map((column) => byPlace.get(JSON.stringify([row, column]))));
    const first = lines.flat().find(Boolean);
    return (
      <table
        key={part}
        className="heat-map"
        style={{ width: side + headings.length * Math.min(150, (width - side) / perTable) }}
        aria-label={`${label}${tableCount > 1 ? `, part ${part + 1}` : ''}. The arrow keys move between cells.`}
        onKeyDown={(event) => moveFocus(event, headings.length)}
      >
        <thead>
          <tr>
            <td style={{ width: side }} />
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map((line, index) => (
            <tr key={rows[index]}>
              <th scope="row">{rows[index]}</th>
              {line.map((cell, index) => (
                <td key={headings[index]}>{cell && <Cell of={cell} first={cell === first} />}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    );
  }

  return (
    <div ref={box} className="stack" aria-busy={width === 0}>
      {width > 0 &&
        Array.from({ length: tableCount }, (_, part) =>
          table(columns.slice(part * perTable, (part + 1) * perTable), part),
        )}
    </div>
  );
}

function Cell({
  of: { row, column, shade, heat, text, note, href },
  first,
}: {
  of: HeatCell;
  first: boolean;
}): ReactNode {
  return (
    <Link
      href={href}
      className={`cell ${shade}`}
      style={{ '--heat': heat } as CSSProperties}
      tabIndex={first ? 0 : -1}
      aria-label={`${text}${note ? ` ${note}` : ''}: ${row}, ${column}`}
    >
      {text} {note && <small>{note}</small>}
    </Link>
  );
}
