import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { AuditFactsFragment } from '../generated/graphql.js';
import { datasetPath } from '../shell/paths.js';
import { useIsLimited } from '../shell/viewer.js';
import { Badge, type Wording } from '../ui/badge.js';
import { when } from '../ui/format.js';
import { Card, Empty, More, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { actionInWords, AuditFilters, useAuditFilters } from './audit-filters.js';
import { VerificationCard } from './verification-card.js';

const AuditQuery = graphql(`
  query Audit(
    $dataset: String
    $author: String
    $action: String
    $since: DateTime
    $until: DateTime
    $first: Int
    $after: String
  ) {
    auditEvents(
      dataset: $dataset
      author: $author
      action: $action
      since: $since
      until: $until
      newestFirst: true
      first: $first
      after: $after
    ) {
      totalCount
      pageInfo {
        endCursor
      }
      nodes {
        ...AuditFacts
      }
    }
  }
  fragment AuditFacts on AuditEvent {
    sequence
    action
    author
    summary
    details
    erased
    hash
    createdAt
    dataset {
      name
    }
  }
`);

const ERASED: Wording = {
  label: 'Erased',
  mark: '–',
  tone: 'neutral',
  hint: 'Its details were erased with its dataset. The signed entry of that erasure vouches for its place in the trail.',
};

export function AuditView(): ReactNode {
  const limited = useIsLimited();
  const filters = useAuditFilters();
  const { page, pager } = useCursor(filters);
  const result = useData(AuditQuery, { ...filters, ...page });
  return (
    <Page
      title="Audit trail"
      lead="Every change, with who made it and when. Each entry seals the one before it, so that tampering shows."
    >
      {!limited && <VerificationCard />}
      <Card title="Entries, newest first">
        <AuditFilters />
        <Loaded result={result}>
          {({ auditEvents }) =>
            auditEvents.totalCount === 0 ? (
              <Empty title="No entries match" />
            ) : (
              <>
                <ul className="entries" aria-label="Entries">
                  {auditEvents.nodes.map((event) => (
                    <Entry key={event.sequence} event={event} />
                  ))}
                </ul>
                {pager(auditEvents)}
              </>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}

function Entry({ event }: { event: AuditFactsFragment }): ReactNode {
  return (
    <li className="column">
      <div>
        <strong>{actionInWords(event.action)}</strong>
        <br />
        <small>
          No. {event.sequence} · {when(event.createdAt)}
        </small>
      </div>
      <div>
        <p className="written">
          {event.erased && (
            <>
              <Badge of={ERASED} />{' '}
            </>
          )}
          {event.summary}
        </p>
        <small>
          By {event.author}
          {event.dataset && (
            <>
              {' '}
              in <Link href={datasetPath(event.dataset.name)}>{event.dataset.name}</Link>
            </>
          )}
        </small>
        <More title="Details">
          {event.erased ? <p>{ERASED.hint}</p> : <pre className="inset">{JSON.stringify(event.details, null, 2)}</pre>}
          <small>
            Hash <code>{event.hash}</code>
          </small>
        </More>
      </div>
    </li>
  );
}
