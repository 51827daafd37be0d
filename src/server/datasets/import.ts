import { createHash, randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { badInput, LacunaError } from '../../coverage/errors.js';
import { fromJson, toJson, type Transaction } from '../db/client.js';
import type { Dataset, DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import type { ImportOptions, VersionData } from '../../ingest/types.js';
import { RepeatableRequest } from '../receipts/repeatable-request.js';
import { digestOfJson } from '../../report/signing/digest.js';
import { checkName } from '../runtime/names.js';
import { offThread } from '../runtime/off-thread.js';
import { Turns } from '../runtime/turns.js';
import { runWithStandard } from '../standards/run.js';
import { labelledTableOf, tableOf } from './counts.js';
import type * as importing from './import.thread.js';
import { datasetByName, holdersOf, latestStandingNumbers, lockDataset, lockNames, versions } from './lookups.js';
import { definitionsOf, inheritedBy, labelOf, type VersionSource } from './version.js';

const thread = offThread<typeof importing>(new URL('import.thread.js', import.meta.url), 'bulk');

export const previewUpload = thread.preview;

export interface ImportRequest {
  readonly dataset: string;
  /** `hashes` has the SHA-256 of each file. */
  readonly upload: importing.Upload & { readonly hashes?: readonly string[] };
  readonly options: ImportOptions;
  /** If the client has gone, nothing is saved: it would never learn that it was. */
  readonly isAbandoned?: () => boolean;
}

async function countColumnsUpTo({ db }: Scope, { datasetId, number }: DatasetVersion): Promise<string[]> {
  const earlier = await db.datasetVersion.findMany({
    where: { datasetId, number: { lte: number }, withdrawal: null },
    orderBy: { number: 'desc' },
    select: { source: true },
  });
  return [...new Set(earlier.flatMap(({ source }) => fromJson<VersionSource>(source).options.countColumn || []))];
}

async function dataOf(scope: Scope, version: DatasetVersion): Promise<VersionData> {
  const label = labelOf(version);
  return {
    definitions: definitionsOf(version),
    missingValues: version.missingValues,
    ...inheritedBy(version),
    countColumns: await countColumnsUpTo(scope, version),
    table: await tableOf(scope, version),
    label: label ? { definition: label.definition, table: await labelledTableOf(scope, version, label) } : undefined,
  };
}

/** What a version is read on top of. */
interface Base {
  readonly dataset: Dataset | null;
  readonly previous: DatasetVersion | null;
}

/** Only a key for all datasets can make one, and the refusal is the same whether or not the name is taken. */
async function baseOf(scope: Scope, name: string): Promise<Base> {
  const dataset = await datasetByName(scope, name);
  if (!dataset && scope.isLimited) {
    throw new LacunaError(
      'FORBIDDEN',
      `This key is limited to some datasets, and ${JSON.stringify(name)} is not one of them. Ask an admin for another key.`,
    );
  }
  return { dataset, previous: dataset && (await versions.find(scope, dataset.id)) };
}

/** Locks the dataset, first making it if it is new. Null where the base is no longer what was read. */
async function lockBase(tx: Transaction, name: string, { dataset, previous }: Base): Promise<Dataset | null> {
  if (dataset) {
    await lockDataset(tx, dataset.id);
    const [latest] = await latestStandingNumbers(tx, [dataset.id]);
    return latest === previous?.number ? dataset : null;
  }
  await lockNames(tx);
  const [holder] = await holdersOf(tx, [name]);
  return holder ? null : tx.dataset.create({ data: { id: randomUUID(), name, createdAt: new Date() } });
}

function uploadDigestOf({ upload }: ImportRequest): string | null {
  const hashes = 'text' in upload ? [createHash('sha256').update(upload.text).digest('hex')] : upload.hashes;
  return hashes ? digestOfJson('upload/1', hashes) : null;
}

function repeatWarnings(uploadDigest: string | null, { append }: ImportOptions, { previous }: Base): string[] {
  if (!append || uploadDigest === null || uploadDigest !== previous?.uploadDigest) return [];
  return [
    `This file has the same bytes as the one imported as version ${previous.number}, so its rows probably count twice now. If that was not meant, withdraw the new version.`,
  ];
}

async function saveVersion(
  tx: Transaction,
  author: string,
  request: ImportRequest,
  base: Base,
  draft: importing.VersionDraft,
): Promise<DatasetVersion | null> {
  const dataset = await lockBase(tx, request.dataset, base);
  if (!dataset) return null;
  const last = await tx.datasetVersion.count({ where: { datasetId: dataset.id } });
  const uploadDigest = uploadDigestOf(request);
  const version = await tx.datasetVersion.create({
    data: {
      id: randomUUID(),
      datasetId: dataset.id,
      number: last + 1,
      baseNumber: base.previous?.number === last ? null : base.previous?.number,
      uploadDigest,
      rowCount: draft.rowCount,
      contentHash: draft.contentHash,
      attributes: toJson(draft.attributes),
      definitions: toJson(draft.definitions),
      missingValues: [...draft.missingValues],
      label: draft.label && toJson(draft.label),
      source: toJson(draft.source),
      warnings: [...repeatWarnings(uploadDigest, request.options, base), ...draft.warnings],
      author,
      createdAt: new Date(),
    },
  });
  for (const block of draft.blocks) await tx.countBlock.createMany({ data: { versionId: version.id, ...block } });
  await recordEvents(tx, 'VERSION_IMPORTED', { author, datasetName: dataset.name }, version);
  await runWithStandard(tx, { author, datasetName: dataset.name }, version);
  return version;
}

/** A version builds on the latest, so one that loses a race with another is read again on top of the winner. */
async function readAndSave(given: Scope, author: string, request: ImportRequest): Promise<DatasetVersion> {
  let saved = RepeatableRequest.savedBefore<DatasetVersion | null>(given.db);
  while (!saved) {
    const scope = given.fork();
    const base = await baseOf(scope, request.dataset);
    const previous = base.previous ? await dataOf(scope, base.previous) : undefined;
    const draft = await thread.draftVersion(request.upload, request.options, previous);
    if (request.isAbandoned?.()) throw badInput('The client left before the import was saved.');
    saved = await scope.db.$transaction((tx) => saveVersion(tx, author, request, base, draft));
  }
  return saved;
}

/** Within a process, the imports of one dataset take turns rather than race. */
const turns = new Turns();

export async function importVersion(scope: Scope, author: string, request: ImportRequest): Promise<DatasetVersion> {
  checkName('A dataset', request.dataset);
  // A key that may not import here must not learn, by waiting, that someone else is.
  const { dataset } = await baseOf(scope.fork(), request.dataset);
  return turns.take(dataset?.name ?? request.dataset, () => readAndSave(scope, author, request));
}
