import type { Search } from '../search.js';
import { ValueIndex } from '../value-index.js';
import type { Extensions } from './extensions.js';

/** Reading one code of a listed row takes about as long as weighing this many bytes of a bit vector. */
export const BYTES_PER_ROW_READ = 64;

/**
 * Holds the rows of each pattern on the sparse search's current path, and counts its extensions. A pattern with many
 * rows has them as a bit vector. Once they are few, they become a list, which is partitioned from there on down.
 * Items are known by rank: the rarest is first, so the items after one that has a vector all have one too.
 */
export class PathCounter {
  readonly attributeOf: Int32Array;
  readonly codeOf: Int32Array;
  private readonly index: ValueIndex;
  private readonly itemOf: Int32Array;
  private readonly vectorOf: Uint32Array;
  /** For each level: the pattern's vector, or 0 where its rows are in `rows`, from its start to its end. */
  private readonly levelVectors: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly ends: Uint32Array;
  /** For each level, where the unused part of `rows` starts. */
  private readonly tops: Uint32Array;
  private rows = new Uint32Array(0);
  // By item, for the pattern being counted or partitioned.
  private readonly weights: Float64Array;
  private readonly frequencies: Uint32Array;
  private readonly cursors: Int32Array;
  // The attributes that a list of extensions has, each once.
  private readonly attributes: Int32Array;
  private readonly isListed: Uint8Array;

  constructor(private readonly search: Search) {
    const { table, maxLevel, budget, sizes } = search;
    const index = (this.index = new ValueIndex(table, maxLevel + 1, budget));
    const { frequencies, attributeOf, firstItems, vectorOf } = index;
    this.itemOf = attributeOf.map((_, item) => item).sort((a, b) => frequencies[a] - frequencies[b] || a - b);
    this.attributeOf = this.itemOf.map((item) => attributeOf[item]);
    this.codeOf = this.itemOf.map((item) => item - firstItems[attributeOf[item]]);
    this.vectorOf = vectorOf.map((_, rank) => vectorOf[this.itemOf[rank]]);
    [this.levelVectors, this.starts, this.ends, this.tops] = [0, 1, 2, 3].map(() => new Uint32Array(maxLevel + 1));
    this.levelVectors[0] = index.vectors.all;
    this.weights = new Float64Array(frequencies.length);
    this.frequencies = new Uint32Array(frequencies.length);
    this.cursors = new Int32Array(frequencies.length).fill(-1);
    this.attributes = new Int32Array(sizes.length);
    this.isListed = new Uint8Array(sizes.length);
  }

  /** Makes `root` every item, with its coverage. */
  countRoot(root: Extensions): void {
    const { vectors, listedRows, listStarts, frequencies } = this.index;
    const { counts } = this.search.table;
    root.length = this.itemOf.length;
    this.itemOf.forEach((item, rank) => {
      let coverage = 0;
      if (this.vectorOf[rank] !== 0) coverage = vectors.weighBoth(vectors.all, this.vectorOf[rank]);
      else for (let at = 0; at < frequencies[item]; at++) coverage += counts[listedRows[listStarts[item] + at]];
      root.ranks[rank] = rank;
      root.coverages[rank] = coverage;
    });
  }

  /** Steps down to `level` by the extension at a position of `parent`, with this many extensions to count there. */
  enter(level: number, parent: Extensions, position: number, extensionCount: number): void {
    const { levelVectors, tops, search } = this;
    const { vectors, spares, listedRows, listStarts, frequencies } = this.index;
    const rank = parent.ranks[position];
    const top = tops[level - 1];
    if (levelVectors[level - 1] === 0) {
      return this.setList(level, parent.rowStarts[position], parent.rowStarts[position + 1], top);
    }
    const item = this.itemOf[rank];
    if (this.vectorOf[rank] === 0) {
      const end = top + frequencies[item];
      this.reserve(end);
      for (let at = top; at < end; at++) this.rows[at] = listedRows[listStarts[item] + at - top];
      return this.setList(level, top, end, end);
    }
    vectors.intersect(spares[level], levelVectors[level - 1], this.vectorOf[rank]);
    const likelyRows = (search.table.counts.length * parent.coverages[position]) / search.rowCount;
    const reads = likelyRows * Math.min(extensionCount, search.sizes.length - level);
    if (reads * BYTES_PER_ROW_READ > (extensionCount - 1) * vectors.bytes) {
      levelVectors[level] = spares[level];
      tops[level] = top;
      return;
    }
    this.reserve(top + frequencies[item]);
    const end = vectors.listRows(spares[level], this.rows, top);
    this.setList(level, top, end, end);
  }

