import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { conflict } from '../../coverage/errors.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { baseNumberOf, lockDataset, requireDataset, versions, withdrawnVersionIds } from './lookups.js';
import { checkReason } from './reason.js';
import { sourceOf } from './version.js';

/** A dataset always keeps a version that stands, so whatever asks for its latest gets one. */
export async function withdrawVersion(
  scope: Scope,
  author: string,
  { dataset, version: number, reason }: { dataset: string; version: number; reason: string },
): Promise<DatasetVersion> {
  checkReason(reason);
  const { id: datasetId, name } = await requireDataset(scope, dataset);
  const version = await versions.require(scope, datasetId, number);
  await scope.db.$transaction(async (tx) => {
    await lockDataset(tx, datasetId);
    const earlier = await tx.withdrawal.findUnique({ where: { versionId: version.id } });
    if (earlier) throw conflict(`Version ${number} was already withdrawn, by ${earlier.author}.`);
    if ((await tx.datasetVersion.count({ where: { datasetId, withdrawal: null } })) === 1) {
      throw conflict(
        `Version ${number} is the only one that stands. Import the right file first, or have an admin erase the dataset.`,
      );
    }
    const withdrawal = await tx.withdrawal.create({
      data: { id: randomUUID(), datasetId, versionId: version.id, number, reason, author, createdAt: new Date() },
    });
    await recordEvents(tx, 'VERSION_WITHDRAWN', { author, datasetName: name }, withdrawal);
  });
  return version;
}

/** Names the versions that stand and hold this one's rows, since they were appended to it. */
export async function warningsOfWithdrawal(scope: Scope, { datasetId, number }: DatasetVersion): Promise<string[]> {
  const [all, withdrawn] = await Promise.all([versions.all(scope, datasetId), withdrawnVersionIds(scope, datasetId)]);
  const holding = new Set([number]);
  for (const version of all) {
    if (sourceOf(version).appended && holding.has(baseNumberOf(version))) holding.add(version.number);
  }
  const left = all.filter((version) => holding.has(version.number) && !withdrawn.has(version.id));
  if (left.length === 0) return [];
  const numbers = left.map((version) => version.number).join(', ');
  return [
    left.length === 1
      ? `Version ${numbers} was appended to version ${number}, and still holds its rows. Withdraw it too, and append its file again.`
      : `Versions ${numbers} were appended to version ${number}, and still hold its rows. Withdraw them too, and append their files again.`,
  ];
}
