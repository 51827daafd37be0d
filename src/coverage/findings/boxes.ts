import { ANY, type Pattern } from '../pattern.js';

/** Every combination of some codes for each attribute. `cells` are those combinations. */
export interface Box<Cell> {
  readonly codes: readonly (readonly number[])[];
  readonly cells: readonly Cell[];
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export const attributesSetBy = (pattern: Pattern): number[] => [...pattern.keys()].filter((at) => pattern[at] !== ANY);

/** Joins the boxes that differ on one attribute alone. */
function joinAlong<Cell>(boxes: readonly Box<Cell>[], attribute: number): Box<Cell>[] {
  return groupBy(boxes, ({ codes }) => codes.with(attribute, []).join(';')).map((alike) => ({
    codes: alike[0].codes.with(
      attribute,
      alike.flatMap(({ codes }) => codes[attribute]).sort((a, b) => a - b),
    ),
    cells: alike.flatMap(({ cells }) => cells),
  }));
}

/**
 * A few boxes that hold exactly some distinct patterns, each once. The fewest is hard to find, so for each set of
 * attributes it joins along one after another, and keeps the best of the starts.
 */
export function coverWithBoxes<Cell extends { readonly pattern: Pattern }>(cells: readonly Cell[]): Box<Cell>[] {
  return groupBy(cells, ({ pattern }) => attributesSetBy(pattern).join()).flatMap((alike) => {
    const set = attributesSetBy(alike[0].pattern);
    const singles: Box<Cell>[] = alike.map((cell) => ({ codes: cell.pattern.map((code) => [code]), cells: [cell] }));
    return set
      .map((_, start) => [...set.slice(start), ...set.slice(0, start)].reduce(joinAlong<Cell>, singles))
      .reduce((best, boxes) => (boxes.length < best.length ? boxes : best), singles);
  });
}
