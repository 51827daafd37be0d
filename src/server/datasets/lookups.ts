import { conflict, notFound } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import type { Transaction } from '../db/client.js';
import type { Dataset, DatasetVersion, Rename, Withdrawal } from '../db/generated/client.js';
import { numbered, type NumberedLookup } from '../db/numbered.js';
import { allBy, batched, existing, keptOnceFinal, oneBy, type Scope } from '../db/scope.js';

/** An advisory lock's number: "LACN" in ASCII. */
const NAMES_LOCK = 0x4c41434e;

const ifVisible =
  (find: (scope: Scope, key: string) => Promise<Dataset | null>) =>
  async (scope: Scope, key: string): Promise<Dataset | null> => {
    const dataset = await find(scope, key);
    return dataset && scope.mayRead(dataset.id) ? dataset : null;
  };

export const findDataset = ifVisible(
  oneBy(
    (dataset: Dataset) => dataset.id,
    (db, ids) => db.dataset.findMany({ where: { id: { in: ids } } }),
  ),
);

export const datasetById = (scope: Scope, id: string): Promise<Dataset> => existing(findDataset(scope, id));

/** The dataset that has, or once had, each name. It takes no notice of any key's limit. */
export async function holdersOf(tx: Transaction, names: readonly string[]): Promise<(Dataset | null)[]> {
  const rows = await tx.$queryRaw<(Dataset & { wanted: string })[]>`
    SELECT wanted, id, name, created_at AS "createdAt" FROM datasets JOIN (
      SELECT name AS wanted, id FROM datasets WHERE name = ANY(${names}::text[])
      UNION SELECT old_name, dataset_id FROM renames WHERE old_name = ANY(${names}::text[])
    ) AS held USING (id)`;
  const holders = new Map(rows.map(({ wanted, ...dataset }) => [wanted, dataset]));
  return names.map((name) => holders.get(name) ?? null);
}

/** By its name, or by one that it had before. */
export const datasetByName = ifVisible(batched(holdersOf));

/** Oldest first. */
export const renamesOf = allBy(
  (rename: Rename) => rename.datasetId,
  (db, ids) => db.rename.findMany({ where: { datasetId: { in: ids } }, orderBy: { number: 'asc' } }),
);

/** Its name, and then those that it had before, the latest first. */
export async function namesOf(scope: Scope, { id, name }: Dataset): Promise<string[]> {
  return [...new Set([name, ...(await renamesOf(scope, id)).map(({ oldName }) => oldName).reverse()])];
}

const findAll = batched(async (db) => [await db.dataset.findMany()]);

export async function allDatasets(scope: Scope): Promise<Dataset[]> {
  return (await findAll(scope, 'all')).filter(({ id }) => scope.mayRead(id));
}

export async function noSuchDataset(scope: Scope, name: string): Promise<Error> {
  const names = (await allDatasets(scope)).map((row) => row.name);
  const remedy = scope.isLimited ? ' This key is limited to some datasets.' : ' Import a version first.';
  return notFound(`There is no dataset ${JSON.stringify(name)}.${suggestNearest(name, names) || remedy}`);
}

export async function requireDataset(scope: Scope, name: string): Promise<Dataset> {
  const dataset = await datasetByName(scope, name);
  if (!dataset) throw await noSuchDataset(scope, name);
  return dataset;
}

export const erasedMeanwhile = (): Error => notFound('The dataset was erased while this request was under way.');

/** Makes the writers of one dataset take turns, so that its numbers have no gaps and its checks hold at commit. */
export async function lockDataset(tx: Transaction, id: string): Promise<void> {
  if ((await tx.$executeRaw`SELECT FROM datasets WHERE id = ${id} FOR NO KEY UPDATE`) === 0) throw erasedMeanwhile();
}

