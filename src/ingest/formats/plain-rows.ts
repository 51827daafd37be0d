import type { Passage } from '../text/text-file.js';
import { startKernel, type Kernel } from './plain-rows-kernel.js';
import { parseRecords, type Dialect } from './records.js';
import type { RowSorter } from './row-sorter.js';
import { MOST_COLUMNS, type BulkVisit } from './table.js';

/** The parser is done with a shorter file before a kernel has started. */
const SHORTEST_TEXT = 2 ** 15;
/** After this many other lines, the rest of a passage is left to the parser. */
const MOST_BREAKS = 16;
/** So is the whole of a passage with more bytes than this, which only a very long line makes. */
const MOST_TEXT_BYTES = 2 ** 20;
const ENTRY_SLOTS = 2 ** 17;
const ENTRY_BYTES = 2 ** 22;
/** Few enough that the slots stay in the processor's cache. Half of them are filled before they are handed over. */
const COMBINATION_SLOTS = 2 ** 16;
/** The kernel counts in 32 bits, so it hands over all that it has after this many rows. */
const MOST_WAITING_ROWS = 2 ** 30;
/** It reads whole vectors, also at the end of a text. Its own data lies below the first address. */
const SLACK = 64;
const FIRST_ADDRESS = 2048;

const unquoted = (text: string): string =>
  text.startsWith('"') ? text.slice(1, text.lastIndexOf('"')).replaceAll('""', '"') : text;

/** Where each of the kernel's lists starts. */
function layOut(width: number, fieldCount: number) {
  let end = FIRST_ADDRESS;
  const take = (bytes: number): number => (end += bytes + SLACK) - bytes - SLACK;
  return {
    columns: take(8 * width),
    fields: take(8 * fieldCount),
    entrySlots: take(4 * ENTRY_SLOTS),
    entries: take(ENTRY_BYTES),
    combinationSlots: take(4 * COMBINATION_SLOTS),
    combinations: take((4 * (fieldCount + 1) * COMBINATION_SLOTS) / 2),
    text: take(MOST_TEXT_BYTES),
    end,
  };
}

/**
 * The fast path for delimited text. A kernel takes the lines that can only be rows of data, finds their cells by their
 * bytes, and counts their combinations. It asks the visitor about a cell only when that is new, so a refusal names the
 * same line as it would without it. Every other line goes to the parser and the sorter, in its turn.
 */
export class PlainRows {
  private readonly kernel: Kernel;
  private readonly memory: Buffer;
  private readonly textStart: number;
  /** That of the first row of the run at hand. */
  private line = 0;
  private waitingRows = 0;

  /** Whether lines split at single bytes, with no padding to take out, in a file whose start has `headLength`. */
  static suits({ delimiter, aligned }: Dialect, width: number, headLength: number): boolean {
    return /^[\t!-~]$/.test(delimiter) && !aligned && width <= MOST_COLUMNS && headLength >= SHORTEST_TEXT;
  }

  constructor(
    private readonly dialect: Dialect,
    private readonly sorter: RowSorter,
    { fields, count, watch }: BulkVisit,
  ) {
    const { width } = sorter;
    const places = layOut(width, fields.length);
    const cellAt = (cell: number, length: number): string =>
      unquoted(this.memory.toString('utf8', cell, cell + length));
    const { kernel, buffer } = startKernel(places.end, {
      provesData: (cell, length, column) => sorter.provesData(cellAt(cell, length), column),
      codeOf: (field, cell, length, row) => fields[field].codeOf(cellAt(cell, length), this.line + row),
      watch: (column, cell, length, rows) => watch?.(column, cellAt(cell, length), rows) ?? true,
      takeCombinations: (taken) => count(new Uint32Array(buffer, places.combinations, taken * (fields.length + 1))),
    });
    [this.kernel, this.memory, this.textStart] = [kernel, Buffer.from(buffer), places.text];

    const fieldsOf = new Array<number>(width).fill(0);
    new Uint32Array(buffer, places.fields).set(fields.flatMap(({ position }) => [position, fieldsOf[position]++]));
    const isRead = fieldsOf.map((lanes) => lanes > 0 || watch !== undefined);
    // A note has only its first cell, so that one proves nothing.
    isRead[width - 1] ||= !isRead.includes(true, 1);
    new Uint32Array(buffer, places.columns).set(isRead.flatMap((flag) => [Number(flag), 0]));
    const separator = dialect.delimiter.charCodeAt(0);
    kernel.setTable(separator, places.columns, width, places.fields, fields.length, Math.max(...fieldsOf), !!watch);
    kernel.setEntries(places.entrySlots, ENTRY_SLOTS, places.entries, places.entries + ENTRY_BYTES);
    kernel.setCombinations(places.combinationSlots, COMBINATION_SLOTS, places.combinations);
  }

  /** Takes whole lines. `parse` gets the others: one at a time, or all the rest once a record may span lines. */
  read(passage: Passage, parse: (lines: Passage) => void): void {
    const { text } = passage;
    const { memory, textStart } = this;
    if (3 * text.length > MOST_TEXT_BYTES) return parse(passage);
    const size = memory.write(text, textStart);
    // UTF-8 cannot hold half of a pair, which must be refused as it is.
    if (size > text.length && /\p{Surrogate}/u.test(text)) return parse(passage);
    this.line = passage.line;
    for (let [at, end, breaks] = [textStart, textStart + size, 0]; at < end; this.line++) {
      const other = this.sorter.awaitsData ? this.readRun(at, end) : at;
      if (other === end) break;
      at = memory.indexOf('\n', other) + 1;
      if (++breaks > MOST_BREAKS || memory.subarray(other, at).includes('"')) at = end;
      parse({ text: memory.toString('utf8', other, at), line: this.line });
    }
    if (this.waitingRows > MOST_WAITING_ROWS) this.flush();
  }

  /** Hands the visitor all that has waited. */
  flush(): void {
    this.waitingRows = 0;
    this.kernel.flushCombinations();
    this.kernel.flushEntries();
  }

  private readRun(start: number, end: number): number {
    const { kernel } = this;
    const stop = kernel.readRun(start, end);
    const rows = kernel.rowCount.value;
    if (rows === 0) return stop;
    this.line += rows;
    this.waitingRows += rows;
    const last = { text: this.memory.toString('utf8', kernel.lastRow.value, stop), line: this.line - 1 };
    this.sorter.countRows(rows, { cells: parseRecords(last, this.dialect).rows[0], line: last.line });
    return stop;
  }
}
