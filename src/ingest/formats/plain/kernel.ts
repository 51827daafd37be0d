import type { CodeColumn } from '../../../coverage/count-table.js';
import { mayBeName } from '../header-copies.js';
import { type Combinations, isBlank } from '../table.js';
import { PLAIN_ROWS_KERNEL } from './generated/kernel-bytes.js';

/** What assembly/plain-rows.ts exports. */
interface Exports {
  setTable(
    separator: number,
    columns: number,
    width: number,
    fields: number,
    fieldCount: number,
    lanes: number,
    isWatched: boolean,
  ): void;
  setEntries(slots: number, slotCount: number, start: number, end: number): void;
  setCombinations(slots: number, slotCount: number, start: number): void;
  readRun(start: number, end: number): number;
  flushCombinations(): void;
  flushEntries(): void;
  readonly rowCount: { readonly value: number };
  readonly lastRow: { readonly value: number };
}

/** Node's types leave WebAssembly to those of the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** All that a kernel must know of a table. Plain data, so that it can cross threads. */
export interface RowShape {
  readonly delimiter: string;
  readonly width: number;
  /** The column of each field. */
  readonly positions: readonly number[];
  readonly isWatched: boolean;
  readonly nameSketches: ReadonlySet<number>;
}

export interface KernelHandler {
  /** `row` counts from the start of the run. */
  codeOf(field: number, cell: string, row: number): number;
  watch(position: number, cell: string, rows: number): boolean;
  /** Combinations one after another, each as its rows and then its codes. They are good only until the call returns. */
  take(records: Uint32Array): void;
}

/** Plain rows, one after another. */
export interface Run {
  readonly rows: number;
  /** The text of the last of them. */
  readonly lastRow: string;
}

const PAGE_BYTES = 2 ** 16;
/** Only a very long line makes a passage of more bytes than this. */
const MOST_TEXT_BYTES = 2 ** 20;
const ENTRY_SLOTS = 2 ** 17;
const ENTRY_BYTES = 2 ** 22;
/** Few enough that the slots stay in the processor's cache. Half of them are filled before they are handed over. */
const COMBINATION_SLOTS = 2 ** 16;
/** It reads whole vectors, also at the end of a text. Its own data lies below the first address. */
const SLACK = 64;
const FIRST_ADDRESS = 2 ** 18;

let module: object | undefined;

const unquoted = (text: string): string =>
  text.startsWith('"') ? text.slice(1, text.lastIndexOf('"')).replaceAll('""', '"') : text;

/** Whether a row with this cell can be no blank line, note or copy of the header. */
const provesData = (cell: string, position: number, { width, nameSketches }: RowShape): boolean =>
  (position > 0 || width === 1) && !isBlank(cell) && !mayBeName(cell, nameSketches);

/** Every `step`th number from `start`, in bytes if they fit. */
function everyNth(numbers: Uint32Array, start: number, step: number): CodeColumn {
  const narrow = new Uint8Array(numbers.length / step);
  let bits = 0;
  for (let row = 0, at = start; row < narrow.length; row++, at += step) bits |= narrow[row] = numbers[at];
  return bits >>> 8 === 0 ? narrow : new Uint32Array(narrow.length).map((_, row) => numbers[start + row * step]);
}

export const combinationsIn = (records: Uint32Array, fieldCount: number): Combinations => ({
  columns: Array.from({ length: fieldCount }, (_, at) => everyNth(records, at + 1, fieldCount + 1)),
  weights: everyNth(records, 0, fieldCount + 1),
});

/** Splits the lines that can only be rows of data, finds their cells by their bytes, and counts their combinations. */
export class RowKernel {
  private readonly exports: Exports;
  private readonly memory: Buffer;
  private readonly textStart: number;
  /** What is left of the text that was loaded. */
  private at = 0;
  private end = 0;

  constructor(shape: RowShape, handler: KernelHandler) {
    const { delimiter, width, positions, isWatched } = shape;
    let end = FIRST_ADDRESS;
    const reserve = (bytes: number): number => (end += bytes + SLACK) - bytes - SLACK;
    const columns = reserve(8 * width);
    const fields = reserve(12 * positions.length);
    const entrySlots = reserve(4 * ENTRY_SLOTS);
    const entries = reserve(ENTRY_BYTES);
    const combinationSlots = reserve(4 * COMBINATION_SLOTS);
    const combinations = reserve((4 * (positions.length + 1) * COMBINATION_SLOTS) / 2);
    this.textStart = reserve(MOST_TEXT_BYTES);

    const memory = new WebAssembly.Memory({ initial: Math.ceil(end / PAGE_BYTES) });
    const { buffer } = memory;
    this.memory = Buffer.from(buffer);
    const cellAt = (cell: number, length: number): string =>
      unquoted(this.memory.toString('utf8', cell, cell + length));
    module ??= new WebAssembly.Module(PLAIN_ROWS_KERNEL);
    const { exports } = new WebAssembly.Instance(module, {
      env: { memory },
      'plain-rows': {
        provesData: (cell: number, length: number, column: number) => provesData(cellAt(cell, length), column, shape),
        codeOf: (field: number, cell: number, length: number, row: number) =>
          handler.codeOf(field, cellAt(cell, length), row),
        watch: (column: number, cell: number, length: number, rows: number) =>
          handler.watch(column, cellAt(cell, length), rows),
        takeCombinations: (count: number) =>
          handler.take(new Uint32Array(buffer, combinations, count * (positions.length + 1))),
      },
    });
    this.exports = exports;

    const fieldsOf = new Array<number>(width).fill(0);
    new Uint32Array(buffer, fields).set(positions.flatMap((position) => [position, fieldsOf[position]++, 0]));
    const isRead = fieldsOf.map((lanes) => lanes > 0 || isWatched);
    // A note has only its first cell, so that one proves nothing.
    isRead[width - 1] ||= !isRead.includes(true, 1);
    new Uint32Array(buffer, columns).set(isRead.flatMap((flag) => [Number(flag), 0]));
    const lanes = Math.max(...fieldsOf);
    exports.setTable(delimiter.charCodeAt(0), columns, width, fields, positions.length, lanes, isWatched);
    exports.setEntries(entrySlots, ENTRY_SLOTS, entries, entries + ENTRY_BYTES);
    exports.setCombinations(combinationSlots, COMBINATION_SLOTS, combinations);
  }

  /** Takes whole lines, or gives false if it cannot hold them. */
  load(text: string): boolean {
    if (3 * text.length > MOST_TEXT_BYTES) return false;
    const size = this.memory.write(text, this.textStart);
    [this.at, this.end] = [this.textStart, this.textStart + size];
    // UTF-8 cannot hold half of a pair, which must be refused as it is.
    return size === text.length || !/\p{Surrogate}/u.test(text);
  }

  get isAtEnd(): boolean {
    return this.at === this.end;
  }

  /** Counts up to the first line that is no plain row. */
  readRun(): Run | undefined {
    const { exports } = this;
    this.at = exports.readRun(this.at, this.end);
    const rows = exports.rowCount.value;
    return rows === 0 ? undefined : { rows, lastRow: this.memory.toString('utf8', exports.lastRow.value, this.at) };
  }

  /** Passes over the next line, and gives it. */
  takeLine(): string {
    return this.memory.toString('utf8', this.at, (this.at = this.memory.indexOf('\n', this.at) + 1));
  }

  takeRest(): string {
    return this.memory.toString('utf8', this.at, (this.at = this.end));
  }

  /** Hands over all that has waited, and forgets every cell. */
  flush(): void {
    this.exports.flushCombinations();
    this.exports.flushEntries();
  }
}