  count(level: number, extensions: Extensions): void {
    const { ranks, coverages, length } = extensions;
    const vector = this.levelVectors[level];
    if (vector !== 0) {
      const { vectors } = this.index;
      for (let at = 0; at < length; at++) coverages[at] = vectors.weighBoth(vector, this.vectorOf[ranks[at]]);
      return;
    }
    const { weights, frequencies, itemOf, rows } = this;
    const { columns, counts } = this.search.table;
    const end = this.ends[level];
    for (let at = 0; at < length; at++) weights[itemOf[ranks[at]]] = frequencies[itemOf[ranks[at]]] = 0;
    for (let left = this.listAttributes(extensions); left > 0; left--) {
      const column = columns[this.attributes[left - 1]];
      const firstItem = this.index.firstItems[this.attributes[left - 1]];
      for (let at = this.starts[level]; at < end; at++) {
        const row = rows[at];
        const item = firstItem + column[row];
        weights[item] += counts[row];
        frequencies[item]++;
      }
    }
    for (let at = 0; at < length; at++) coverages[at] = weights[itemOf[ranks[at]]];
  }

  /** Whether the pattern is covered with all the extensions at once. */
  coversAll(level: number, extensions: Extensions): boolean {
    const { ranks, length } = extensions;
    const { threshold, table } = this.search;
    if (level === 0 && this.vectorOf[ranks[0]] === 0) return false;
    if (this.listAttributes(extensions) < length) return false;
    let vector = this.levelVectors[level];
    if (vector !== 0) {
      const { vectors, spares } = this.index;
      for (let at = 0; at < length; at++, vector = spares[level + 1]) {
        vectors.intersect(spares[level + 1], vector, this.vectorOf[ranks[at]]);
        // Most attempts fail early, so look after 2, 4, 8… items.
        const isDue = at === length - 1 || (at > 0 && (at & (at + 1)) === 0);
        if (isDue && vectors.weighBoth(spares[level + 1], vectors.all) < threshold) return false;
      }
      return true;
    }
    const { attributeOf, codeOf, rows } = this;
    let coverage = 0;
    for (let at = this.starts[level]; at < this.ends[level] && coverage < threshold; at++) {
      let met = 0;
      while (met < length && table.columns[attributeOf[ranks[met]]][rows[at]] === codeOf[ranks[met]]) met++;
      if (met === length) coverage += table.counts[rows[at]];
    }
    return coverage >= threshold;
  }

  /** Hands the pattern's rows out to its extensions, which must be some of those just counted. */
  partition(level: number, extensions: Extensions): void {
    if (this.levelVectors[level] !== 0) return;
    const { ranks, rowStarts, length } = extensions;
    const { cursors, itemOf } = this;
    let top = this.tops[level];
    for (let at = 0; at < length; at++) {
      rowStarts[at] = cursors[itemOf[ranks[at]]] = top;
      top += this.frequencies[itemOf[ranks[at]]];
    }
    this.reserve((this.tops[level] = rowStarts[length] = top));
    const { rows } = this;
    const end = this.ends[level];
    for (let left = this.listAttributes(extensions); left > 0; left--) {
      const column = this.search.table.columns[this.attributes[left - 1]];
      const firstItem = this.index.firstItems[this.attributes[left - 1]];
      for (let at = this.starts[level]; at < end; at++) {
        const item = firstItem + column[rows[at]];
        if (cursors[item] >= 0) rows[cursors[item]++] = rows[at];
      }
    }
    for (let at = 0; at < length; at++) cursors[itemOf[ranks[at]]] = -1;
  }

  private setList(level: number, start: number, end: number, top: number): void {
    this.levelVectors[level] = 0;
    this.starts[level] = start;
    this.ends[level] = end;
    this.tops[level] = top;
  }

  private reserve(length: number): void {
    if (length > this.rows.length) this.rows = this.search.budget.grow(this.rows, length);
  }

  /** Fills `attributes`, and returns how many there are. */
  private listAttributes({ ranks, length }: Extensions): number {
    const { attributes, isListed, attributeOf } = this;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const attribute = attributeOf[ranks[at]];
      if (isListed[attribute] === 0) attributes[count++] = attribute;
      isListed[attribute] = 1;
    }
    for (let at = 0; at < count; at++) isListed[attributes[at]] = 0;
    return count;
  }
}
