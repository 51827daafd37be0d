import { notFound } from '../../coverage/errors.js';
import type { Database } from './client.js';
import { Prisma } from './generated/client.js';
import { allBy, batched, keptOnceFinal, oneBy, type Scope } from './scope.js';

interface Numbered {
  readonly datasetId: string;
  readonly number: number;
}

/** Look-ups for records that count from 1 within their dataset, with no gaps. */
export interface NumberedLookup<Row> {
  count(scope: Scope, datasetId: string): Promise<number>;
  /** The latest where `number` is left out. */
  find(scope: Scope, datasetId: string, number?: number): Promise<Row | null>;
  require(scope: Scope, datasetId: string, number?: number): Promise<Row>;
  /** Oldest first. */
  all(scope: Scope, datasetId: string): Promise<Row[]>;
}

type Where = { OR: { datasetId: string; number?: { in: number[] } }[] };

export function numbered<Row extends Numbered>(
  noun: string,
  table: 'dataset_versions' | 'oracles' | 'reports' | 'standards' | 'populations',
  query: (db: Database, where: Where) => Promise<Row[]>,
): NumberedLookup<Row> {
  const count = batched(async (db, ids: string[]) => {
    const rows = await db.$queryRaw<{ last: number }[]>`
      SELECT (SELECT coalesce(max(number), 0) FROM ${Prisma.raw(table)} WHERE dataset_id = wanted.id) AS last
      FROM unnest(${ids}::text[]) WITH ORDINALITY AS wanted (id, place) ORDER BY place`;
    return rows.map(({ last }) => last);
  });
  const byNumber = keptOnceFinal(
    table,
    oneBy(
      ({ datasetId, number }: Row): Numbered => ({ datasetId, number }),
      (db, keys) => {
        const numbers = new Map(keys.map(({ datasetId }) => [datasetId, [] as number[]]));
        for (const { datasetId, number } of keys) numbers.get(datasetId)?.push(number);
        return query(db, { OR: [...numbers].map(([datasetId, wanted]) => ({ datasetId, number: { in: wanted } })) });
      },
    ),
  );
  const find = async (scope: Scope, datasetId: string, number?: number): Promise<Row | null> => {
    const wanted = number ?? (await count(scope, datasetId));
    return wanted < 1 ? null : byNumber(scope, { datasetId, number: wanted });
  };
  return {
    count,
    find,
    all: allBy(
      (row: Row) => row.datasetId,
      async (db, ids) =>
        (await query(db, { OR: ids.map((datasetId) => ({ datasetId })) })).sort((a, b) => a.number - b.number),
    ),
    async require(scope, datasetId, number) {
      const row = await find(scope, datasetId, number);
      if (row) return row;
      throw notFound(`The dataset has no ${noun} ${number}. Its latest is ${await count(scope, datasetId)}.`);
    },
  };
}
