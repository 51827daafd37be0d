// What an erasure does to the other datasets that took the erased one as a pool or a population.
import { formatCount, listOf } from '../../coverage/wording.js';
import type { Transaction } from '../db/client.js';
import type { Scope } from '../db/scope.js';
import { firstPositionOf, storedTablesOf } from '../populations/lookups.js';
import { documentOf, reports } from '../reports/lookups.js';
import { borrowedByReport } from '../reports/sources.js';
import { findDataset } from './lookups.js';

export interface Borrower {
  readonly datasetId: string;
  readonly populationNumbers: readonly number[];
  readonly planCount: number;
}

export interface Loans {
  /** Of the erased dataset. */
  readonly versionIds: readonly string[];
  readonly borrowers: readonly Borrower[];
}

/** Removes the pairings of their populations and the lists of their plans. The dataset's versions must be locked. */
export async function takeBackLoans(tx: Transaction, datasetId: string): Promise<Loans> {
  const versionIds = (await tx.datasetVersion.findMany({ where: { datasetId }, select: { id: true } })).map(
    ({ id }) => id,
  );
  const found = await tx.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT id FROM populations, jsonb_array_elements(tables) AS one
    WHERE dataset_id <> ${datasetId} AND one->>'versionId' = ANY(${versionIds}::text[])`;
  const populationIds = found.map(({ id }) => id);
  const populations = await tx.population.findMany({
    where: { id: { in: populationIds } },
    orderBy: { number: 'asc' },
  });
  for (const population of populations) {
    const positions = storedTablesOf(population).flatMap((table, at) =>
      table.origin === 'DATASET' && versionIds.includes(table.versionId) ? firstPositionOf(population, at) : [],
    );
    await tx.populationBlock.deleteMany({ where: { populationId: population.id, position: { in: positions } } });
  }
  const plans = await tx.$queryRaw<{ datasetId: string }[]>`
    DELETE FROM plan_blocks USING plans
    WHERE plan_id = plans.id AND dataset_id <> ${datasetId} AND (
      options->>'poolVersionId' = ANY(${versionIds}::text[])
      OR (dataset_id, (options->>'populationNumber')::int) IN (
        SELECT dataset_id, number FROM populations WHERE id = ANY(${populationIds}::text[])
      )
    )
    RETURNING dataset_id AS "datasetId"`;
  const borrowers = [...new Set([...populations, ...plans].map((row) => row.datasetId))].map((id) => ({
    datasetId: id,
    populationNumbers: populations.filter((row) => row.datasetId === id).map(({ number }) => number),
    planCount: plans.filter((row) => row.datasetId === id).length,
  }));
  return { versionIds, borrowers };
}

async function reportsHolding(scope: Scope, datasetId: string, versionIds: readonly string[]): Promise<number[]> {
  const numbers: number[] = [];
  for (const report of await reports.all(scope, datasetId)) {
    const { content } = (await documentOf(scope.fork(), report)).signed;
    const borrowed = await borrowedByReport(scope, datasetId, content);
    if (borrowed.some((id) => versionIds.includes(id))) numbers.push(report.number);
  }
  return numbers;
}

const numberedAs = (noun: string, numbers: readonly number[]): string =>
  `${noun}${numbers.length === 1 ? '' : 's'} ${listOf(numbers.map(String))}`;

/** What each of them has lost, and what it still holds. A key hears only of those that it may read. */
export async function warningsOfLoans(scope: Scope, { versionIds, borrowers }: Loans): Promise<string[]> {
  const warnings: string[] = [];
  for (const { datasetId, populationNumbers, planCount } of borrowers) {
    const dataset = await findDataset(scope, datasetId);
    if (!dataset) continue;
    const name = JSON.stringify(dataset.name);
    const kept = await reportsHolding(scope, datasetId, versionIds);
    if (populationNumbers.length > 0) {
      warnings.push(
        `${name} took ${numberedAs('population', populationNumbers)} from it, which can no longer be used. ` +
          'Any decisions or rules there still have the values that they name.',
      );
    }
    if (planCount > 0) {
      const plans = planCount === 1 ? 'One plan' : `${formatCount(planCount)} plans`;
      warnings.push(`${plans} of ${name} drew on it. The lists are gone, and only the totals remain.`);
    }
    if (kept.length > 0) {
      warnings.push(
        `Figures, column names and values from it remain in ${numberedAs('report', kept)} of ${name}, ` +
          `since a signed report cannot change. Only erasing ${name} removes them.`,
      );
    }
  }
  return warnings;
}
