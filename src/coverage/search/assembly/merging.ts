// The walk of the merging path, which ../auto/merging/search.ts explains and lays out. All values are u32.
//
// A row is a suffix and a weight, and a list of rows is sorted by suffix, and so by rank.
// A node of the trie has a child for X and then one for each rank: an address, or 0 where that is uncovered.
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
  /** For each rank, the suffix at which it ends. For each suffix, what is left of it at the next stage. */
  rankEnds: usize;
  nexts: usize;
  /** Scratch: for each rank, its coverage and the address at which its rows end. */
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
/** The node of a covered pattern at the level cap, which is no one's parent. */
const AT_CAP: usize = 1;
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

/** Moves the rows on to the next stage in place, notes each rank's slice, and sums the rows that become equal. */
function advance(step: Step, start: usize, end: usize): void {
  const nexts = step.nexts;
  const weights = step.weights;
  const marks = step.marks;
  const summary = step.summary;
  let row = start;
  for (let rank: u32 = 0; rank < step.width; rank++) {
    const rankEnd = load<u32>(step.rankEnds + 4 * rank);
    let coverage: u32 = 0;
    for (; row < end && load<u32>(row) < rankEnd; row += ROW_BYTES) {
      const next = load<u32>(nexts + 4 * load<u32>(row));
      const weight = load<u32>(row, 4);
      store<u32>(row, next);
      coverage += weight;
      store<u32>(weights + 4 * next, load<u32>(weights + 4 * next) + weight);
      const word = marks + 8 * (next >> 6);
      store<u64>(word, load<u64>(word) | (u64(1) << u64(next)));
      const top = summary + 8 * (next >> 12);
      store<u64>(top, load<u64>(top) | (u64(1) << u64(next >> 6)));
    }
    store<u32>(step.slices + 8 * rank, coverage);
    store<usize>(step.slices + 8 * rank, row, 4);
  }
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
  const node = newNode(4 * (valueCount + 1));
  if (share > LEAST_SHARE_TO_REPORT) progress(done);
  advance(step, start, end);
  const mergedEnd = listMerged(step);

  // Under a value that all the rows have, everything is as it is under X, and so nothing is a MUP.
  let hasSoleValue: u32 = 0;
  for (let rank: u32 = 0; rank < valueCount; rank++) hasSoleValue |= u32(load<u32>(slices + 8 * rank) === coverage);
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
  for (let rank: u32 = 0; rank < valueCount; start = load<usize>(slices + 8 * rank++, 4)) {
    const rows = load<u32>(slices + 8 * rank);
    const child: usize = 4 + 4 * rank;
    if (rows === coverage) {
      store<usize>(node + child, underAny);
      continue;
    }
    let parent: usize = 0;
    for (; parent < parentBytes; parent += 4) {
      const parentsChild = load<usize>(load<usize>(parents + parent) + child);
      if (parentsChild === 0) break;
      store<usize>(passed + parent, parentsChild);
    }
    if (parent < parentBytes) continue;
    store<u32>(step.keyWord, key | load<u32>(step.keyBits + 4 * rank));
    const sliceEnd = load<usize>(slices + 8 * rank, 4);
    if (rows < walk.threshold) addMup(level + 1, rows, walk.key);
    else if (level + 1 === walk.maxLevel) {
      addToTally(level + 1, implied, 1);
      store<usize>(node + child, AT_CAP);
    } else if (isLast) store<usize>(node + child, visitTail(start, sliceEnd, passed, level + 1, implied));
    else {
      const part = sharePerRow * f64(rows);
      store<usize>(node + child, visit(nextStep, start, sliceEnd, rows, passed, level + 1, implied, done, part));
      done += part;
    }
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
