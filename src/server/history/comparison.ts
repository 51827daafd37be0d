import { badInput } from '../../coverage/errors.js';
import { CHANGE_KINDS, type ChangeKind, type ComparedRun } from '../../coverage/comparison/changes.js';
import { GAP_ORIGINS, type GapOrigin } from '../../coverage/comparison/origins.js';
import { patternAt } from '../../coverage/mup-list.js';
import { type Condition, conditionsOf, type Pattern, requirePattern } from '../../coverage/pattern.js';
import type { MupStatus } from '../../coverage/statuses/types.js';
import { tableOf } from '../datasets/counts.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { checkLevel } from '../review/mup-listing.js';
import { packedReviewOf, reviewKeyOf, reviewStateOf } from '../review/state.js';
import { judgementOf } from '../review/statuses.js';
import { gapThread, packedRunOf } from '../runs/gaps.js';
import type { progressFrom } from '../runs/gaps.thread.js';
import { requireSucceededRun } from '../runs/lookups.js';
import { type RunView, viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { type Listing, listingOf } from '../runtime/listing.js';
import { codedMupsOf, historyThread } from './history.js';
import type { ChangeFilter, Counts, ExplainedChanges } from './history.thread.js';
import { differencesInSettings } from './settings.js';

export interface Comparison {
  readonly before: RunView;
  readonly after: RunView;
}

export interface MupChange {
  readonly comparison: Comparison;
  readonly conditions: readonly Condition[];
  readonly kind: ChangeKind;
  readonly origin: GapOrigin | null;
}

export async function comparisonOf(scope: Scope, beforeId: string, afterId: string): Promise<Comparison> {
  const [before, after] = await Promise.all(
    [beforeId, afterId].map(async (id) => viewOf(scope, await requireSucceededRun(scope, id))),
  );
  if (before.run.datasetId !== after.run.datasetId) {
    throw badInput('The runs belong to different datasets. Compare runs on versions of one dataset.');
  }
  const differences = differencesInSettings(before, after);
  if (differences.length > 0) {
    throw badInput(`The runs differ in ${differences.join(' and in ')}. Run both versions with the same settings.`);
  }
  return { before, after };
}

async function countsOf(scope: Scope, { version, attributes, threshold }: RunView): Promise<Counts> {
  return { versionId: version.id, table: await tableOf(scope, version), attributes, threshold };
}

function changesOf(scope: Scope, { before, after }: Comparison): Promise<ExplainedChanges> {
  const sideOf = async (view: RunView): Promise<ComparedRun & Counts> => {
    const [run, counts] = await Promise.all([codedMupsOf(scope, view), countsOf(scope, view)]);
    return { ...run, ...counts };
  };
  return remember(`changes:${before.id}:${after.id}`, async () =>
    historyThread(after.run).compare(...(await Promise.all([sideOf(before), sideOf(after)]))),
  );
}

export async function countChanges(
  scope: Scope,
  comparison: Comparison,
): Promise<{ kind: ChangeKind; count: number }[]> {
  const { kindTally } = await changesOf(scope, comparison);
  return CHANGE_KINDS.map((kind, code) => ({ kind, count: kindTally[code] }));
}

export async function countOrigins(
  scope: Scope,
  comparison: Comparison,
): Promise<{ origin: GapOrigin; count: number }[]> {
  const { originTally } = await changesOf(scope, comparison);
  return GAP_ORIGINS.map((origin, code) => ({ origin, count: originTally[code] }));
}

/** Both versions under today's review. */
export async function compareProgress(
  scope: Scope,
  { before, after }: Comparison,
): Promise<ReturnType<typeof progressFrom>> {
  const state = await reviewStateOf(scope, after.run.datasetId);
  return remember(`progress-from:${before.id}:${reviewKeyOf(after, state)}`, async () =>
    gapThread(after.run).progressFrom(
      ...(await Promise.all([packedRunOf(scope, before, state), packedRunOf(scope, after, state)])),
    ),
  );
}

export async function listChanges(
  scope: Scope,
  comparison: Comparison,
  { kind, origin, level, status }: Omit<ChangeFilter, 'status'> & { status?: readonly MupStatus[] },
): Promise<Listing<MupChange>> {
  checkLevel(level);
  const { before, after } = comparison;
  const [changes, state] = await Promise.all([changesOf(scope, comparison), reviewStateOf(scope, after.run.datasetId)]);
  const key = `change-selection:${before.id}:${status ? reviewKeyOf(after, state) : after.id}:${JSON.stringify([kind, origin, level, status])}`;
  const chosen = await remember(key, async () =>
    historyThread(after.run).selectChanges(changes, {
      kind,
      origin,
      level,
      status: status && {
        wanted: status,
        reviews: await Promise.all([after, before].map((view) => packedReviewOf(view, state))),
      },
    }),
  );
  const { union, kinds, origins } = changes;
  return listingOf(
    chosen,
    (index) => index,
    (index) => ({
      comparison,
      conditions: conditionsOf(patternAt(union, index), union.attributes),
      kind: CHANGE_KINDS[kinds[index]],
      origin: GAP_ORIGINS.at(origins[index]) ?? null,
    }),
  );
}

export async function statusOfChange(scope: Scope, { comparison, conditions, kind }: MupChange): Promise<MupStatus> {
  const view = kind === 'DROPPED' ? comparison.before : comparison.after;
  return (await judgementOf(scope, view, requirePattern(conditions, view.attributes))).status;
}

const mupAboveIn = batchedWithin(async (scope, view: RunView, patterns: readonly Pattern[]) =>
  historyThread(view.run).mupsAbove(await countsOf(scope, view), patterns),
);

export async function swallowerOf(
  scope: Scope,
  { comparison: { after }, conditions, kind }: MupChange,
): Promise<Condition[] | null> {
  if (kind !== 'SWALLOWED') return null;
  return conditionsOf(await mupAboveIn(scope, after, requirePattern(conditions, after.attributes)), after.attributes);
}
