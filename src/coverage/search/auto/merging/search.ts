import { valueRowCounts } from '../../../count-table.js';
import { limitExceeded } from '../../../errors.js';
import { ANY } from '../../../pattern.js';
import { MAX_KERNEL_BYTES, mergingKernelOn, newGrowingMemory, PAGE_BYTES } from '../../kernels.js';
import { subsetsUpTo } from '../../pattern-counts.js';
import { PatternKey } from '../../pattern-key.js';
import type { Search } from '../../search.js';
import { MemoryImage } from './memory-image.js';
import { MAX_TAIL_PATTERNS, type Stage, stagesOf } from './stages.js';
import { numberRows } from './suffixes.js';
import { tailTablesOf } from './tail.js';

/** The kernel adds rows up in 32 bits. */
export const MAX_MERGING_ROWS = 2 ** 32 - 1;

/** Where the kernel expects its `Walk`, and the room for it. */
const WALK_ADDRESS = 64;
const WALK_END = 256;
const MUPS_PER_BATCH = 4096;

/**
 * For many rows over a dozen or so attributes. It goes depth first, an attribute at a time, with the rows of the
 * pattern so far. The X branch drops the attribute and merges the rows that then are equal, and each covered value
 * takes its slice of the rows. X goes first, so a pattern's parents are finished before it, and a trie keeps them.
 */
export function mergingSearch(search: Search): bigint {
  const { table, threshold, sizes, budget, layout } = search;
  if (search.rowCount > MAX_MERGING_ROWS) throw limitExceeded('The merging path takes fewer than 2^32 rows.');
  const totals = sizes.map((_, attribute) => valueRowCounts(table, attribute));
  addRareValues(search, totals);
  const { head, tail } = stagesOf(totals, threshold);
  const { image, steps, rows, rowsEnd, mups, tally, stride } = layOut(search, head, tail);

  if (image.end > MAX_KERNEL_BYTES) budget.refuse();
  budget.claim(image.end);
  const memory = newGrowingMemory(image.end);
  image.writeTo(memory.buffer);
  let claimed = image.end;
  const kernel = mergingKernelOn(memory, {
    progress: (share) => search.progress(share),
    takeMups(count) {
      search.mups.addAll(new Uint32Array(memory.buffer, mups, count * (2 + layout.wordsPerKey)));
    },
    growTo(needed) {
      const end = Math.max(needed, Math.min(claimed + (claimed - image.end) + PAGE_BYTES, claimed + budget.free / 8));
      if (end > MAX_KERNEL_BYTES) budget.refuse();
      budget.claim(Math.ceil(end) - claimed);
      claimed = Math.ceil(end);
      memory.grow(Math.max(0, Math.ceil((claimed - memory.buffer.byteLength) / PAGE_BYTES)));
      return claimed;
    },
  });
  kernel.run(steps, rows, rowsEnd, search.rowCount, image.end);

  return new Float64Array(memory.buffer, tally, stride * stride).reduce((sum, patterns, at) => {
    if (patterns === 0) return sum;
    return sum + BigInt(patterns) * subsetsUpTo(at % stride, search.maxLevel - Math.floor(at / stride));
  }, 0n);
}

function addRareValues({ layout, mups, threshold }: Search, totals: readonly number[][]): void {
  const key = new PatternKey(layout);
  totals.forEach((rows, attribute) => {
    rows.forEach((coverage, code) => {
      key.set(attribute, code);
      if (coverage < threshold) mups.add(key.words, 1, coverage);
    });
    key.set(attribute, ANY);
  });
}

interface Layout extends Record<'steps' | 'rows' | 'rowsEnd' | 'mups' | 'tally' | 'stride', number> {
  readonly image: MemoryImage;
}

/** The fields are in the order of `Step` and `Walk` in ../../assembly/merging.ts. */
function layOut(search: Search, head: readonly Stage[], tail: readonly Stage[]): Layout {
  const { layout, threshold, maxLevel } = search;
  const { suffixes, weights } = numberRows(search, head, tail);
  const tables = tailTablesOf(search, tail);
  const image = new MemoryImage(WALK_END);
  const keyBytes = 4 * layout.wordsPerKey;
  const key = image.reserve(keyBytes);

  const stepFields = head.flatMap(({ attribute, codes, width }, depth) => {
    const nextCount = suffixes.at(depth + 1)?.nexts.length ?? tables.cellCount;
    const summaryBytes = 8 * Math.ceil(nextCount / 64 ** 2);
    const summary = image.reserve(summaryBytes);
    return Object.values({
      valueCount: codes.length,
      width,
      nexts: image.put(suffixes[depth].nexts),
      nextBits: suffixes[depth].nextBits,
      slices: image.reserve(16 * width),
      weights: image.reserve(4 * nextCount),
      marks: image.reserve(8 * Math.ceil(nextCount / 64)),
      summary,
      summaryEnd: summary + summaryBytes,
      merged: image.reserve(8 * nextCount),
      parents: image.reserve(4 * (depth + 1)),
      keyWord: key + 4 * layout.words[attribute],
      keyBits: image.put(codes.map((code) => (code + 1) << layout.shifts[attribute])),
    });
  });
  const steps = image.put(stepFields);
  const stride = head.length + tail.length + 1;
  const walk = {
    threshold,
    maxLevel,
    stepsEnd: steps + 4 * stepFields.length,
    key,
    keyBytes,
    mups: image.reserve(MUPS_PER_BATCH * (8 + keyBytes)),
    mupCapacity: MUPS_PER_BATCH,
    tally: image.reserve(8 * stride * stride),
    stride,
    tailLength: tail.length,
    cellMasks: image.put(tables.cellMasks),
    sums: image.reserve(4 * MAX_TAIL_PATTERNS),
    tailParents: image.put(tables.parents),
    tailLevels: image.put(tables.levels),
    tailKeys: image.put(tables.keys),
    atLevel: image.put(tables.atLevel),
  };
  image.put(Object.values(walk), WALK_ADDRESS);

  const firstRows = new Uint32Array(2 * weights.length);
  for (let suffix = 0; suffix < weights.length; suffix++) {
    firstRows[2 * suffix] = suffix;
    firstRows[2 * suffix + 1] = weights[suffix];
  }
  const rows = image.put(firstRows);
  return { image, steps, rows, rowsEnd: rows + firstRows.byteLength, mups: walk.mups, tally: walk.tally, stride };
}
