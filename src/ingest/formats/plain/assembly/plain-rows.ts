// Splits and counts lines of delimited text, as ../kernel.ts lays out. All values are u32.

/** Whether a new cell shows that its row is data. */
declare function provesData(cell: usize, length: u32, column: u32): u32;
/** A field's code for a new cell. `row` counts from the start of the run. */
declare function codeOf(field: u32, cell: usize, length: u32, row: u32): u32;
/** Shows the watcher a cell that stands for some rows. It answers whether the cell's like may wait. */
declare function watch(column: u32, cell: usize, length: u32, rows: u32): u32;
/** Takes this many combinations from the start of `combinations`: for each, its rows and its codes. */
declare function takeCombinations(count: u32): void;

const LINE_FEED: u8 = 10;
const RETURN: u8 = 13;
const QUOTE: u8 = 34;
const HASH_MARK: u8 = 35;
const FIRST_MULTIPLIER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const SECOND_MULTIPLIER: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;

/** One of the different cells of a column. Its codes follow it, each plus one, and then its bytes. */
@unmanaged
class Entry {
  length: u32;
  column: u32;
  proof: u32;
  /** 0 while the watcher must see each cell at once, and after that 1 plus the rows that it has yet to see. */
  waiting: u32;
}

@unmanaged
class Column {
  isRead: u32;
  /** Its entry in the row at hand. */
  entry: usize;
}

@unmanaged
class Field {
  column: u32;
  /** Its rank among the fields of that column. */
  lane: u32;
  /** A row's hash is the sum of each code times this. */
  multiplier: u32;
}

/** A cell of up to 16 bytes that was seen lately. One look here, with no call, finds most cells. */
@unmanaged
class Recent {
  low: u64;
  high: u64;
  /** Its column and its length, and never 0. */
  tag: u32;
  entry: usize;
}

const RECENT_BITS = 12;
const RECENT_BYTES: usize = 32;
const recents = memory.data((<i32>RECENT_BYTES) << RECENT_BITS, 32);
/** From 16 − n on, these mask the first n bytes of 16. */
const masks = memory.data<i64>([-1, -1, 0, 0]);

let delimiter: u8 = 0;
let width: u32 = 0;
let columns: usize = 0;
let fieldCount: u32 = 0;
let fields: usize = 0;
let isWatched = false;
/** From an entry to its bytes. */
let textOffset: u32 = 0;

let entrySlots: usize = 0;
let entryMask: u32 = 0;
let entries: usize = 0;
let entriesEnd: usize = 0;
let nextEntry: usize = 0;
let entryCount: u32 = 0;

let combinationSlots: usize = 0;
let combinationMask: u32 = 0;
let combinations: usize = 0;
let combinationCount: u32 = 0;

/** Of the latest run. */
export let rowCount: u32 = 0;
export let lastRow: usize = 0;

export function setTable(
  separator: u8,
  columnList: usize,
  columnCount: u32,
  fieldList: usize,
  count: u32,
  lanes: u32,
  watched: bool,
): void {
  delimiter = separator;
  columns = columnList;
  width = columnCount;
  fields = fieldList;
  fieldCount = count;
  for (let at: u32 = 0, seed = FIRST_MULTIPLIER; at < count; at++, seed = (seed ^ (seed >> 29)) * SECOND_MULTIPLIER)
    changetype<Field>(fields + at * offsetof<Field>()).multiplier = u32(seed >> 32) | 1;
  textOffset = offsetof<Entry>() + 4 * lanes;
  isWatched = watched;
}

export function setEntries(slots: usize, slotCount: u32, start: usize, end: usize): void {
  entrySlots = slots;
  entryMask = slotCount - 1;
  entries = nextEntry = start;
  entriesEnd = end;
}

export function setCombinations(slots: usize, slotCount: u32, start: usize): void {
  combinationSlots = slots;
  combinationMask = slotCount - 1;
  combinations = start;
}

function columnAt(column: u32): Column {
  return changetype<Column>(columns + column * offsetof<Column>());
}

/** Rounded up, so that entries stay aligned. */
function sizeOf(length: u32): u32 {
  return textOffset + ((length + 3) & ~3);
}

/** The 16 bytes at `at`, with zeros from the `length`th on. */
function firstBytes(at: usize, length: u32): v128 {
  const ranks = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(v128.load(at), i8x16.lt_s(ranks, i8x16.splat(<i8>min<u32>(length, 16))));
}

