import { countBoth, intersect, SEGMENT_BYTES } from './vectors';

// What countFrom works on, as ../auto/wide-counting.ts describes it. Each instance, and so each thread, has its own.
let vectors: usize, vectorBytes: usize, itemCount: usize, maxLevel: usize;
let nextItems: usize, places: usize, coverages: usize;
let tile: usize, tileBytes: usize, tileWeight: f64;

/** Adds the tile's share to the coverages of a pattern with each item from `first` to below `end`, and so on down. */
function countTile(rows: usize, index: usize, level: usize, first: usize, end: usize, scratch: usize): void {
  for (let item = first; item < end; item++) {
    const vector = vectors + item * vectorBytes + tile;
    const count = countBoth(rows, vector, tileBytes);
    if (count === 0) continue;
    const child = index + load<u32>(places + 4 * (level * itemCount + item));
    store<f64>(coverages + 8 * child, load<f64>(coverages + 8 * child) + f64(count) * tileWeight);
    if (level + 1 === maxLevel) continue;
    intersect(scratch, rows, vector, tileBytes);
    countTile(scratch, child, level + 1, load<u32>(nextItems + 4 * item), itemCount, scratch + tileBytes);
  }
}

export function setVectors(address: usize, bytes: usize, count: usize): void {
  vectors = address;
  vectorBytes = bytes;
  itemCount = count;
}

export function setPatterns(levels: usize, nextItemsAt: usize, placesAt: usize, coveragesAt: usize): void {
  maxLevel = levels;
  nextItems = nextItemsAt;
  places = placesAt;
  coverages = coveragesAt;
}

/** Counts every pattern that starts with `item`, a tile of the vectors at a time. `scratch` holds a tile per level. */
export function countFrom(item: usize, maxTileBytes: usize, scratch: usize): void {
  tile = 0;
  for (let segment: usize = 0; tile < vectorBytes; segment += SEGMENT_BYTES) {
    tileWeight = load<f64>(segment, 8);
    for (const end: usize = load<u32>(segment); tile < end; tile += tileBytes) {
      tileBytes = min(maxTileBytes, end - tile);
      countTile(vectors + item * vectorBytes + tile, 0, 0, item, item + 1, scratch);
    }
  }
}
