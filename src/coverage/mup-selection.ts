import { codeAt, levelRange, type MupList, patternAt } from './mup-list.js';
import { ANY, type Pattern, valueCountOf } from './pattern.js';

export type MupOrder = 'LEVEL' | 'DEFICIT' | 'VALUE_COUNT';

export interface MupFilter {
  readonly level?: number;
  /** Attributes that must not be X. */
  readonly attributes?: readonly number[];
  /** A pattern whose values a MUP must have. */
  readonly within?: Pattern;
  /** Codes of the statuses wanted. */
  readonly statuses?: readonly number[];
  /** Codes of the kinds wanted. */
  readonly kinds?: readonly number[];
}

/** A stable counting sort by a key that many MUPs share. Gives their positions. */
function orderByKey<Key>(
  length: number,
  keyOf: (index: number) => Key,
  compare: (a: Key, b: Key) => number,
): Uint32Array {
  const classes = new Map<Key, number>();
  const sizes: number[] = [];
  const classOf = new Uint32Array(length);
  for (let index = 0; index < length; index++) {
    const key = keyOf(index);
    const known = classes.get(key) ?? sizes.push(0) - 1;
    if (sizes[known]++ === 0) classes.set(key, known);
    classOf[index] = known;
  }
  const next = new Uint32Array(sizes.length);
  let start = 0;
  for (const [, known] of [...classes].sort(([a], [b]) => compare(a, b))) {
    next[known] = start;
    start += sizes[known];
  }
  const order = new Uint32Array(length);
  for (let index = 0; index < length; index++) order[next[classOf[index]]++] = index;
  return order;
}

/** The list's positions with the largest deficit, or value count, first. Ties keep the list's own order. */
export function orderMups(
  mups: MupList,
  domainSizes: readonly number[],
  order: Exclude<MupOrder, 'LEVEL'>,
): Uint32Array {
  const { length } = mups.coverages;
  if (order === 'DEFICIT')
    return orderByKey(
      length,
      (index) => mups.coverages[index],
      (a, b) => a - b,
    );
  const valueCount = (index: number): number | bigint => {
    let count = 1;
    for (let at = 0; at < domainSizes.length; at++) if (codeAt(mups, index, at) === ANY) count *= domainSizes[at];
    return count <= Number.MAX_SAFE_INTEGER ? count : valueCountOf(patternAt(mups, index), domainSizes);
  };
  return orderByKey(length, valueCount, (a, b) => (a > b ? -1 : 1));
}

/** The places in `order` (by default the list's own) of the MUPs that pass the filter, rising. */
export function selectMups(
  mups: MupList,
  filter: MupFilter,
  statuses?: Uint8Array,
  order?: Uint32Array,
  kinds?: Uint8Array,
): Uint32Array {
  const { length } = mups.coverages;
  const { start, end } = levelRange(mups.levelCounts, filter.level);
  const [wantedStatuses, wantedKinds] = [filter.statuses, filter.kinds].map((codes = []) =>
    codes.reduce((mask, code) => mask | (1 << code), 0),
  );
  const required = [
    ...(filter.attributes ?? []).map((attribute) => ({ attribute, code: ANY })),
    ...(filter.within ?? []).flatMap((code, attribute) => (code === ANY ? [] : [{ attribute, code }])),
  ];
  const passes = (index: number): boolean => {
    if (index < start || index >= end) return false;
    if (filter.statuses && statuses && !(wantedStatuses & (1 << statuses[index]))) return false;
    if (filter.kinds && kinds && !(wantedKinds & (1 << kinds[index]))) return false;
    for (const { attribute, code } of required) {
      const actual = codeAt(mups, index, attribute);
      if (code === ANY ? actual === ANY : actual !== code) return false;
    }
    return true;
  };
  const places = new Uint32Array(end - start);
  let count = 0;
  for (let place = order ? 0 : start; place < (order ? length : end); place++) {
    if (passes(order ? order[place] : place)) places[count++] = place;
  }
  return places.subarray(0, count);
}
