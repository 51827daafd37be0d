import { allInReach } from '../datasets/lookups.js';
import { fromJson } from '../db/client.js';
import type { Population, PopulationBlock } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';
import { allBy, type Scope } from '../db/scope.js';
import { digestOfBlock, type StoredTable, versionIdsIn } from './stored-table.js';

export const populations = numbered('population', 'populations', (db, where) => db.population.findMany({ where }));

export const storedTablesOf = (population: Population): StoredTable[] => fromJson(population.tables);

/** The versions that a dataset's population of this number is counted from. */
export async function sourcesOfPopulation(scope: Scope, datasetId: string, number?: number | null): Promise<string[]> {
  return number ? versionIdsIn(storedTablesOf(await populations.require(scope, datasetId, number))) : [];
}

const blocksOf = allBy(
  (block: PopulationBlock) => block.populationId,
  (db, ids) => db.populationBlock.findMany({ where: { populationId: { in: ids } }, orderBy: { position: 'asc' } }),
);

/** The position of a table's first block. Those of all tables are numbered in one series. */
export const firstPositionOf = (population: Population, at: number): number =>
  storedTablesOf(population)
    .slice(0, at)
    .reduce((sum, { blockDigests }) => sum + blockDigests.length, 0);

export async function blocksOfTable(scope: Scope, population: Population, at: number): Promise<Uint8Array[]> {
  const [start, end] = [at, at + 1].map((count) => firstPositionOf(population, count));
  const blocks = await blocksOf(scope, population.id);
  return blocks.filter(({ position }) => position >= start && position < end).map(({ data }) => data);
}

/** A table from a dataset that was erased has lost its block. */
export async function blocksAreIntact(scope: Scope, population: Population): Promise<boolean> {
  const expected: string[] = [];
  for (const table of storedTablesOf(population)) {
    if (await allInReach(scope, versionIdsIn([table]))) expected.push(...table.blockDigests);
  }
  const found = (await blocksOf(scope.fork(), population.id)).map(({ data }) => digestOfBlock(data));
  return found.join() === expected.join();
}
