// The walk of the merging path, which ../auto/merging/search.ts explains and lays out. All values are u32.
//
// A row is a suffix and a weight, and a list of rows is sorted by suffix, and so by rank.
// A node of the trie has a child for X and then one for each rank: an address, where that is covered. Then it has a bit
// for each covered rank.
// A node of the tail is a u64 with a bit for each covered pattern.

/** Takes this many records from the start of `mups`: a level, a coverage and the words of a key. */
declare function takeMups(count: u32): void;
/** Grows the memory to at least this address, and returns its new end. */
declare function growTo(end: f64): f64;
declare function progress(share: f64): void;

/** A stage of the head. */
@unmanaged
class Step {
  /** How many ranks can be covered, and how many there are. */
  valueCount: u32;
  width: u32;
  /** For each suffix, its rank and, in so many bits below that, what is left of it at the next stage. */
  nexts: usize;
  nextBits: u32;
  /** Scratch: for each rank, its coverage, the bytes of its rows, and the address at which they end. */
  slices: usize;
  /** Scratch, left at zero: each next suffix's weight, a bit for each in use, and a bit for each u64 of those. */
  weights: usize;
  marks: usize;
  summary: usize;
  summaryEnd: usize;
  /** Scratch: the rows of the X branch, and the nodes of the parents of the pattern that the next stage is given. */
  merged: usize;
  parents: usize;
  /** The word of the key that holds the attribute, and for each rank the bits to put there. */
  keyWord: usize;
  keyBits: usize;
}

@unmanaged
class Walk {
  threshold: u32;
  maxLevel: u32;
  /** The steps lie one after another. */
  stepsEnd: usize;
  key: usize;
  keyBytes: u32;
  mups: usize;
  mupCapacity: u32;
  /** An f64 at `level * stride + implied`: the covered patterns whose rows all have that many further values. */
  tally: usize;
  stride: u32;
  tailLength: u32;
  /** For each cell, 64 lanes that are all ones for the patterns that hold it. Scratch: each pattern's coverage. */
  cellMasks: usize;
  sums: usize;
  /** For each pattern, a u64 of its parents, its level and its key. For each level, a u64 of its patterns. */
  tailParents: usize;
  tailLevels: usize;
  tailKeys: usize;
  atLevel: usize;
}

const ROW_BYTES: usize = 8;
const TAIL_BYTES: usize = 256;
const SLICE_BYTES: usize = 16;
const LEAST_SHARE_TO_REPORT: f64 = 0.002;

const walk = changetype<Walk>(64);
let mupCount: u32 = 0;
let trieEnd: u64 = 0;
let memoryEnd: u64 = 0;

export function run(firstStep: usize, rows: usize, rowsEnd: usize, coverage: u32, trie: usize): void {
  trieEnd = u64(trie);
  if (firstStep === walk.stepsEnd) visitTail(rows, rowsEnd, 0, 0, 0);
  else visit(firstStep, rows, rowsEnd, coverage, 0, 0, 0, 0, 1);
  takeMups(mupCount);
}

function newNode(bytes: u32): usize {
  const node = usize(trieEnd);
  trieEnd += bytes;
  if (trieEnd > memoryEnd) memoryEnd = u64(growTo(f64(trieEnd)));
  return node;
}

/** `more` is a key to add to that of the current pattern. */
function addMup(level: u32, coverage: u32, more: usize): void {
  const keyBytes = walk.keyBytes;
  const record = walk.mups + mupCount * (8 + keyBytes);
  store<u32>(record, level);
  store<u32>(record, coverage, 4);
  for (let at: usize = 0; at < keyBytes; at += 4)
    store<u32>(record + at, load<u32>(walk.key + at) | load<u32>(more + at), 8);
  if (++mupCount < walk.mupCapacity) return;
  takeMups(mupCount);
  mupCount = 0;
}

function addToTally(level: u32, implied: u32, patterns: f64): void {
  const cell = walk.tally + 8 * (level * walk.stride + implied);
  store<f64>(cell, load<f64>(cell) + patterns);
}

/**
 * Moves the rows on to the next stage in place, notes each rank's slice, and sums the rows that become equal. Most lists
 * are short, so nothing here branches on the data. It returns the last row's rank.
 */
