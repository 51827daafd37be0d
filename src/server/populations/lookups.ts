import { fromJson } from '../db/client.js';
import type { Population, PopulationBlock } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';
import { allBy, type Scope } from '../db/scope.js';
import { digestOfBlock, filesAmong, type StoredTable } from './stored-table.js';

export const populations = numbered('population', 'populations', (db, where) => db.population.findMany({ where }));

export const storedTablesOf = (population: Population): StoredTable[] => fromJson(population.tables);

const digestsIn = (tables: readonly StoredTable[]): string[] =>
  filesAmong(tables).flatMap(({ blockDigests }) => blockDigests);

const blocksOf = allBy(
  (block: PopulationBlock) => block.populationId,
  (db, ids) => db.populationBlock.findMany({ where: { populationId: { in: ids } }, orderBy: { position: 'asc' } }),
);

/** The blocks of one table. Those of all tables are numbered in one series. */
export async function blocksOfTable(scope: Scope, population: Population, at: number): Promise<Uint8Array[]> {
  const [start, end] = [at, at + 1].map((count) => digestsIn(storedTablesOf(population).slice(0, count)).length);
  return start === end ? [] : (await blocksOf(scope, population.id)).slice(start, end).map(({ data }) => data);
}

export async function blocksAreIntact(scope: Scope, population: Population): Promise<boolean> {
  const found = (await blocksOf(scope.fork(), population.id)).map(({ data }) => digestOfBlock(data));
  return found.join() === digestsIn(storedTablesOf(population)).join();
}
