import type { ReactNode } from 'react';
import type { KindTallyFragment } from '../generated/graphql.js';
import { count } from '../ui/format.js';
import { useParams } from '../ui/use-params.js';
import type { GapFilters } from './gap-list.js';
import { KINDS } from './wording.js';

/** The gaps of each kind, counted. Pressing one shows only that kind. */
export function KindTabs({ kinds, filters }: { kinds: KindTallyFragment[]; filters: GapFilters }): ReactNode {
  const params = useParams();
  return (
    <div className="kinds" role="group" aria-label="Kinds of gap">
      {kinds.map(({ kind, mupCount, openCount }) => (
        <button
          key={kind}
          aria-pressed={kind === filters.kind}
          onClick={() => params.set({ kind: kind === filters.kind ? undefined : kind, page: undefined })}
        >
          <span>
            <strong>{count(mupCount)}</strong> {KINDS[kind].label.toLowerCase()}
            {openCount < mupCount && <span className="muted"> · {count(openCount)} open</span>}
          </span>{' '}
          <small>{KINDS[kind].hint}</small>
        </button>
      ))}
    </div>
  );
}
