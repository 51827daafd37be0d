import DataLoader from 'dataloader';
import { cacheEra, keep, recall } from '../runtime/cache.js';
import type { Database } from './client.js';

/**
 * One request's or job's view of the database. Within it, a look-up is made once. It is also where a key's limit to
 * some datasets is enforced: the look-ups below treat a row of any other dataset as one that does not exist.
 */
export class Scope {
  private readonly known = new Map<object, Map<string, unknown>>();

  /** An audit does not trust the cache: it must see the rows as they are, not as they ought to have stayed. */
  constructor(
    readonly db: Database,
    readonly trustsCache = true,
    private readonly onlyDatasets?: ReadonlySet<string>,
  ) {}

  get isLimited(): boolean {
    return this.onlyDatasets !== undefined;
  }

  mayRead(datasetId: string): boolean {
    return this.onlyDatasets?.has(datasetId) ?? true;
  }

  /** After a write or a wait, so that later reads see it. */
  refresh(): void {
    this.known.clear();
  }

  /** For reads too large to keep until the request ends. */
  fork(): Scope {
    return new Scope(this.db, this.trustsCache, this.onlyDatasets);
  }

  once<Value>(owner: object, key: string, create: () => Value): Value {
    const values = this.known.get(owner) ?? new Map<string, unknown>();
    this.known.set(owner, values);
    if (!values.has(key)) values.set(key, create());
    return values.get(key) as Value;
  }
}

/** A row that names no dataset, such as a block, is reached only through one that does. */
function isVisible(scope: Scope, row: unknown): boolean {
  const { datasetId } = row as { datasetId?: string };
  return datasetId === undefined || scope.mayRead(datasetId);
}

/** The size keeps a statement well under Postgres's limit on parameters. */
const BATCHING = { cacheKeyFn: JSON.stringify, maxBatchSize: 5000 };

/** Turns a function of many keys that share a group into a function of one, whose calls are gathered for each group. */
export function batchedWithin<Group extends { readonly id: string }, Key, Value>(
  load: (scope: Scope, group: Group, keys: readonly Key[]) => Promise<ArrayLike<Value>>,
): (scope: Scope, group: Group, key: Key) => Promise<Value> {
  const create = (scope: Scope, group: Group): DataLoader<Key, Value, string> =>
    new DataLoader((keys) => load(scope, group, keys), BATCHING);
  return (scope, group, key) => scope.once(load, group.id, () => create(scope, group)).load(key);
}

/**
 * Turns a query for many keys into a function of one. The calls of all requests in one turn of the event loop share a
 * statement, so a busy server does less work for each. It is sent after they were made, so no answer is stale.
 */
export function batched<Key, Value>(
  load: (db: Database, keys: Key[]) => Promise<Value[]>,
): (scope: Scope, key: Key) => Promise<Value> {
  const gathering = new WeakMap<Database, DataLoader<Key, Value, string>>();
  const loaderOn = (db: Database): DataLoader<Key, Value, string> => {
    const loader =
      gathering.get(db) ??
      new DataLoader(
        (keys: readonly Key[]) => {
          gathering.delete(db);
          return load(db, [...keys]);
        },
        { ...BATCHING, batchScheduleFn: (dispatch) => setImmediate(dispatch) },
      );
    gathering.set(db, loader);
    return loader;
  };
  return (scope, key) => scope.once(load, JSON.stringify(key), () => loaderOn(scope.db).load(key));
}

/** A batched look-up of all the rows of each key, in the order that the query gives them. */
export function allBy<Key, Row>(
  keyOf: (row: Row) => Key,
  query: (db: Database, keys: Key[]) => Promise<Row[]>,
): (scope: Scope, key: Key) => Promise<Row[]> {
  const find = batched(async (db, keys: Key[]) => {
    const groups = new Map(keys.map((key) => [JSON.stringify(key), [] as Row[]]));
    for (const row of await query(db, keys)) groups.get(JSON.stringify(keyOf(row)))?.push(row);
    return [...groups.values()];
  });
  return (scope, key) =>
    scope.isLimited ? find(scope, key).then((rows) => rows.filter((row) => isVisible(scope, row))) : find(scope, key);
}

/** A batched look-up of the first row of each key. */
export function oneBy<Key, Row>(
  keyOf: (row: Row) => Key,
  query: (db: Database, keys: Key[]) => Promise<Row[]>,
): (scope: Scope, key: Key) => Promise<Row | null> {
  const all = allBy(keyOf, query);
  return async (scope, key) => (await all(scope, key))[0] ?? null;
}

/** Serves a row from the cache once it can no longer change. `name` tells the look-up from all others. */
export function keptOnceFinal<Key, Row>(
  name: string,
  find: (scope: Scope, key: Key) => Promise<Row | null>,
  isFinal: (row: Row) => boolean = () => true,
): (scope: Scope, key: Key) => Promise<Row | null> {
  return async (scope, key) => {
    if (!scope.trustsCache) return find(scope, key);
    const cacheKey = `${name}:${JSON.stringify(key)}`;
    // The scope comes first, so that one request never sees a job both before and after its end.
    return scope.once(find, cacheKey, async () => {
      const kept = recall<Row>(cacheKey);
      if (kept) return isVisible(scope, kept) ? kept : null;
      const era = cacheEra();
      const row = await find(scope, key);
      return row !== null && isFinal(row) && era === cacheEra() ? keep(cacheKey, row) : row;
    });
  };
}

/** For a row that a foreign key promises. */
export async function existing<Row>(lookup: Promise<Row | null | undefined>): Promise<Row> {
  const row = await lookup;
  if (row == null) throw new Error('A record that another one refers to is missing.');
  return row;
}
