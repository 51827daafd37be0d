import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { conflict } from '../../coverage/errors.js';
import type { Dataset } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { checkName } from '../runtime/names.js';
import { holdersOf, lockDataset, lockNames, requireDataset } from './lookups.js';

/** The dataset keeps its old name too, so programs that use it go on working. */
export async function renameDataset(
  scope: Scope,
  author: string,
  { dataset, name }: { dataset: string; name: string },
): Promise<Dataset> {
  checkName('A dataset', name);
  const { id } = await requireDataset(scope, dataset);
  return scope.db.$transaction(async (tx) => {
    await lockNames(tx);
    await lockDataset(tx, id);
    const [holder] = await holdersOf(tx, [name]);
    if (holder && holder.id !== id) {
      const how =
        holder.name === name ? 'taken' : `a former name of ${JSON.stringify(holder.name)}, and still leads to it`;
      throw conflict(`The name ${JSON.stringify(name)} is ${how}. Choose another.`);
    }
    const before = await tx.dataset.findUniqueOrThrow({ where: { id } });
    if (before.name === name) return before;
    const number = (await tx.rename.count({ where: { datasetId: id } })) + 1;
    const rename = await tx.rename.create({
      data: {
        id: randomUUID(),
        datasetId: id,
        number,
        oldName: before.name,
        newName: name,
        author,
        createdAt: new Date(),
      },
    });
    const renamed = await tx.dataset.update({ where: { id }, data: { name } });
    await recordEvents(tx, 'DATASET_RENAMED', { author, datasetName: name }, rename);
    return renamed;
  });
}
