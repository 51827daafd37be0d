import { randomUUID } from 'node:crypto';
import { badInput, LacunaError, limitExceeded } from '../../coverage/errors.js';
import type { ValueMatch } from '../../coverage/representation/matching.js';
import { recordEvents } from '../audit/chain.js';
import { erasedMeanwhile, holdVersions, lockDataset, requireDataset, versions } from '../datasets/lookups.js';
import { toJson } from '../db/client.js';
import type { Population } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { RepeatableRequest } from '../receipts/repeatable-request.js';
import { checkReason, nextNumber } from '../review/records.js';
import { columnsOfRefused, draftTable, type Files, type Setting, type TableDraft, type TableRequest } from './draft.js';
import { tableThread, termsOf } from './in-force.js';
import { populations } from './lookups.js';
import { filesAmong, type Pairing, versionIdsIn } from './stored-table.js';

const MAX_TABLES = 20;

export interface PopulationRequest {
  readonly dataset: string;
  readonly source: string;
  readonly tables: readonly TableRequest[];
  readonly floor: number;
  readonly supersedes?: number;
}

export type AttributeMatch = ValueMatch & { readonly column: string };

export interface TablePreview {
  readonly columns: readonly string[];
  readonly weightColumn: string | null;
  readonly ignoredColumns: readonly string[];
  readonly attributes: readonly AttributeMatch[];
}

export interface PopulationPreview {
  readonly tables: readonly TablePreview[];
  readonly problem: string | null;
  readonly warnings: readonly string[];
}

export function withColumns(matches: readonly ValueMatch[], { columns }: Pairing): AttributeMatch[] {
  const columnOf = new Map(columns.map(({ attribute, column }) => [attribute, column]));
  return matches.map((match) => ({
    ...match,
    column: columnOf.get(match.attribute) ?? match.attribute,
    onlyInData: match.onlyInData.map((unmatched) => ({ ...unmatched, share: null })),
  }));
}

async function settingOf(scope: Scope, { dataset, tables }: PopulationRequest, files?: Files): Promise<Setting> {
  const { id: datasetId } = await requireDataset(scope, dataset);
  if (tables.length > MAX_TABLES) throw limitExceeded(`A population takes at most ${MAX_TABLES} tables. Join some.`);
  const unused = files?.parts.findIndex((_, at) => !tables.some(({ file }) => file === at)) ?? -1;
  if (unused >= 0) throw badInput(`No table uses file ${unused}. Give one "file": ${unused}, or leave the file out.`);
  const [version, current] = await Promise.all([
    versions.require(scope, datasetId),
    populations.find(scope, datasetId),
  ]);
  return { datasetId, terms: termsOf(version), current, files };
}

/** Gives a refusal in place of throwing it. */
function refusalOf(error: unknown): LacunaError {
  if (error instanceof LacunaError) return error;
  throw error;
}

/** One at a time, so that no table is still being read when the caller closes the files. */
async function draftTables(
  scope: Scope,
  setting: Setting,
  tables: readonly TableRequest[],
): Promise<(TableDraft | LacunaError)[]> {
  const outcomes: (TableDraft | LacunaError)[] = [];
  for (const [at, table] of tables.entries()) {
    const outcome = await draftTable(scope, setting, table).catch(refusalOf);
    const needsNaming = outcome instanceof LacunaError && tables.length > 1;
    outcomes.push(needsNaming ? new LacunaError(outcome.code, `Table ${at + 1}: ${outcome.message}`) : outcome);
  }
  return outcomes;
}

/** Refuses what cannot be saved. */
async function accepted(
  setting: Setting,
  floor: number,
  outcomes: readonly (TableDraft | LacunaError)[],
): Promise<{ drafts: TableDraft[]; warnings: string[] }> {
  const drafts = outcomes.map((outcome) => {
    if (outcome instanceof LacunaError) throw outcome;
    return outcome;
  });
  const ofFiles = filesAmong(drafts.map(({ stored }) => stored)).flatMap(({ warnings }) => warnings);
  const ofFit = await tableThread(setting).check({ floor, tables: drafts.map(({ raw }) => raw) }, setting.terms);
  return { drafts, warnings: [...ofFiles, ...ofFit] };
}

async function previewOf(setting: Setting, { stored, raw, ignoredColumns }: TableDraft): Promise<TablePreview> {
  const weightColumn = stored.origin === 'DATASET' ? null : (stored.weightColumn ?? null);
  const used = [...raw.columns.map(({ column }) => column), ...(weightColumn === null ? [] : [weightColumn])];
  const attributes = withColumns(await tableThread(setting).matchesOf(raw, setting.terms), raw);
  return { columns: [...new Set([...used, ...ignoredColumns])], weightColumn, ignoredColumns, attributes };
}

/** A table that would be refused is described as far as it can be, so that its user can mend it. */
export async function previewPopulation(
  scope: Scope,
  request: PopulationRequest,
  files?: Files,
): Promise<PopulationPreview> {
  const setting = await settingOf(scope, request, files);
  const outcomes = await draftTables(scope, setting, request.tables);
  const tables: TablePreview[] = [];
  for (const [at, outcome] of outcomes.entries()) {
    const preview = outcome instanceof LacunaError ? outcome : await previewOf(setting, outcome).catch(refusalOf);
    if (!(preview instanceof LacunaError)) tables.push(preview);
    else {
      const found = await columnsOfRefused(scope, setting, request.tables[at]).catch(refusalOf);
      const columns = found instanceof LacunaError ? [] : found;
      tables.push({ columns, weightColumn: null, ignoredColumns: [], attributes: [] });
    }
  }
  const verdict = await accepted(setting, request.floor, outcomes).catch(refusalOf);
  if (verdict instanceof LacunaError) return { tables, problem: verdict.message, warnings: [] };
  return { tables, problem: null, warnings: verdict.warnings };
}

export async function setPopulation(
  scope: Scope,
  author: string,
  request: PopulationRequest,
  files?: Files,
): Promise<Population> {
  // A repeat would look for the tables to keep in the population that it made itself.
  const saved = RepeatableRequest.savedBefore<Population>(scope.db);
  if (saved) return saved;
  const { source, floor } = request;
  checkReason('source', source);
  const setting = await settingOf(scope, request, files);
  const { datasetId, current } = setting;
  const { drafts } = await accepted(setting, floor, await draftTables(scope, setting, request.tables));
  const { name: datasetName } = await requireDataset(scope, request.dataset);
  // A table that is kept was chosen from the population that was current just now.
  const keeps = request.tables.some(({ keep }) => keep !== undefined);
  const supersedes = request.supersedes ?? (keeps ? current?.number : undefined);
  const tables = drafts.map(({ stored }) => stored);
  return scope.db.$transaction(async (tx) => {
    await lockDataset(tx, datasetId);
    if (!(await holdVersions(tx, versionIdsIn(tables)))) throw erasedMeanwhile();
    const population = await tx.population.create({
      data: {
        id: randomUUID(),
        datasetId,
        number: nextNumber('population', await tx.population.count({ where: { datasetId } }), supersedes),
        source,
        floor,
        tables: toJson(tables),
        author,
        createdAt: new Date(),
      },
    });
    for (const [position, data] of drafts.flatMap(({ blocks }) => blocks).entries()) {
      await tx.populationBlock.createMany({
        data: { populationId: population.id, position, data: new Uint8Array(data) },
      });
    }
    await recordEvents(tx, 'POPULATION_SET', { author, datasetName }, population);
    return population;
  });
}
