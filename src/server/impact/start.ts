import { recordEvents } from '../audit/chain.js';
import { badInput } from '../../coverage/errors.js';
import { checkImpactRequest } from '../../coverage/training/impact.js';
import type { ImpactRequest } from '../../coverage/training/types.js';
import { type Condition, conditionsOf, requirePattern } from '../../coverage/pattern.js';
import { requireDataset, versions } from '../datasets/lookups.js';
import { attributesOf, labelledAttributesOf, labelOf, type StoredLabel } from '../datasets/version.js';
import { toJson } from '../db/client.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { enqueue } from '../jobs/lifecycle.js';

export interface ImpactStart extends Omit<ImpactRequest, 'conditions'> {
  readonly dataset: string;
  readonly version?: number;
  readonly pattern: readonly Condition[];
}

export function requireLabel(version: DatasetVersion): StoredLabel {
  const label = labelOf(version);
  if (label) return label;
  throw badInput(`Version ${version.number} has no label to predict. Import the file again with the label option.`);
}

/** Queues an impact study, and gives its id. */
export async function startImpact(scope: Scope, author: string, input: ImpactStart): Promise<string> {
  const dataset = await requireDataset(scope, input.dataset);
  const version = await versions.require(scope, dataset.id, input.version);
  const attributes = attributesOf(version);
  const { seed, repeats, steps, positiveLabel } = input;
  const conditions = conditionsOf(requirePattern(input.pattern, attributes), attributes);
  const request: ImpactRequest = { conditions, seed, repeats, steps, positiveLabel };
  checkImpactRequest(request, labelledAttributesOf(version, requireLabel(version)));
  return scope.db.$transaction(async (tx) => {
    const job = await enqueue(tx, 'IMPACT', { author, datasetName: dataset.name });
    const impact = await tx.impact.create({ data: { id: job.id, versionId: version.id, request: toJson(request) } });
    await recordEvents(tx, 'IMPACT_STARTED', job, { ...impact, job });
    return impact.id;
  });
}
