import { useState, type ReactNode } from 'react';
import { count } from './format.js';

export const PAGE_SIZE = 25;

interface PagerProps {
  /** Counts from 1. */
  page: number;
  size: number;
  total: number;
  onPage: (page: number) => void;
  children?: ReactNode;
}

export function Pager({ page, size, total, onPage, children }: PagerProps): ReactNode {
  if (page === 1 && total <= size) return null;
  const step = (label: string, to: number, possible: boolean): ReactNode => (
    // Not `disabled`, which would drop the focus on reaching the last page.
    <button type="button" aria-disabled={!possible} onClick={() => possible && onPage(to)}>
      {label}
    </button>
  );
  return (
    <div className="pager">
      <span className="muted" role="status">
        {count(Math.min((page - 1) * size + 1, total))}–{count(Math.min(page * size, total))} of {count(total)}
      </span>
      <div className="row">
        {children}
        {step('Previous', page - 1, page > 1)}
        {step('Next', page + 1, page * size < total)}
      </div>
    </div>
  );
}

interface Connection {
  totalCount: number;
  pageInfo: { endCursor?: string | null };
}

interface Cursor {
  /** The variables that ask for the present page. */
  page: { first: number; after: string | undefined };
  pager: (connection: Connection) => ReactNode;
}

/** Pages through a connection by cursor. It goes back to the first page when `filters` change. */
export function useCursor(filters: unknown = null): Cursor {
  const list = JSON.stringify(filters);
  const [trail, setTrail] = useState({ list, cursors: [] as string[] });
  const cursors = trail.list === list ? trail.cursors : [];
  return {
    page: { first: PAGE_SIZE, after: cursors.at(-1) },
    pager: ({ totalCount, pageInfo: { endCursor } }) => (
      <Pager
        page={cursors.length + 1}
        size={PAGE_SIZE}
        total={totalCount}
        onPage={(page) => {
          if (page <= cursors.length) setTrail({ list, cursors: cursors.slice(0, -1) });
          // A second click, before the next page has come, still sees the same cursor.
          else if (endCursor && !cursors.includes(endCursor)) setTrail({ list, cursors: [...cursors, endCursor] });
        }}
      />
    ),
  };
}