function advance(step: Step, start: usize, end: usize): u32 {
  const nexts = step.nexts;
  const nextBits = step.nextBits;
  const slices = step.slices;
  const weights = step.weights;
  const marks = step.marks;
  const summary = step.summary;
  for (let slice = slices, last = slices + SLICE_BYTES * step.width; slice < last; slice += SLICE_BYTES)
    store<u64>(slice, 0);
  let rank: u32 = 0;
  for (let row = start; row < end; row += ROW_BYTES) {
    const both = load<u32>(nexts + 4 * load<u32>(row));
    rank = both >> nextBits;
    const next = both - (rank << nextBits);
    const weight = load<u32>(row, 4);
    store<u32>(row, next);
    const slice = slices + SLICE_BYTES * rank;
    store<u64>(slice, load<u64>(slice) + (u64(ROW_BYTES) << 32) + u64(weight));
    store<usize>(slice, row + ROW_BYTES, 8);
    store<u32>(weights + 4 * next, load<u32>(weights + 4 * next) + weight);
    const word = marks + 8 * (next >> 6);
    store<u64>(word, load<u64>(word) | (u64(1) << u64(next)));
    const top = summary + 8 * (next >> 12);
    store<u64>(top, load<u64>(top) | (u64(1) << u64(next >> 6)));
  }
  return rank;
}

/** Lists the sums that `advance` made, in order, and returns where the list ends. */
function listMerged(step: Step): usize {
  const weights = step.weights;
  const marks = step.marks;
  let row = step.merged;
  for (let top = step.summary, firstWord: u32 = 0; top < step.summaryEnd; top += 8, firstWord += 64) {
    for (let words = load<u64>(top); words !== 0; words &= words - 1) {
      const word = firstWord + u32(ctz(words));
      for (let bits = load<u64>(marks + 8 * word); bits !== 0; bits &= bits - 1, row += ROW_BYTES) {
        const next = 64 * word + u32(ctz(bits));
        store<u32>(row, next);
        store<u32>(row, load<u32>(weights + 4 * next), 4);
        store<u32>(weights + 4 * next, 0);
      }
      store<u64>(marks + 8 * word, 0);
    }
    store<u64>(top, 0);
  }
  return row;
}

/**
 * Finishes a covered pattern below the level cap, and returns its node. It uses its rows up. They all have `implied`
 * values that the pattern leaves as X. It is `share` of all the work, after `done` of it.
 */
function visit(
  at: usize,
  start: usize,
  end: usize,
  coverage: u32,
  parents: usize,
  level: u32,
  implied: u32,
  done: f64,
  share: f64,
): usize {
  const step = changetype<Step>(at);
  const nextStep = at + offsetof<Step>();
  const isLast = nextStep === walk.stepsEnd;
  const valueCount = step.valueCount;
  const slices = step.slices;
  const passed = step.parents;
  const parentBytes: usize = 4 * level;
  const bitsOffset: usize = 4 * (valueCount + 1);
  const node = newNode(bitsOffset + 4 * ((valueCount + 31) >> 5));
  if (share > LEAST_SHARE_TO_REPORT) progress(done);
  const lastRank = advance(step, start, end);
  const mergedEnd = listMerged(step);

  // Under a value that all the rows have, everything is as it is under X, and so nothing is a MUP.
  const hasSoleValue = u32(lastRank < valueCount) & u32(load<u32>(slices + SLICE_BYTES * lastRank) === coverage);
  for (let parent: usize = 0; parent < parentBytes; parent += 4)
    store<usize>(passed + parent, load<usize>(load<usize>(parents + parent)));
  const underAny = isLast
    ? visitTail(step.merged, mergedEnd, passed, level, implied + hasSoleValue)
    : visit(nextStep, step.merged, mergedEnd, coverage, passed, level, implied + hasSoleValue, done, share / 2);
  store<usize>(node, underAny);
  store<usize>(passed + parentBytes, underAny);

  const key = load<u32>(step.keyWord);
  const sharePerRow = share / f64(2 * f64(coverage));
  done += share / 2;
  for (let firstRank: u32 = 0, word = bitsOffset; firstRank < valueCount; firstRank += 32, word += 4) {
    let ranks = u32.MAX_VALUE >> (32 - min<u32>(32, valueCount - firstRank));
    for (let parent: usize = 0; parent < parentBytes; parent += 4)
      ranks &= load<u32>(load<usize>(parents + parent) + word);
    let covered: u32 = 0;
    for (; ranks !== 0; ranks &= ranks - 1) {
      const rank = firstRank + ctz(ranks);
      const slice = slices + SLICE_BYTES * rank;
      const rows = load<u32>(slice);
      const child: usize = 4 + 4 * rank;
      covered |= u32(rows >= walk.threshold) << rank;
      if (rows === coverage) {
        store<usize>(node + child, underAny);
        continue;
      }
      store<u32>(step.keyWord, key | load<u32>(step.keyBits + 4 * rank));
      if (rows < walk.threshold) addMup(level + 1, rows, walk.key);
      else if (level + 1 === walk.maxLevel) addToTally(level + 1, implied, 1);
      else {
        for (let parent: usize = 0; parent < parentBytes; parent += 4)
          store<usize>(passed + parent, load<usize>(load<usize>(parents + parent) + child));
        const sliceEnd = load<usize>(slice, 8);
        const sliceStart = sliceEnd - load<usize>(slice, 4);
        const part = sharePerRow * f64(rows);
        store<usize>(
          node + child,
          isLast
            ? visitTail(sliceStart, sliceEnd, passed, level + 1, implied)
            : visit(nextStep, sliceStart, sliceEnd, rows, passed, level + 1, implied, done, part),
        );
        done += part;
      }
    }
    store<u32>(node + word, covered);
  }
  store<u32>(step.keyWord, key);
  return node;
}

