import type { ImpactRequest, ImpactResult } from '../../coverage/training/types.js';
import { fromJson } from '../db/client.js';
import type { Impact } from '../db/generated/client.js';
import { existing, type Scope } from '../db/scope.js';
import { entriesBy } from '../jobs/entries.js';
import { recordsOf, type WithJob } from '../jobs/records.js';

export type ImpactRecord = WithJob<Impact>;

export const findImpact = recordsOf('impact');

export const impactById = (scope: Scope, id: string): Promise<ImpactRecord> => existing(findImpact(scope, id));

export const impactsOfVersion = entriesBy('impacts', 'version_id');

export const requestOf = (impact: Impact): ImpactRequest => fromJson(impact.request);

export function resultOf(impact: ImpactRecord): ImpactResult | null {
  return impact.job.status === 'SUCCEEDED' ? fromJson(impact.result) : null;
}
