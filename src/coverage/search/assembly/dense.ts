// A block is the coverages of up to 256 cells, padded to a multiple of 16. A set of cells is 32 bytes.
// A coverage is an f64, or a u16 that stops at 65,535 where the threshold is no higher: eight of those add at once.
let isNarrow: bool, cellCount: usize, blockBytes: usize, threshold: f64;
let cellParents: usize, mupCells: usize;
let coveredCount: f64;

/** `cellParentsAt` has the set of each cell's parents, and `mupCellsAt` has room for a byte more than the cells. */
export function setBlock(cellBytes: usize, cells: usize, least: f64, cellParentsAt: usize, mupCellsAt: usize): void {
  isNarrow = cellBytes === 2;
  cellCount = cells;
  blockBytes = cells * cellBytes;
  threshold = least;
  cellParents = cellParentsAt;
  mupCells = mupCellsAt;
  coveredCount = 0;
}

/** Applies the additions to each block. One is three u16 offsets: the first cell becomes the sum of the others. */
export function fillBlocks(cube: usize, bytes: usize, additions: usize, additionCount: usize): void {
  // An addition often needs the one before it, so several blocks take each together.
  const groupBytes = 16 * blockBytes;
  for (let group = cube; group < cube + bytes; group += groupBytes) {
    const end = min(group + groupBytes, cube + bytes);
    for (let addition = additions; addition < additions + 6 * additionCount; addition += 6) {
      addCells(group, end, load<u16>(addition), load<u16>(addition, 2), load<u16>(addition, 4));
    }
  }
}

function addCells(block: usize, end: usize, sum: usize, a: usize, b: usize): void {
  const step = blockBytes;
  if (isNarrow) {
    for (; block < end; block += step) {
      store<u16>(block + sum, min(u32(load<u16>(block + a)) + u32(load<u16>(block + b)), 0xffff));
    }
  } else {
    for (; block < end; block += step) store<f64>(block + sum, load<f64>(block + a) + load<f64>(block + b));
  }
}

function addSlice(target: usize, a: usize, b: usize, bytes: usize): void {
  if (isNarrow) {
    for (let at: usize = 0; at < bytes; at += 32) {
      v128.store(target + at, i16x8.add_sat_u(v128.load(a + at), v128.load(b + at)));
      v128.store(target + at, i16x8.add_sat_u(v128.load(a + at, 16), v128.load(b + at, 16)), 16);
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(target + at, f64x2.add(v128.load(a + at), v128.load(b + at)));
  }
}

/** Adds up `count` slices that lie one after another. */
export function sumSlices(target: usize, first: usize, bytes: usize, count: usize): void {
  if (count === 1) memory.copy(target, first, bytes);
  for (let slice: usize = 1; slice < count; slice++) {
    addSlice(target, slice === 1 ? first : target, first + slice * bytes, bytes);
  }
}

/** The sum of the blocks' first cells, which are all X. It is exact only below the threshold. */
export function sliceCoverage(slice: usize, bytes: usize): f64 {
  let coverage: f64 = 0;
  for (let block = slice; block < slice + bytes && coverage < threshold; block += blockBytes) {
    coverage += isNarrow ? f64(load<u16>(block)) : load<f64>(block);
  }
  return coverage;
}

function markCovered(block: usize, covered: usize): void {
  const end = covered + cellCount / 8;
  if (isNarrow) {
    const least = i16x8.splat(i16(i32(threshold)));
    for (; covered < end; covered += 2, block += 32) {
      const low = i16x8.ge_u(v128.load(block), least);
      const high = i16x8.ge_u(v128.load(block, 16), least);
      store<u16>(covered, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
    }
  } else {
    const least = f64x2.splat(threshold);
    for (; covered < end; covered++) {
      let bits = 0;
      for (let cell = 0; cell < 8; cell += 2, block += 16)
        bits |= i64x2.bitmask(f64x2.ge(v128.load(block), least)) << cell;
      store<u8>(covered, bits);
    }
  }
}

/**
 * Writes the set of a block's covered cells to `covered`, which holds zeros, lists its MUPs at `mupCells` and returns
 * how many they are. `allowed` is the set of cells within the level cap, and `parents` lists, as u32, where the covered
 * sets of the prefix's parents are in units of 4 bytes.
 */
export function judgeBlock(block: usize, allowed: usize, parents: usize, parentCount: usize, covered: usize): usize {
  markCovered(block, covered);
  let openLow = v128.load(allowed);
  let openHigh = v128.load(allowed, 16);
  for (const end = parents + 4 * parentCount; parents < end; parents += 4) {
    const parent: usize = load<u32>(parents) << 2;
    openLow = v128.and(openLow, v128.load(parent));
    openHigh = v128.and(openHigh, v128.load(parent, 16));
  }
  let count: u64 = 0;
  for (let at: usize = 0; at < 32; at += 8) count += popcnt(load<u64>(covered + at) & load<u64>(allowed + at));
  coveredCount += f64(i32(count));

  const low = v128.load(covered);
  const high = v128.load(covered, 16);
  openLow = v128.andnot(openLow, low);
  openHigh = v128.andnot(openHigh, high);
  let end = listMups(i64x2.extract_lane(openLow, 0), 0, low, high, mupCells);
  end = listMups(i64x2.extract_lane(openLow, 1), 64, low, high, end);
  end = listMups(i64x2.extract_lane(openHigh, 0), 128, low, high, end);
  end = listMups(i64x2.extract_lane(openHigh, 1), 192, low, high, end);
  return end - mupCells;
}

/** Keeps the candidates whose parents within the block are covered too, without a branch that could be mispredicted. */
function listMups(candidates: u64, firstCell: usize, coveredLow: v128, coveredHigh: v128, end: usize): usize {
  for (; candidates !== 0; candidates &= candidates - 1) {
    const cell = firstCell + usize(ctz(candidates));
    const parents = cellParents + 32 * cell;
    const lacking = v128.or(
      v128.andnot(v128.load(parents), coveredLow),
      v128.andnot(v128.load(parents, 16), coveredHigh),
    );
    store<u8>(end, cell);
    end += usize(!v128.any_true(lacking));
  }
  return end;
}

/** How many covered cells within the level cap `judgeBlock` has seen since `setBlock`. */
export function coveredSoFar(): f64 {
  return coveredCount;
}