function stirred(hash: u64, bytes: v128): u64 {
  const sum =
    (hash ^ i64x2.extract_lane(bytes, 0)) * FIRST_MULTIPLIER +
    rotl<u64>(i64x2.extract_lane(bytes, 1) * SECOND_MULTIPLIER, 31);
  return sum ^ (sum >> 29);
}

function addEntry(slot: usize, column: u32, cell: usize, length: u32): usize {
  const address = nextEntry;
  if (entryCount * 2 > entryMask || <u64>address + sizeOf(length) > <u64>entriesEnd) return 0;
  memory.fill(address, 0, textOffset);
  memory.copy(address + textOffset, cell, length);
  const entry = changetype<Entry>(address);
  entry.length = length;
  entry.column = column;
  entry.proof = provesData(cell, length, column);
  store<u32>(slot, address);
  nextEntry += sizeOf(length);
  entryCount++;
  return address;
}

/** 0 if the cell is new and there is no room for it. */
function entryOf(column: u32, cell: usize, length: u32): usize {
  const first = firstBytes(cell, length);
  let hash = stirred((<u64>column) << 48, first);
  for (let at: u32 = 16; at < length; at += 16) hash = stirred(hash, firstBytes(cell + at, length - at));
  let slot = (<u32>((hash * FIRST_MULTIPLIER) >> 40)) & entryMask;
  let address: usize = load<u32>(entrySlots + 4 * slot);
  while (address !== 0) {
    const entry = changetype<Entry>(address);
    if (entry.length === length && entry.column === column) {
      const text = address + textOffset;
      let differing = v128.xor(first, firstBytes(text, length));
      for (let at: u32 = 16; at < length; at += 16) {
        differing = v128.or(
          differing,
          v128.xor(firstBytes(cell + at, length - at), firstBytes(text + at, length - at)),
        );
      }
      if (!v128.any_true(differing)) return address;
    }
    slot = (slot + 1) & entryMask;
    address = load<u32>(entrySlots + 4 * slot);
  }
  return addEntry(entrySlots + 4 * slot, column, cell, length);
}

function recentEntryOf(column: u32, cell: usize, length: u32): usize {
  if (length > 16) return entryOf(column, cell, length);
  const low = load<u64>(cell) & load<u64>(masks + 16 - length);
  const high = load<u64>(cell, 8) & load<u64>(masks + 24 - length);
  const tag = (column << 5) + length + 1;
  const hash = (low + high * SECOND_MULTIPLIER + (u64(tag) << 37)) * FIRST_MULTIPLIER;
  const recent = changetype<Recent>(recents + RECENT_BYTES * usize(hash >> (64 - RECENT_BITS)));
  if (((recent.low ^ low) | (recent.high ^ high) | u64(recent.tag ^ tag)) === 0) return recent.entry;
  const entry = entryOf(column, cell, length);
  recent.low = low;
  recent.high = high;
  recent.tag = entry ? tag : 0;
  return (recent.entry = entry);
}

/** Where a quoted cell ends, or 0 if it holds a line end. */
function endOfQuoted(start: usize): usize {
  let at = start + 1;
  while (true) {
    const byte = load<u8>(at++);
    if (byte === LINE_FEED) return 0;
    if (byte !== QUOTE) continue;
    if (load<u8>(at) !== QUOTE) return at;
    at++;
  }
}

/** A bit for each of the 32 bytes at `at` that is a separator, a line end or a quote. */
function stopsAt(at: usize): u32 {
  return stopsIn(v128.load(at)) | (stopsIn(v128.load(at, 16)) << 16);
}

function stopsIn(bytes: v128): u32 {
  const marks = v128.or(i8x16.eq(bytes, i8x16.splat(LINE_FEED)), i8x16.eq(bytes, i8x16.splat(QUOTE)));
  return i8x16.bitmask(v128.or(marks, i8x16.eq(bytes, i8x16.splat(delimiter))));
}