/** Keeps a free name free until the transaction ends. It comes before any other lock. */
export async function lockNames(tx: Transaction): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(${NAMES_LOCK})`;
}

/** The number of each dataset's latest version that is not withdrawn, or 0. */
export async function latestStandingNumbers(tx: Transaction, datasetIds: readonly string[]): Promise<number[]> {
  const rows = await tx.$queryRaw<{ last: number }[]>`
    SELECT coalesce((
      SELECT number FROM dataset_versions version
      WHERE dataset_id = wanted.id AND NOT EXISTS (SELECT FROM withdrawals WHERE version_id = version.id)
      ORDER BY number DESC LIMIT 1
    ), 0) AS last
    FROM unnest(${datasetIds}::text[]) WITH ORDINALITY AS wanted (id, place) ORDER BY place`;
  return rows.map(({ last }) => last);
}

const latestStanding = batched(latestStandingNumbers);
const everyVersion = numbered('version', 'dataset_versions', (db, where) => db.datasetVersion.findMany({ where }));

/** A withdrawn version is counted, listed and found by its number, but is never the latest. */
export const versions: NumberedLookup<DatasetVersion> = {
  ...everyVersion,
  find: async (scope, id, number) => everyVersion.find(scope, id, number ?? (await latestStanding(scope, id))),
  require: async (scope, id, number) => everyVersion.require(scope, id, number ?? (await latestStanding(scope, id))),
};

/** Null if its dataset was erased, or is not the key's to read. */
export const findVersion = keptOnceFinal(
  'version',
  oneBy(
    (version: DatasetVersion) => version.id,
    (db, ids) => db.datasetVersion.findMany({ where: { id: { in: ids } } }),
  ),
);

export const versionById = (scope: Scope, id: string): Promise<DatasetVersion> => existing(findVersion(scope, id));

/** Of versions that a record draws on. One is out of reach if it was erased, or is not the key's to read. */
export async function allInReach(scope: Scope, versionIds: readonly string[]): Promise<boolean> {
  return (await Promise.all(versionIds.map((id) => findVersion(scope, id)))).every(Boolean);
}

/** Makes an erasure wait for a transaction that saves what it took from these versions. False if one is gone. */
export async function holdVersions(tx: Transaction, versionIds: readonly string[]): Promise<boolean> {
  const ids = [...new Set(versionIds)];
  if (ids.length === 0) return true;
  return (
    (await tx.$executeRaw`SELECT FROM dataset_versions WHERE id = ANY(${ids}::text[]) FOR KEY SHARE`) === ids.length
  );
}

/** The version that this one inherited from, and appended to if it appended. 0 for the first. */
export const baseNumberOf = ({ baseNumber, number }: DatasetVersion): number => baseNumber ?? number - 1;

const withdrawalsOf = allBy(
  (withdrawal: Withdrawal) => withdrawal.datasetId,
  (db, ids) => db.withdrawal.findMany({ where: { datasetId: { in: ids } } }),
);

export async function withdrawalOf(scope: Scope, { id, datasetId }: DatasetVersion): Promise<Withdrawal | null> {
  return (await withdrawalsOf(scope, datasetId)).find(({ versionId }) => versionId === id) ?? null;
}

export async function withdrawnVersionIds(scope: Scope, datasetId: string): Promise<Set<string>> {
  return new Set((await withdrawalsOf(scope, datasetId)).map(({ versionId }) => versionId));
}

/** Those that are not withdrawn, oldest first. */
export async function standingVersions(scope: Scope, datasetId: string): Promise<DatasetVersion[]> {
  const [all, withdrawn] = await Promise.all([versions.all(scope, datasetId), withdrawnVersionIds(scope, datasetId)]);
  return all.filter(({ id }) => !withdrawn.has(id));
}

export async function requireStanding(scope: Scope, version: DatasetVersion): Promise<void> {
  const withdrawal = await withdrawalOf(scope, version);
  if (withdrawal) throw conflict(`Version ${version.number} was withdrawn by ${withdrawal.author}. Use another.`);
}
