/**
 * A list that can be read a stretch at a time. Each item has a key that rises along the list and stays with the item
 * while others come and go, which is what a cursor holds.
 */
export interface Listing<Item> {
  readonly length: number;
  keyAt(position: number): number | string;
  slice(start: number, end: number): Item[] | Promise<Item[]>;
}

/** Of items that are known already, or that each take a look-up once they are on a page. */
export function listingOf<Entry, Item = Entry>(
  entries: ArrayLike<Entry>,
  keyOf: (entry: Entry, position: number) => number | string,
  load: (entry: Entry) => Item | Promise<Item> = (entry) => entry as unknown as Item,
): Listing<Item> {
  return {
    length: entries.length,
    keyAt: (position) => keyOf(entries[position], position),
    slice: (start, end) => Promise.all(Array.from({ length: end - start }, (_, at) => load(entries[start + at]))),
  };
}

/** For a list that never changes. */
export const byPosition = (_: unknown, position: number): number => position;

export const EMPTY_LISTING: Listing<never> = listingOf([], byPosition);
