import { recordEvents } from '../audit/chain.js';
import { measureImpact } from '../../coverage/training/impact.js';
import { labelledTableOf } from '../datasets/counts.js';
import { versionById } from '../datasets/lookups.js';
import { toJson } from '../db/client.js';
import { Scope } from '../db/scope.js';
import type { JobHandler } from '../jobs/lifecycle.js';
import { impactById, requestOf } from './lookups.js';
import { requireLabel } from './start.js';

export const performImpact: JobHandler = async (db, id, onProgress) => {
  const scope = new Scope(db);
  const impact = await impactById(scope, id);
  const version = await versionById(scope, impact.versionId);
  const table = await labelledTableOf(scope, version, requireLabel(version));
  const result = toJson(measureImpact(table, requestOf(impact), onProgress));

  return async (tx, claim) => {
    const job = await claim();
    const saved = await tx.impact.update({ where: { id }, data: { result } });
    await recordEvents(tx, 'IMPACT_SUCCEEDED', job, { ...saved, job });
  };
};
