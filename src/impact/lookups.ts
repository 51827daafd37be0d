import type { ImpactRequest, ImpactResult } from '../coverage/impact/types.js';
import { fromJson } from '../db/client.js';
import type { Impact, Job } from '../db/generated/client.js';
import { existing, oneBy, type Scope } from '../db/scope.js';
import { entriesBy } from '../jobs/entries.js';

export type ImpactRecord = Impact & { job: Job };

export const findImpact = oneBy(
  (impact: ImpactRecord) => impact.id,
  async (db, ids) => {
    const jobs = await db.job.findMany({ where: { id: { in: ids } }, include: { impact: true } });
    return jobs.flatMap(({ impact, ...job }) => (impact ? [{ ...impact, job }] : []));
  },
);

export const impactById = (scope: Scope, id: string): Promise<ImpactRecord> => existing(findImpact(scope, id));

export const impactsOfVersion = entriesBy('impacts', 'version_id');

export const requestOf = (impact: Impact): ImpactRequest => fromJson(impact.request);

export function resultOf(impact: ImpactRecord): ImpactResult | null {
  return impact.job.status === 'SUCCEEDED' ? fromJson(impact.result) : null;
}
