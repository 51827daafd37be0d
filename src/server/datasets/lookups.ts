import { notFound } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import type { Transaction } from '../db/client.js';
import type { Dataset, DatasetVersion } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';
import { batched, existing, keptOnceFinal, oneBy, type Scope } from '../db/scope.js';

const findDataset = keptOnceFinal(
  'dataset',
  oneBy(
    (dataset: Dataset) => dataset.id,
    (db, ids) => db.dataset.findMany({ where: { id: { in: ids } } }),
  ),
);

export const datasetById = (scope: Scope, id: string): Promise<Dataset> => existing(findDataset(scope, id));

export const datasetByName = oneBy(
  (dataset: Dataset) => dataset.name,
  (db, names) => db.dataset.findMany({ where: { name: { in: names } } }),
);

const findAll = batched(async (db) => [await db.dataset.findMany()]);

export const allDatasets = (scope: Scope): Promise<Dataset[]> => findAll(scope, 'all');

export async function requireDataset(scope: Scope, name: string): Promise<Dataset> {
  const dataset = await datasetByName(scope, name);
  if (dataset) return dataset;
  const names = (await allDatasets(scope)).map((row) => row.name);
  throw notFound(
    `There is no dataset ${JSON.stringify(name)}.${suggestNearest(name, names) || ' Import a version first.'}`,
  );
}

/** Makes the writers of one dataset take turns, so that its numbers have no gaps and its checks hold at commit. */
export async function lockDataset(tx: Transaction, id: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM datasets WHERE id = ${id} FOR NO KEY UPDATE`;
}

export const versions = numbered('version', 'dataset_versions', (db, where) => db.datasetVersion.findMany({ where }));

const findVersion = keptOnceFinal(
  'version',
  oneBy(
    (version: DatasetVersion) => version.id,
    (db, ids) => db.datasetVersion.findMany({ where: { id: { in: ids } } }),
  ),
);

export const versionById = (scope: Scope, id: string): Promise<DatasetVersion> => existing(findVersion(scope, id));