/** Counts all the tail's patterns, 32 at a time, and returns a bit for each that is covered. */
function countTail(start: usize, end: usize): u64 {
  const least = i32x4.splat(walk.threshold);
  let covered: u64 = 0;
  for (let half: usize = 0; half < TAIL_BYTES; half += 128) {
    const masks = walk.cellMasks + half;
    let a = i32x4.splat(0),
      b = a,
      c = a,
      d = a,
      e = a,
      f = a,
      g = a,
      h = a;
    for (let row = start; row < end; row += ROW_BYTES) {
      const mask = masks + TAIL_BYTES * load<u32>(row);
      const weight = v128.load32_splat(row, 4);
      a = i32x4.add(a, v128.and(weight, v128.load(mask)));
      b = i32x4.add(b, v128.and(weight, v128.load(mask, 16)));
      c = i32x4.add(c, v128.and(weight, v128.load(mask, 32)));
      d = i32x4.add(d, v128.and(weight, v128.load(mask, 48)));
      e = i32x4.add(e, v128.and(weight, v128.load(mask, 64)));
      f = i32x4.add(f, v128.and(weight, v128.load(mask, 80)));
      g = i32x4.add(g, v128.and(weight, v128.load(mask, 96)));
      h = i32x4.add(h, v128.and(weight, v128.load(mask, 112)));
    }
    const sums = walk.sums + half;
    const bits =
      keepSums(sums, a, b, least) |
      (keepSums(sums + 32, c, d, least) << 8) |
      (keepSums(sums + 64, e, f, least) << 16) |
      (keepSums(sums + 96, g, h, least) << 24);
    covered |= u64(bits) << u64(half / 4);
  }
  return covered;
}

/** Stores eight sums, and returns a bit for each that reaches `least`. */
function keepSums(sums: usize, low: v128, high: v128, least: v128): u32 {
  v128.store(sums, low);
  v128.store(sums, high, 16);
  return i32x4.bitmask(i32x4.ge_u(low, least)) | (i32x4.bitmask(i32x4.ge_u(high, least)) << 4);
}

function visitTail(start: usize, end: usize, parents: usize, level: u32, implied: u32): usize {
  const covered = countTail(start, end);
  const node = newNode(8);
  store<u64>(node, covered);
  let candidates: u64 = 0;
  for (let more: u32 = 0, room = min(walk.maxLevel - level, walk.tailLength); more <= room; more++) {
    const patterns = load<u64>(walk.atLevel + 8 * more);
    addToTally(level + more, implied, f64(i32(popcnt(covered & patterns))));
    candidates |= patterns & ~covered;
  }
  for (let parent: usize = 0; parent < 4 * level; parent += 4) candidates &= load<u64>(load<usize>(parents + parent));
  for (; candidates !== 0; candidates &= candidates - 1) {
    const pattern = u32(ctz(candidates));
    if ((load<u64>(walk.tailParents + 8 * pattern) & ~covered) !== 0) continue;
    addMup(
      level + load<u32>(walk.tailLevels + 4 * pattern),
      load<u32>(walk.sums + 4 * pattern),
      walk.tailKeys + walk.keyBytes * pattern,
    );
  }
  return node;
}
