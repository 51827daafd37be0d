import { ANY, type Pattern } from '../pattern.js';

/** Attributes are looked up together as long as they have at most this many patterns. */
const CHUNK_PATTERNS = 1024;

interface Chunk {
  readonly attributes: number[];
  size: number;
  /** By pattern over the chunk's attributes, a bit for each waiver that generalises it there. Filled on first use. */
  readonly vectors: (Int32Array | undefined)[];
}

/** Finds the first of many patterns that generalises a given one, with a few ANDs for every 32 of them. */
export class WaiverIndex {
  private readonly chunks: Chunk[] = [];
  private readonly found: Int32Array[] = [];

  constructor(
    private readonly waivers: readonly Pattern[],
    private readonly domainSizes: readonly number[],
  ) {
    domainSizes.forEach((size, attribute) => {
      if (waivers.every((waiver) => waiver[attribute] === ANY)) return;
      const last = this.chunks.at(-1);
      if (last && last.size * (size + 1) <= CHUNK_PATTERNS) {
        last.attributes.push(attribute);
        last.size *= size + 1;
      } else this.chunks.push({ attributes: [attribute], size: size + 1, vectors: [] });
    });
    for (const { vectors, size } of this.chunks) vectors.length = size;
  }

  /** Its position among the waivers, or -1. */
  firstAbove(pattern: Pattern): number {
    const { chunks, found } = this;
    for (let at = 0; at < chunks.length; at++) {
      const { attributes, vectors } = chunks[at];
      let key = 0;
      for (const attribute of attributes) key = key * (this.domainSizes[attribute] + 1) + pattern[attribute] + 1;
      found[at] = vectors[key] ??= this.vectorOf(pattern, attributes);
    }
    if (chunks.length === 0) return this.waivers.length > 0 ? 0 : -1;
    const first = found[0];
    const middle = found[chunks.length >> 1];
    const last = found[chunks.length - 1];
    for (let word = 0; word < first.length; word++) {
      let above = first[word] & middle[word] & last[word];
      for (let at = 1; above !== 0 && at < chunks.length - 1; at++) above &= found[at][word];
      if (above !== 0) return 32 * word + 31 - Math.clz32(above & -above);
    }
    return -1;
  }

  private vectorOf(pattern: Pattern, attributes: readonly number[]): Int32Array {
    const vector = new Int32Array(Math.ceil(this.waivers.length / 32));
    this.waivers.forEach((waiver, position) => {
      const fits = attributes.every(
        (attribute) => waiver[attribute] === ANY || waiver[attribute] === pattern[attribute],
      );
      if (fits) vector[position >>> 5] |= 1 << position;
    });
    return vector;
  }
}