/** Finds the entries of a line, and gives the start of the next. It gives 0 for any line but a plain row. */
function split(line: usize): usize {
  if (load<u8>(line + u32(load<u8>(line) === QUOTE)) === HASH_MARK) return 0;
  const last = width - 1;
  let proof: u32 = 0;
  let start = line;
  let block = line;
  let stops = stopsAt(block);
  for (let column: u32 = 0; column <= last; column++) {
    while (stops === 0) stops = stopsAt((block += 32));
    let end = block + ctz(stops);
    stops &= stops - 1;
    const expected = column === last ? LINE_FEED : delimiter;
    if (load<u8>(end) !== expected) {
      if (end !== start || load<u8>(end) !== QUOTE) return 0;
      end = endOfQuoted(start);
      if (end === 0) return 0;
      if (column === last && load<u8>(end) === RETURN) end++;
      if (load<u8>(end) !== expected) return 0;
      stops = stopsAt((block = end + 1));
    }
    const own = columnAt(column);
    if (own.isRead) {
      const entry = recentEntryOf(column, start, <u32>(end - start));
      if (entry === 0) return 0;
      own.entry = entry;
      proof |= changetype<Entry>(entry).proof;
    }
    start = end + 1;
  }
  return proof ? start : 0;
}

/** Writes the row's codes after the last combination, and keeps them there only if they are a new one. */
function countRow(): void {
  const size = (fieldCount + 1) * 4;
  const draft = combinations + combinationCount * size;
  let hash: u32 = 0;
  for (let at: u32 = 0; at < fieldCount; at++) {
    const field = changetype<Field>(fields + at * offsetof<Field>());
    const entry = columnAt(field.column).entry;
    const known = entry + offsetof<Entry>() + 4 * field.lane;
    let code = load<u32>(known);
    if (code === 0)
      store<u32>(known, (code = codeOf(at, entry + textOffset, changetype<Entry>(entry).length, rowCount) + 1));
    store<u32>(draft + 4 * at, code - 1, 4);
    hash += code * field.multiplier;
  }
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  // A slot has the top of the hash, which spares most looks at the codes, and the combination's number plus one.
  const mark = hash & ~combinationMask;
  let slot = (hash ^ (hash >> 15)) & combinationMask;
  for (
    let taken = load<u32>(combinationSlots + 4 * slot);
    taken !== 0;
    taken = load<u32>(combinationSlots + 4 * slot)
  ) {
    if ((taken & ~combinationMask) === mark) {
      const other = combinations + ((taken & combinationMask) - 1) * size;
      let differing: u32 = 0;
      for (let at: u32 = 4; at < size; at += 4) differing |= load<u32>(other + at) ^ load<u32>(draft + at);
      if (differing === 0) return store<u32>(other, load<u32>(other) + 1);
    }
    slot = (slot + 1) & combinationMask;
  }
  store<u32>(draft, 1);
  store<u32>(combinationSlots + 4 * slot, mark | ++combinationCount);
  if (combinationCount * 2 > combinationMask) flushCombinations();
}

function watchRow(): void {
  for (let column: u32 = 0; column < width; column++) {
    const address = columnAt(column).entry;
    const entry = changetype<Entry>(address);
    entry.waiting = entry.waiting ? entry.waiting + 1 : watch(column, address + textOffset, entry.length, 1);
  }
}

export function flushCombinations(): void {
  const count = combinationCount;
  combinationCount = 0;
  memory.fill(combinationSlots, 0, 4 * (combinationMask + 1));
  takeCombinations(count);
}

/** Shows the watcher the rows that waited, and forgets every cell. */
export function flushEntries(): void {
  const end = nextEntry;
  nextEntry = entries;
  entryCount = 0;
  memory.fill(entrySlots, 0, 4 * (entryMask + 1));
  memory.fill(recents, 0, RECENT_BYTES << RECENT_BITS);
  for (let address = entries; address < end; address += sizeOf(changetype<Entry>(address).length)) {
    const entry = changetype<Entry>(address);
    if (entry.waiting > 1) watch(entry.column, address + textOffset, entry.length, entry.waiting - 1);
  }
}

/** Counts the plain rows from `start`, and gives the start of the first line that is none, or `end`. */
export function readRun(start: usize, end: usize): usize {
  if (entryCount * 4 > entryMask || nextEntry - entries > entriesEnd - nextEntry) flushEntries();
  for (rowCount = 0; start < end; rowCount++) {
    const next = split(start);
    if (next === 0) break;
    countRow();
    if (isWatched) watchRow();
    lastRow = start;
    start = next;
  }
  return start;
}
