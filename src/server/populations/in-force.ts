// A stored population as one version, and one key, sees it.
import { LacunaError } from '../../coverage/errors.js';
import type { Attribute } from '../../coverage/pattern.js';
import { type ValueMatch, withPopulationValues } from '../../coverage/representation/matching.js';
import type { FittedPopulation, RawTable, VersionTerms } from '../../ingest/fit-population.js';
import { digestOf } from '../../report/signing/digest.js';
import { tableOf } from '../datasets/counts.js';
import { erasedMeanwhile, findVersion, versionById, withdrawalOf } from '../datasets/lookups.js';
import { attributesOf, definitionsOf } from '../datasets/version.js';
import type { DatasetVersion, Population } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import { blocksOfTable, populations, storedTablesOf } from './lookups.js';
import { decodePairing, type Pairing, type StoredTable } from './stored-table.js';
import type * as fitting from './tables.thread.js';

export const tableThread = offThreadFor<typeof fitting>(new URL('tables.thread.js', import.meta.url));

export const OUT_OF_REACH = 'comes from a dataset that was erased, or that this key may not read';

export interface PopulationInForce extends FittedPopulation {
  readonly record: Population;
  /** In the order of the population's own. */
  readonly tables: readonly (StoredTable & Pairing)[];
  /** Names the population and the bins, groups and values that it was fitted to. */
  readonly key: string;
}

export type PairedTable = RawTable & Pairing;

export function termsOf(version: DatasetVersion): VersionTerms {
  const { missingValues } = version;
  return { definitions: definitionsOf(version), missingValues, attributes: attributesOf(version) };
}

/** Versions with the same terms share their work. */
const keyOf = ({ id }: Population, terms: VersionTerms): string =>
  `${id}:${digestOf('terms/1', JSON.stringify(terms))}`;

/** Null where it comes from a dataset that is gone, or hidden from the key. That is asked before any cache is. */
export async function rawTableOf(scope: Scope, record: Population, at: number): Promise<PairedTable | null> {
  const stored = storedTablesOf(record)[at];
  const { sampleSize } = stored;
  const key = `population-table:${record.id}:${at}`;
  const thread = tableThread(record);
  if (stored.origin !== 'DATASET') {
    const table = await remember(key, async () =>
      thread.decodeTable(stored.attributes, await blocksOfTable(scope, record, at)),
    );
    return { table, columns: stored.columns, mappings: stored.mappings, sampleSize };
  }
  const source = await findVersion(scope, stored.versionId);
  if (!source) return null;
  return remember(key, async () => {
    const block = (await blocksOfTable(scope, record, at)).at(0);
    if (!block) throw erasedMeanwhile();
    const pairing = decodePairing(block);
    const table = await thread.renamed(await tableOf(scope, source), pairing.columns);
    return { table, ...pairing, sampleSize: sampleSize ?? Number(source.rowCount) };
  });
}

async function warningsOfTable(scope: Scope, table: StoredTable, at: number): Promise<readonly string[]> {
  if (table.origin !== 'DATASET') return table.warnings;
  const source = await versionById(scope, table.versionId);
  if (!(await withdrawalOf(scope, source))) return [];
  return [
    `Table ${at + 1} is version ${source.number} of another dataset, and that version has been withdrawn. Set the population again.`,
  ];
}

/** The population, or why it cannot be used. Without one of its tables it is not used at all. */
export async function fitTo(
  scope: Scope,
  record: Population,
  version: DatasetVersion,
): Promise<PopulationInForce | { problem: string }> {
  const stored = storedTablesOf(record);
  const found = await Promise.all(stored.map((_, at) => rawTableOf(scope, record, at)));
  const tables = found.filter((table) => table !== null);
  if (tables.length < found.length) {
    return { problem: `The population is not used, since table ${found.indexOf(null) + 1} ${OUT_OF_REACH}.` };
  }
  const terms = termsOf(version);
  const key = keyOf(record, terms);
  const fitted = await remember(`population:${key}`, () =>
    tableThread(record)
      .fit({ floor: record.floor, tables }, terms)
      .catch((error: unknown) => {
        if (error instanceof LacunaError && error.code === 'BAD_USER_INPUT') return { misfit: error.message };
        throw error;
      }),
  );
  if ('misfit' in fitted) return { problem: `The population does not fit version ${version.number}. ${fitted.misfit}` };
  const ofTables = await Promise.all(stored.map((table, at) => warningsOfTable(scope, table, at)));
  const warnings = [...ofTables.flat(), ...fitted.warnings];
  const paired = tables.map(({ columns, mappings }, at) => ({ ...stored[at], columns, mappings }));
  return { record, tables: paired, key, population: fitted.population, warnings };
}

/** Today's population, or that of a number. Null where there is none that can be used with the version. */
export async function populationFor(
  scope: Scope,
  version: DatasetVersion,
  number?: number,
): Promise<PopulationInForce | null> {
  const record = await populations.find(scope, version.datasetId, number);
  const fitted = record && (await scope.once(fitTo, `${record.id}:${version.id}`, () => fitTo(scope, record, version)));
  return fitted && 'record' in fitted ? fitted : null;
}

/** The version's attributes with the values that only today's population has: all that rules and decisions can name. */
export function nameableAttributesOf(scope: Scope, version: DatasetVersion): Promise<Attribute[]> {
  return scope.once(nameableAttributesOf, version.id, async () =>
    withPopulationValues(attributesOf(version), (await populationFor(scope, version))?.population),
  );
}

export async function matchesIn(
  scope: Scope,
  record: Population,
  at: number,
  version: DatasetVersion,
): Promise<ValueMatch[]> {
  const raw = await rawTableOf(scope, record, at);
  if (!raw) return [];
  const terms = termsOf(version);
  return remember(`matches:${keyOf(record, terms)}:${at}`, () => tableThread(record).matchesOf(raw, terms));
}
