import { LRUCache } from 'lru-cache';
import { sharedCopy } from '../../compute/shared-array.js';
import { type CountTable, projectTable } from '../../coverage/count-table.js';
import { classifyMups, type Evidence, GapEvidence } from '../../coverage/findings/kinds.js';
import type { MupList } from '../../coverage/mup-list.js';
import type { Pattern } from '../../coverage/pattern.js';
import { keptIn } from '../review/packed-review.js';

export { tallyKinds } from '../../coverage/findings/kinds.js';

const evidences = new LRUCache<string, GapEvidence>({ max: 2 });

export function classify(table: CountTable, positions: readonly number[], mups: MupList): Uint8Array {
  return sharedCopy<Uint8Array>(Uint8Array, classifyMups(projectTable(table, positions), mups));
}

export function evidenceOf(
  runId: string,
  table: CountTable,
  positions: readonly number[],
  patterns: readonly Pattern[],
): Evidence[] {
  const evidence = keptIn(evidences, runId, () => new GapEvidence(projectTable(table, positions)));
  return patterns.map((pattern) => evidence.of(pattern));
}
