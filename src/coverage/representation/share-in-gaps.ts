import { withRoom } from '../counting/types.js';
import { type RunBasis, runTableOf } from '../findings/types.js';
import { levelRange, type MupList, readPattern } from '../mup-list.js';
import { ANY, domainSizesOf, findPattern, type Pattern } from '../pattern.js';
import { findMups } from '../search/find-mups.js';
import { materialGaps } from '../statuses/max-covered-level.js';
import { isOpen, MUP_STATUSES } from '../statuses/types.js';
import type { AlignedTable, PopulationShares } from './population-shares.js';
import { fullRows } from './shortfall-test.js';

/** The edges of the first nodes are kept in an array, which is far quicker to read than a map. */
const MOST_LISTED_EDGES = 2 ** 23;

/** Patterns of one level as a trie of their conditions. An edge is numbered by its node and its condition. */
class LevelTrie {
  private listed = new Int32Array(1024);
  private readonly mapped = new Map<number, number>();
  private readonly firstItems: Int32Array;
  private readonly itemCount: number;
  private nodeCount = 1;

  constructor(
    sizes: readonly number[],
    private readonly level: number,
  ) {
    this.firstItems = new Int32Array(sizes.length);
    this.itemCount = sizes.reduce((first, size, at) => (this.firstItems[at] = first) + size, 0);
  }

  add(pattern: Pattern): void {
    for (let at = 0, node = 0, left = this.level; left > 0; at++) {
      if (pattern[at] === ANY) continue;
      const edge = node * this.itemCount + this.firstItems[at] + pattern[at];
      // A leaf has no edges, so it needs no number of its own.
      node = this.child(edge) || (left > 1 ? this.nodeCount++ : 1);
      left--;
      if (edge >= MOST_LISTED_EDGES) this.mapped.set(edge, node);
      else {
        while (edge >= this.listed.length) this.listed = withRoom(this.listed, this.listed.length);
        this.listed[edge] = node;
      }
    }
  }

  matches(row: Pattern, node = 0, from = 0, left = this.level): boolean {
    if (left === 0) return true;
    const start = node * this.itemCount;
    for (let at = from; at <= row.length - left; at++) {
      const child = this.child(start + this.firstItems[at] + row[at]);
      if (child > 0 && this.matches(row, child, at + 1, left - 1)) return true;
    }
    return false;
  }

  /** 0 where there is none. */
  private child(edge: number): number {
    if (edge < this.listed.length) return this.listed[edge];
    return edge < MOST_LISTED_EDGES ? 0 : (this.mapped.get(edge) ?? 0);
  }
}

/**
 * The share of a population that matches an open pattern, worked out a level at a time. Every open pattern lies under
 * an open MUP or a value that only the population has, or else has a MATERIAL decision of its own.
 */
export class ShareInGaps {
  private readonly shares: number[] = [];
  /** The population's full combinations that are in no gap so far. */
  private rows: number[];
  private readonly total: number;
  private inGaps = 0;
  private searched?: { level: number; mups: MupList };

  /** The table has all of the run's attributes. Without `mups`, it searches for them. */
  constructor(
    private readonly basis: RunBasis & { readonly mups?: MupList; readonly statuses?: Uint8Array },
    private readonly population: PopulationShares,
    private readonly aligned: AlignedTable,
  ) {
    this.rows = fullRows(aligned.table);
    this.total = this.rows.reduce((sum, row) => sum + aligned.table.counts[row], 0);
    this.searched = basis.mups && { level: Infinity, mups: basis.mups };
  }

  /** Null where the population has no full combination. */
  upTo(level: number): number | null {
    if (this.total === 0) return null;
    if (!this.searched || this.searched.level < level) {
      const { mups } = findMups(runTableOf(this.basis), { threshold: this.basis.threshold, maxLevel: level });
      this.searched = { level, mups };
    }
    while (this.shares.length <= level) {
      if (this.rows.length > 0) this.takeLevel(this.shares.length, this.searched.mups);
      this.shares.push(this.rows.length === 0 ? 1 : this.inGaps / this.total);
    }
    return this.shares[level];
  }

  private takeLevel(level: number, mups: MupList): void {
    const { attributes, columns, counts } = this.aligned.table;
    const trie = new LevelTrie(domainSizesOf(attributes), level);
    let isEmpty = true;
    for (const pattern of this.openPatterns(level, mups)) {
      trie.add(pattern);
      isEmpty = false;
    }
    if (isEmpty) return;
    const codes = columns.map(() => ANY);
    this.rows = this.rows.filter((row) => {
      for (let at = 0; at < codes.length; at++) codes[at] = columns[at][row];
      if (!trie.matches(codes)) return true;
      this.inGaps += counts[row];
      return false;
    });
  }

  private *openPatterns(level: number, mups: MupList): Generator<Pattern> {
    const { table, review, threshold, statuses } = this.basis;
    const isJudgedOpen = (pattern: Pattern): boolean => isOpen(this.population.review.judge(pattern).status);
    const { attributes, reviewInput } = this.population;
    const pattern = attributes.map(() => ANY);
    const { start, end } = levelRange(mups.levelCounts, level);
    for (let index = start; index < end; index++) {
      // The run's own status holds, unless a value that only the population has makes an infeasible pattern possible.
      const known = statuses && MUP_STATUSES[statuses[index]];
      if (known === 'IMMATERIAL') continue;
      readPattern(mups, index, pattern);
      if ((known && isOpen(known)) || isJudgedOpen(pattern)) yield pattern;
    }
    for (const [at, position] of level === 1 ? review.runAttributes.entries() : []) {
      for (let code = table.attributes[position].values.length; code < attributes[at].values.length; code++) {
        const unseen = pattern.fill(ANY).with(at, code);
        if (isJudgedOpen(unseen)) yield unseen;
      }
    }
    // A pattern's own decision stands whatever the others are, so only this level's are counted.
    const decisions = review.decisions.filter(
      ({ verdict, conditions }) => verdict === 'MATERIAL' && conditions.length === level,
    );
    for (const { conditions } of materialGaps({ ...reviewInput, decisions }, table, threshold)) {
      yield findPattern(conditions, attributes) as Pattern;
    }
  }
}
