import { type CountTable, mergeRows, newCodeColumn } from '../count-table.js';
import { codeAt, keyLayoutOf, levelRange, type MupList, writePattern } from '../mup-list.js';
import { ANY, type Attribute, domainSizesOf, type Pattern } from '../pattern.js';

/** One run's MUPs, with the domains that its codes refer to. */
export interface CodedMups {
  readonly attributes: readonly Attribute[];
  readonly mups: MupList;
}

/** Distinct patterns by level and then pattern, over domains that hold the values of every run. */
export interface MupUnion extends Omit<MupList, 'coverages'> {
  readonly attributes: readonly Attribute[];
  /** For each pattern, the sum of the weights of the runs that have it. */
  readonly weights: Float64Array;
}

/** Recodes patterns by name and value. The answer is undefined where `to` lacks a value. */
export function translator(
  from: readonly Attribute[],
  to: readonly Attribute[],
): (pattern: Pattern) => Pattern | undefined {
  const targets = from.map(({ name }) => to.findIndex((attribute) => attribute.name === name));
  const codes = from.map(({ values }, at) => {
    const known = new Map(to[targets[at]].values.map((value, code) => [value, code]));
    return values.map((value) => known.get(value));
  });
  return (pattern) => {
    const translated = to.map(() => ANY);
    for (let at = 0; at < pattern.length; at++) {
      const code = pattern[at] === ANY ? ANY : codes[at][pattern[at]];
      if (code === undefined) return undefined;
      translated[targets[at]] = code;
    }
    return translated;
  };
}

/** The attributes of the first list, each with the values that it has in any. */
export function mergeDomains(lists: readonly (readonly Attribute[])[]): Attribute[] {
  return lists[0].map(({ name }) => ({
    name,
    values: [...new Set(lists.flatMap((attributes) => attributes.find((other) => other.name === name)?.values ?? []))],
  }));
}

/** Adds a run's MUPs to a table whose columns are the level and then each code + 1, which merging sorts and dedupes. */
function withRun(
  table: CountTable,
  merged: readonly Attribute[],
  { attributes, mups }: CodedMups,
  weight: number,
): CountTable {
  const known = table.counts.length;
  const length = known + mups.coverages.length;
  const columns = table.columns.map((column, at) => {
    const longer = newCodeColumn(table.attributes[at].values.length, length);
    longer.set(column);
    return longer;
  });
  mups.levelCounts.forEach((_, level) => {
    const { start, end } = levelRange(mups.levelCounts, level);
    columns[0].fill(level, known + start, known + end);
  });
  attributes.forEach(({ name, values }, attribute) => {
    const target = merged.findIndex((other) => other.name === name);
    const codes = new Map(merged[target].values.map((value, code) => [value, code + 1]));
    const recoded = [0, ...values.map((value) => codes.get(value) ?? 0)];
    for (let row = known; row < length; row++)
      columns[target + 1][row] = recoded[codeAt(mups, row - known, attribute) + 1];
  });
  const counts = new Float64Array(length).fill(weight);
  counts.set(table.counts);
  return mergeRows({ attributes: table.attributes, columns, counts });
}

/** The runs have the same attributes, in any order. The first gives the order of attributes and values. */
export function unionOfMups(runs: readonly CodedMups[], weightOf: (run: number) => number = () => 1): MupUnion {
  const attributes = mergeDomains(runs.map((run) => run.attributes));
  const sizes = [attributes.length + 1, ...attributes.map(({ values }) => values.length + 1)];
  let table: CountTable = {
    attributes: sizes.map((size) => ({ name: '', values: new Array(size) })),
    columns: sizes.map((size) => newCodeColumn(size, 0)),
    counts: new Float64Array(),
  };
  runs.forEach((run, at) => (table = withRun(table, attributes, run, weightOf(at))));

  const [levels, ...columns] = table.columns;
  const layout = keyLayoutOf(domainSizesOf(attributes));
  const keys = new Uint32Array(levels.length * layout.wordsPerKey);
  const levelCounts = new Array<number>(attributes.length + 1).fill(0);
  for (let row = 0; row < levels.length; row++) {
    levelCounts[levels[row]]++;
    writePattern(
      { layout, keys },
      row,
      columns.map((column) => column[row] - 1),
    );
  }
  return { attributes, layout, keys, levelCounts, weights: table.counts };
}
