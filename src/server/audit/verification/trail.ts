import type { KeyObject } from 'node:crypto';
import { GENESIS_HASH, matchesItsHash } from '../chain.js';
import { connect, type Database, fromJson, type Transaction } from '../../db/client.js';
import type { AuditEvent } from '../../db/generated/client.js';
import { requireCurrentSchema } from '../../db/migrate.js';
import { Scope } from '../../db/scope.js';
import type { ChainHead } from '../../../report/content.js';
import { VerificationFailure } from '../../../report/signing/envelope.js';
import { type Anchor, readAnchor } from './checkpoint.js';
import { ErasureCheck } from './erasures.js';
import { checkRecord, preloadRecords } from './records.js';

const EVENTS_PER_READ = 500;
const DAY = 24 * 3600 * 1000;

export interface TrailVerdict {
  readonly intact: boolean;
  readonly eventsChecked: number;
  readonly problem: string | null;
  readonly sequence: number | null;
}

const broken = (eventsChecked: number, problem: string, sequence: number | null = null): TrailVerdict => ({
  intact: false,
  eventsChecked,
  problem,
  sequence,
});

function problemWithLink(event: AuditEvent, last: ChainHead, anchors: readonly Anchor[]): string | undefined {
  const next = last.sequence + 1;
  if (event.sequence !== next) return `Event ${next} is missing: the next one stored is ${event.sequence}.`;
  const erased = event.erasedBy !== null;
  if (!erased && !matchesItsHash(event)) return `Event ${next} does not match its hash: it was altered or moved.`;
  if (event.previousHash !== last.hash)
    return `Event ${next} does not follow from the one before: the trail was rewritten.`;
  const unmet = anchors.find(({ sequence, hash, reportHash }) =>
    sequence === next
      ? hash !== event.hash
      : sequence === last.sequence &&
        reportHash !== undefined &&
        (erased
          ? event.action !== 'REPORT_PUBLISHED'
          : fromJson<{ hash?: string } | null>(event.details)?.hash !== reportHash),
  );
  return unmet && `Event ${next} is not what ${unmet.name} vouches for: the trail was rewritten here or earlier.`;
}

/** The first record that no event accounts for. */
async function findUnrecorded(db: Database): Promise<string | undefined> {
  const [stray] = await db.$queryRaw<{ id: string; action: string }[]>`
    SELECT id, action FROM (
      SELECT id, 'VERSION_IMPORTED' AS action FROM dataset_versions
      UNION ALL SELECT id, 'VERSION_IMPORTED' FROM datasets WHERE id NOT IN (SELECT dataset_id FROM dataset_versions)
      UNION ALL SELECT id, 'DATASET_RENAMED' FROM renames
      UNION ALL SELECT id, 'VERSION_WITHDRAWN' FROM withdrawals
      UNION ALL SELECT id, 'STANDARD_SET' FROM standards
      UNION ALL SELECT id, 'POPULATION_SET' FROM populations
      UNION ALL SELECT id, kind || '_STARTED' FROM jobs
      UNION ALL SELECT id, kind || '_' || status FROM jobs WHERE status NOT IN ('QUEUED', 'RUNNING')
      UNION ALL SELECT id, 'RUN_STARTED' FROM runs
      UNION ALL SELECT id, 'PLAN_STARTED' FROM plans
      UNION ALL SELECT id, 'IMPACT_STARTED' FROM impacts
      UNION ALL SELECT id, 'DECISION_RECORDED' FROM decisions
      UNION ALL SELECT id, 'ORACLE_UPDATED' FROM oracles
      UNION ALL SELECT id, 'REPORT_PUBLISHED' FROM reports
      UNION ALL SELECT id, 'KEY_CREATED' FROM api_keys
      UNION ALL SELECT id, 'KEY_REVOKED' FROM api_keys WHERE revoked_at IS NOT NULL
    ) AS record
    WHERE NOT EXISTS (
      SELECT FROM audit_events event
      WHERE event.subject_id = record.id AND event.action = record.action AND event.erased_by IS NULL
    )
    LIMIT 1`;
  return stray && `Record ${stray.id} has no ${stray.action} event: it was slipped in, or its event was removed.`;
}

async function walk(db: Database, anchors: readonly Anchor[], trusted: readonly KeyObject[]): Promise<TrailVerdict> {
  let last: ChainHead = { sequence: 0, hash: GENESIS_HASH };
  const erasures = new ErasureCheck(anchors, trusted);
  for (;;) {
    // The first read has no lower end, so that an event numbered below 1 is seen too.
    const where = last.sequence > 0 ? { sequence: { gt: last.sequence } } : {};
    const events = await db.auditEvent.findMany({ where, orderBy: { sequence: 'asc' }, take: EVENTS_PER_READ });
    if (events.length === 0) break;
    const scope = new Scope(db, false);
    await preloadRecords(
      scope,
      events.filter(({ erasedBy }) => erasedBy === null),
    );
    for (const event of events) {
      const problem = problemWithLink(event, last, anchors);
      if (problem) return broken(last.sequence, problem, last.sequence + 1);
      try {
        if (event.erasedBy !== null) erasures.noteErased(event, event.erasedBy);
        else if (event.action === 'DATASET_ERASED') erasures.checkErasure(event);
        else await checkRecord({ scope, event, trusted });
      } catch (error) {
        if (!(error instanceof VerificationFailure)) throw error;
        const reason = error.message.replace(/\.$/, '');
        return broken(
          last.sequence,
          `Event ${event.sequence} (${event.action}, ${event.subjectId}): ${reason}.`,
          event.sequence,
        );
      }
      last = event;
    }
  }
  const emptied = erasures.firstUnvouched;
  if (emptied) return broken(emptied - 1, `Event ${emptied} was emptied, and no erasure vouches for it.`, emptied);
  const cut = anchors.find(({ sequence, reportHash }) => sequence + (reportHash ? 1 : 0) > last.sequence);
  if (cut)
    return broken(
      last.sequence,
      `The trail ends at event ${last.sequence}, before ${cut.name}: it was truncated.`,
      last.sequence + 1,
    );
  const stray = await findUnrecorded(db);
  return stray
    ? broken(last.sequence, stray)
    : { intact: true, eventsChecked: last.sequence, problem: null, sequence: null };
}

/**
 * Walks the chain, and names the first break. `snapshot` must not change meanwhile.
 * `saved` are the texts of checkpoints or reports. With `trusted` keys, all that is signed must be theirs.
 */
export async function verifyTrailIn(
  snapshot: Transaction,
  saved: readonly string[],
  trusted: readonly KeyObject[] = [],
): Promise<TrailVerdict> {
  const anchors: Anchor[] = [];
  for (const text of saved) {
    try {
      anchors.push(readAnchor(text, trusted));
    } catch (error) {
      if (!(error instanceof VerificationFailure)) throw error;
      return broken(0, `Saved checkpoint or report ${anchors.length + 1} does not verify. ${error.message}`);
    }
  }
  return walk(snapshot as Database, anchors, trusted);
}

/** As `verifyTrailIn`, in a snapshot of its own, while writers go on. */
export async function verifyTrail(
  databaseUrl: string,
  saved: readonly string[],
  trusted: readonly KeyObject[] = [],
): Promise<TrailVerdict> {
  await requireCurrentSchema(databaseUrl);
  const db = connect(databaseUrl, 1);
  try {
    return await db.$transaction((tx) => verifyTrailIn(tx, saved, trusted), {
      isolationLevel: 'RepeatableRead',
      timeout: DAY,
    });
  } finally {
    await db.$disconnect();
  }
}
