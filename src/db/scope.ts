import DataLoader from 'dataloader';
import type { Database } from './client.js';

/** One request's or job's view of the database. Within it, look-ups of one kind share a statement and an answer. */
export class Scope {
  private readonly loaders = new Map<object, Map<string, unknown>>();

  constructor(readonly db: Database) {}

  /** After a write or a wait, so that later reads see it. */
  refresh(): void {
    this.loaders.clear();
  }

  /** For reads too large to keep until the request ends. */
  fork(): Scope {
    return new Scope(this.db);
  }

  loaderFor<Loader>(owner: object, group: string, create: () => Loader): Loader {
    const groups = this.loaders.get(owner) ?? new Map<string, unknown>();
    this.loaders.set(owner, groups);
    if (!groups.has(group)) groups.set(group, create());
    return groups.get(group) as Loader;
  }
}

/** Keeps a statement well under Postgres's limit on parameters. */
const MAX_BATCH = 5000;

/** Turns a function of many keys that share a group into a function of one, whose calls are gathered for each group. */
export function batchedWithin<Group extends { readonly id: string }, Key, Value>(
  load: (scope: Scope, group: Group, keys: readonly Key[]) => Promise<ArrayLike<Value>>,
): (scope: Scope, group: Group, key: Key) => Promise<Value> {
  const create = (scope: Scope, group: Group): DataLoader<Key, Value, string> =>
    new DataLoader((keys) => load(scope, group, keys), { cacheKeyFn: JSON.stringify, maxBatchSize: MAX_BATCH });
  return (scope, group, key) => scope.loaderFor(load, group.id, () => create(scope, group)).load(key);
}

/** Turns a function of many keys into a function of one, whose calls are gathered. */
export function batched<Key, Value>(
  load: (db: Database, keys: Key[]) => Promise<Value[]>,
): (scope: Scope, key: Key) => Promise<Value> {
  const one = batchedWithin((scope, _, keys: readonly Key[]) => load(scope.db, [...keys]));
  return (scope, key) => one(scope, { id: '' }, key);
}

/** A batched look-up of all the rows of each key, in the order that the query gives them. */
export function allBy<Key, Row>(
  keyOf: (row: Row) => Key,
  query: (db: Database, keys: Key[]) => Promise<Row[]>,
): (scope: Scope, key: Key) => Promise<Row[]> {
  return batched(async (db, keys: Key[]) => {
    const groups = new Map(keys.map((key) => [JSON.stringify(key), [] as Row[]]));
    for (const row of await query(db, keys)) groups.get(JSON.stringify(keyOf(row)))?.push(row);
    return [...groups.values()];
  });
}

/** A batched look-up of the first row of each key. */
export function oneBy<Key, Row>(
  keyOf: (row: Row) => Key,
  query: (db: Database, keys: Key[]) => Promise<Row[]>,
): (scope: Scope, key: Key) => Promise<Row | null> {
  const all = allBy(keyOf, query);
  return async (scope, key) => (await all(scope, key))[0] ?? null;
}

/** For a row that a foreign key promises. */
export async function existing<Row>(lookup: Promise<Row | null | undefined>): Promise<Row> {
  const row = await lookup;
  if (row == null) throw new Error('A record that another one refers to is missing.');
  return row;
}
