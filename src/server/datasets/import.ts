import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { badInput } from '../../coverage/errors.js';
import { type Database, fromJson, toJson } from '../db/client.js';
import type { DatasetVersion } from '../db/generated/client.js';
import { existing, Scope } from '../db/scope.js';
import type { ImportOptions, VersionData } from '../../ingest/types.js';
import { checkName } from '../runtime/names.js';
import { offThread } from '../runtime/off-thread.js';
import { labelledTableOf, tableOf } from './counts.js';
import type * as importing from './import.thread.js';
import { datasetByName, lockDataset, versions } from './lookups.js';
import { definitionsOf, labelOf, type VersionSource } from './version.js';

const thread = offThread<typeof importing>(new URL('import.thread.js', import.meta.url), 'bulk');

export const previewUpload = thread.preview;

export interface ImportRequest {
  readonly dataset: string;
  readonly upload: importing.Upload;
  readonly options: ImportOptions;
  /** If the client has gone, nothing is saved: it would never learn that it was. */
  readonly isAbandoned?: () => boolean;
}

async function countColumnsUpTo({ db }: Scope, { datasetId, number }: DatasetVersion): Promise<string[]> {
  const earlier = await db.datasetVersion.findMany({
    where: { datasetId, number: { lte: number } },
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
    countColumns: await countColumnsUpTo(scope, version),
    table: await tableOf(scope, version),
    label: label ? { definition: label.definition, table: await labelledTableOf(scope, version, label) } : undefined,
  };
}

/** Null where another process has taken the number meanwhile. */
function saveVersion(
  db: Database,
  author: string,
  name: string,
  number: number,
  draft: importing.VersionDraft,
): Promise<DatasetVersion | null> {
  return db.$transaction(async (tx) => {
    await tx.dataset.createMany({ data: { id: randomUUID(), name, createdAt: new Date() }, skipDuplicates: true });
    const { id: datasetId } = await existing(tx.dataset.findUnique({ where: { name } }));
    await lockDataset(tx, datasetId);
    if ((await tx.datasetVersion.count({ where: { datasetId, number } })) > 0) return null;
    const version = await tx.datasetVersion.create({
      data: {
        id: randomUUID(),
        datasetId,
        number,
        rowCount: draft.rowCount,
        contentHash: draft.contentHash,
        attributes: toJson(draft.attributes),
        definitions: toJson(draft.definitions),
        missingValues: [...draft.missingValues],
        label: draft.label && toJson(draft.label),
        source: toJson(draft.source),
        warnings: [...draft.warnings],
        author,
        createdAt: new Date(),
      },
    });
    for (const block of draft.blocks) await tx.countBlock.createMany({ data: { versionId: version.id, ...block } });
    await recordEvents(tx, 'VERSION_IMPORTED', { author, datasetName: name }, version);
    return version;
  });
}

/** A version builds on the one before, so one that loses the race for its number is read again on top of the winner. */
async function readAndSave(db: Database, author: string, request: ImportRequest): Promise<DatasetVersion> {
  for (;;) {
    const scope = new Scope(db);
    const dataset = await datasetByName(scope, request.dataset);
    const previous = dataset && (await versions.find(scope, dataset.id));
    const draft = await thread.draftVersion(
      request.upload,
      request.options,
      previous ? await dataOf(scope, previous) : undefined,
    );
    if (request.isAbandoned?.()) throw badInput('The client left before the import was saved.');
    const saved = await saveVersion(db, author, request.dataset, (previous?.number ?? 0) + 1, draft);
    if (saved) return saved;
  }
}

/** The last import in line for each dataset. Within a process they take turns rather than race. */
const lastInLine = new Map<string, Promise<unknown>>();

export async function importVersion(db: Database, author: string, request: ImportRequest): Promise<DatasetVersion> {
  checkName('A dataset', request.dataset);
  const start = (): Promise<DatasetVersion> => readAndSave(db, author, request);
  const turn = (lastInLine.get(request.dataset) ?? Promise.resolve()).then(start, start);
  lastInLine.set(request.dataset, turn);
  try {
    return await turn;
  } finally {
    if (lastInLine.get(request.dataset) === turn) lastInLine.delete(request.dataset);
  }
}
