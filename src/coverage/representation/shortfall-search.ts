import { ANY, levelOf, type Pattern } from '../pattern.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { AlignedTable, PopulationShares } from './population-shares.js';
import type { ShortfallTest, Sides } from './shortfall-test.js';
import type { Weights } from './weights.js';

/** The search of a table stops before the level that would take its candidates past this. */
const MOST_CANDIDATES = 1_000_000;

export interface ShortfallSearch {
  readonly shares: PopulationShares;
  readonly data: Weights;
  readonly test: ShortfallTest;
  readonly maxLevel: number;
  readonly mostCandidates?: number;
}

export interface FoundShortfalls {
  /** All the shortfalls up to `level`. */
  readonly patterns: readonly Pattern[];
  readonly level: number;
}

/** A pattern as its last condition and the rest. `item` numbers the conditions of all attributes in one row. */
interface Node {
  readonly parent?: Node;
  readonly attribute: number;
  readonly code: number;
  readonly item: number;
  /** By item, the extensions that are live: neither they nor an ancestor is short, and a descendant could be. */
  children?: Map<number, Node>;
}

function write(node: Node, pattern: number[]): Pattern {
  for (let at = 0; at < pattern.length; at++) pattern[at] = ANY;
  for (let part = node; part.parent; part = part.parent) pattern[part.attribute] = part.code;
  return pattern;
}

/** The parents of a live pattern, which are all live. */
function parentsOf({ parent, item }: Node): Node[] {
  return parent ? [parent, ...parentsOf(parent).map((above) => above.children?.get(item) as Node)] : [];
}

/** The patterns one level down whose parents are all live, each once. Undefined where they are too many. */
function candidatesUnder(live: readonly Node[], most: number): Node[] | undefined {
  const candidates: Node[] = [];
  for (const node of live) {
    const [parent, ...others] = parentsOf(node);
    for (const { attribute, code, item } of parent.children?.values() ?? []) {
      if (attribute <= node.attribute || !others.every((other) => other.children?.has(item))) continue;
      candidates.push({ parent: node, attribute, code, item });
    }
    if (candidates.length > Math.max(0, most)) return undefined;
  }
  return candidates;
}

/** Goes down one table's patterns, level by level, and returns the last level that it finished. */
function searchTable(
  table: AlignedTable,
  search: ShortfallSearch,
  found: PatternTrie<true>,
  patterns: Pattern[],
): number {
  const { shares, data, test, mostCandidates = MOST_CANDIDATES } = search;
  const maxLevel = Math.min(search.maxLevel, table.attributes.length);
  const scratch = shares.attributes.map(() => ANY);
  // A descendant may be a share of less weight, as missing values are left out, and so expect more than its ancestor.
  const leastTotal = table.weights.leastKnown(maxLevel);
  const root: Node = { attribute: -1, code: ANY, item: -1 };
  let candidatesLeft = mostCandidates;
  let item = 0;
  let candidates: Node[] | undefined = table.attributes.flatMap((attribute) =>
    [...shares.attributes[attribute].values.keys()]
      .filter((code) => table.names[attribute]?.[code])
      .map((code) => ({ parent: root, attribute, code, item: item++ })),
  );
  for (let level = 1; level <= maxLevel; level++) {
    if (!candidates) return level - 1;
    if (candidates.length === 0) break;
    const nodes = candidates;
    const weights = table.weightsOf(nodes.length, (at) => write(nodes[at], scratch));
    const logLimit = test.logLimit(level);
    let logLimitBelow = -Infinity;
    for (let below = level + 1; below <= maxLevel; below++)
      logLimitBelow = Math.max(logLimitBelow, test.logLimit(below));

    const isLive = new Uint8Array(nodes.length);
    const suspects: number[] = [];
    const sidesOf = (at: number, coverage: number): Sides => {
      const pattern = write(nodes[at], scratch);
      return {
        coverage,
        comparedRows: data.knownFor(pattern),
        weight: weights[at],
        totalWeight: table.totalFor(pattern),
      };
    };
    for (let at = 0; at < nodes.length; at++) {
      if (weights[at] === 0) continue;
      const empty = sidesOf(at, 0);
      isLive[at] = Number(level < maxLevel && test.fails({ ...empty, totalWeight: leastTotal }, table, logLimitBelow));
      // An earlier table has judged the pattern already.
      if (shares.tableFor(scratch) !== table) isLive[at] &= Number(!found.get(scratch));
      else if (test.fails(empty, table, logLimit)) suspects.push(at);
    }
    data
      .ofEach(suspects.length, (at) => write(nodes[suspects[at]], scratch))
      .forEach((coverage, place) => {
        if (!test.fails(sidesOf(suspects[place], coverage), table, logLimit)) return;
        isLive[suspects[place]] = 0;
        patterns.push([...scratch]);
        found.set(scratch, true);
      });

    const live = nodes.filter((_, at) => isLive[at]);
    for (const node of live) ((node.parent as Node).children ??= new Map()).set(node.item, node);
    candidates = candidatesUnder(live, (candidatesLeft -= nodes.length));
  }
  return search.maxLevel;
}

/**
 * The under-represented patterns with no such ancestor. The ratio is not monotone, so the search prunes on expected
 * rows: where a group could not be flagged even if it were empty, no descendant could.
 */
export function findShortfalls(search: ShortfallSearch): FoundShortfalls {
  const found = new PatternTrie<true>();
  const patterns: Pattern[] = [];
  const level = search.shares.tables.reduce(
    (maxLevel, table) => searchTable(table, { ...search, maxLevel }, found, patterns),
    search.maxLevel,
  );
  return { patterns: patterns.filter((pattern) => levelOf(pattern) <= level), level };
}
