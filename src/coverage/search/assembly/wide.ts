import { countBoth, intersect, SEGMENT_BYTES } from './vectors';

// What countFrom works on, as ../auto/wide-counting.ts describes it. Each instance, and so each thread, has its own.
let vectors: usize, vectorBytes: usize, itemCount: usize, maxLevel: usize;
let nextItems: usize, places: usize, subtreeSizes: usize, coverages: usize;
let tile: usize, tileBytes: usize, tileWeight: f64;

/** Adds the tile's share to the tallies of a pattern with each item from `first` to below `end`, and so on down. */
function countTile(rows: usize, tally: usize, level: usize, first: usize, end: usize, scratch: usize): void {
  for (let item = first; item < end; tally += 8 * load<u32>(subtreeSizes + 4 * (level * itemCount + item)), item++) {
    const vector = vectors + item * vectorBytes + tile;
    const count = countBoth(rows, vector, tileBytes);
    if (count === 0) continue;
    store<f64>(tally, load<f64>(tally) + f64(count) * tileWeight);
    if (level + 1 === maxLevel) continue;
    intersect(scratch, rows, vector, tileBytes);
    countTile(scratch, tally + 8, level + 1, load<u32>(nextItems + 4 * item), itemCount, scratch + tileBytes);
  }
}

/** Moves the same patterns' tallies to their places in `coverages`, and returns where the tallies end. */
function moveTallies(index: usize, tally: usize, level: usize, first: usize, end: usize): usize {
  for (let item = first; item < end; item++) {
    const child = index + load<u32>(places + 4 * (level * itemCount + item));
    store<f64>(coverages + 8 * child, load<f64>(tally));
    store<f64>(tally, 0);
    tally += 8;
    if (level + 1 < maxLevel) tally = moveTallies(child, tally, level + 1, load<u32>(nextItems + 4 * item), itemCount);
  }
  return tally;
}

export function setVectors(address: usize, bytes: usize, count: usize): void {
  vectors = address;
  vectorBytes = bytes;
  itemCount = count;
}

export function setPatterns(levels: usize, nextAt: usize, placesAt: usize, sizesAt: usize, coveragesAt: usize): void {
  maxLevel = levels;
  nextItems = nextAt;
  places = placesAt;
  subtreeSizes = sizesAt;
  coverages = coveragesAt;
}

/**
 * Counts every pattern that starts with `item`, a tile of the vectors at a time. `scratch` holds a tile for each level
 * and then the tallies, in depth-first order: in `coverages`, two threads would keep writing to the same cache lines.
 */
export function countFrom(item: usize, maxTileBytes: usize, scratch: usize): void {
  const tallies = scratch + maxLevel * maxTileBytes;
  tile = 0;
  for (let segment: usize = 0; tile < vectorBytes; segment += SEGMENT_BYTES) {
    tileWeight = load<f64>(segment, 8);
    for (const end: usize = load<u32>(segment); tile < end; tile += tileBytes) {
      tileBytes = min(maxTileBytes, end - tile);
      countTile(vectors + item * vectorBytes + tile, tallies, 0, item, item + 1, scratch);
    }
  }
  moveTallies(0, tallies, 0, item, item + 1);
}
