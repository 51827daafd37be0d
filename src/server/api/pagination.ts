import { badInput } from '../../coverage/errors.js';
import type { NumberedLookup } from '../db/numbered.js';
import type { Scope } from '../db/scope.js';
import { digestOf } from '../../report/signing/digest.js';
import { type Listing, listingOf } from '../runtime/listing.js';

export const MAX_PAGE_SIZE = 1000;

type Key = number | string;

export interface PageArgs {
  readonly first: number;
  readonly after?: string;
  readonly skip?: number;
}

/** The parts that cost a read are functions, which GraphQL calls only if they were asked for. */
export interface Connection<Node> {
  nodes(): Promise<Node[]>;
  edges(): Promise<{ node: Node; cursor: string }[]>;
  totalCount: number | (() => Promise<number>);
  pageInfo: { hasNextPage: boolean; hasPreviousPage: boolean; startCursor: string | null; endCursor: string | null };
}

/** A cursor carries a mark of its list, so that one from another list is refused rather than misread. */
const markOf = (list: string): string => digestOf('cursor/1', list).slice(0, 8);

export function checkPageSize(first: number): void {
  if (first < 0 || first > MAX_PAGE_SIZE) {
    throw badInput(`first must be from 0 to ${MAX_PAGE_SIZE}, not ${first}. Use after for further pages.`);
  }
}

export function keyOfCursor(list: string, cursor: string, only?: 'number'): Key {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, mark, number, name] = /^(\w{8})(?:#(-?\d{1,9})|\$(.*))$/s.exec(text) ?? [];
  if (mark === markOf(list) && (!only || number !== undefined)) return name ?? Number(number);
  throw badInput('after is not a cursor of this list. Pass an endCursor that the same query gave.');
}

export function connectionOf<Node>(
  list: string,
  keys: readonly Key[],
  load: () => Node[] | Promise<Node[]>,
  {
    totalCount,
    ...neighbours
  }: Pick<Connection<Node>, 'totalCount'> & { hasNextPage: boolean; hasPreviousPage: boolean },
): Connection<Node> {
  const mark = markOf(list);
  const cursorOf = (key: Key): string =>
    Buffer.from(`${mark}${typeof key === 'number' ? '#' : '$'}${key}`).toString('base64url');
  const ends = keys.length > 0 ? [keys[0], keys[keys.length - 1]].map(cursorOf) : [null, null];
  let loaded: Promise<Node[]> | undefined;
  const nodes = (): Promise<Node[]> => (loaded ??= Promise.resolve(load()));
  return {
    nodes,
    edges: async () => (await nodes()).map((node, at) => ({ node, cursor: cursorOf(keys[at]) })),
    totalCount,
    pageInfo: { ...neighbours, startCursor: ends[0], endCursor: ends[1] },
  };
}

function positionAfter(listing: Listing<unknown>, key: Key): number {
  let [low, high] = [0, listing.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (listing.keyAt(middle) <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `list` names the list and its order, but not its filters: a cursor stays good when they change. */
export function paginate<Node>(
  list: string,
  listing: Listing<Node>,
  { first, after, skip = 0 }: PageArgs,
): Connection<Node> {
  checkPageSize(first);
  if (skip < 0) throw badInput(`skip must be at least 0, not ${skip}.`);
  const start = Math.min(
    listing.length,
    skip + (after === undefined ? 0 : positionAfter(listing, keyOfCursor(list, after))),
  );
  const end = Math.min(listing.length, start + first);
  const keys = Array.from({ length: end - start }, (_, at) => listing.keyAt(start + at));
  return connectionOf(list, keys, () => listing.slice(start, end), {
    totalCount: listing.length,
    hasNextPage: end < listing.length,
    hasPreviousPage: start > 0,
  });
}

export function paginateByName<Row extends { name: string }>(
  list: string,
  rows: readonly Row[],
  args: PageArgs,
): Connection<Row> {
  return paginate(
    list,
    listingOf(
      rows.toSorted((a, b) => (a.name < b.name ? -1 : 1)),
      ({ name }) => name,
    ),
    args,
  );
}

export async function paginateNumbered<Row>(
  scope: Scope,
  noun: string,
  lookup: Pick<NumberedLookup<Row>, 'count' | 'require'>,
  datasetId: string,
  args: PageArgs & { newestFirst?: boolean },
): Promise<Connection<Row>> {
  const count = await lookup.count(scope, datasetId);
  const keys = Array.from({ length: count }, (_, at) => (args.newestFirst ? at - count : at + 1));
  const listing = listingOf(
    keys,
    (key) => key,
    (key) => lookup.require(scope, datasetId, Math.abs(key)),
  );
  return paginate(`${noun}:${datasetId}:${args.newestFirst ?? false}`, listing, args);
}
