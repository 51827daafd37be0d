import { type CodeColumn, newCodeColumn } from '../../../coverage/count-table.js';
import type { Passage } from '../../text/text-file.js';
import { parseRecords, type Dialect } from '../records.js';
import type { RowSorter } from '../row-sorter.js';
import { MOST_COLUMNS, type BulkVisit } from '../table.js';
import type { CountedBlock } from './count-block.js';
import { combinationsIn, RowKernel, type Run } from './kernel.js';
import { type Block, ReadAhead } from './read-ahead.js';

/** The parser is done with a shorter file before a kernel has started. */
const SHORTEST_TEXT = 2 ** 15;
/** After this many other lines, the rest of a passage is left to the parser. */
const MOST_BREAKS = 16;
/** The kernel counts in 32 bits, so it hands over all that it has after this many rows. */
const MOST_WAITING_ROWS = 2 ** 30;

export interface Parser {
  /** Takes whole lines. */
  parse(lines: Passage): void;
  /** Whether the last line left a record open. */
  isInRecord(): boolean;
}

function recoded(column: CodeColumn, codes: Uint32Array, length: number): CodeColumn {
  const result = newCodeColumn(codes.reduce((most, code) => Math.max(most, code), 0) + 1, length);
  for (let row = 0; row < length; row++) result[row] = codes[column[row]];
  return result;
}

/**
 * The fast path for delimited text. A kernel counts the lines that can only be rows of data, here or on other threads.
 * The visitor is asked about new cells in the order of the file, so a refusal names the same line as it would without
 * this path. Every other line goes to the parser and the sorter, in its turn.
 */
export class PlainRows {
  private readonly kernel: RowKernel;
  private readonly readAhead: ReadAhead;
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
    private readonly visitor: BulkVisit,
  ) {
    const { fields, count, watcher } = visitor;
    const shape = {
      delimiter: dialect.delimiter,
      width: sorter.width,
      positions: fields.map(({ position }) => position),
      isWatched: watcher !== undefined,
      nameSketches: sorter.nameSketches,
    };
    this.kernel = new RowKernel(shape, {
      codeOf: (field, cell, row) => fields[field].codeOf(cell, this.line + row),
      watch: (position, cell, rows) => watcher?.watch(position, cell, rows) ?? true,
      take: (records) => count(combinationsIn(records, fields.length)),
    });
    this.readAhead = new ReadAhead(shape);
  }

  async read(passages: AsyncIterable<Passage>, parser: Parser): Promise<void> {
    for await (const block of this.readAhead.blocksOf(passages)) {
      for (const passage of parser.isInRecord() ? block.passages : this.adopt(block)) {
        if (parser.isInRecord() || !this.kernel.load(passage.text)) parser.parse(passage);
        else this.readLoaded(passage.line, parser);
      }
    }
  }

  /** Hands the visitor all that has waited. */
  flush(): void {
    this.waitingRows = 0;
    this.kernel.flush();
  }

  /** The parser gets the other lines: one at a time, or all the rest once a record may span lines. */
  private readLoaded(firstLine: number, { parse }: Parser): void {
    const { kernel } = this;
    this.line = firstLine;
    for (let breaks = 0; !kernel.isAtEnd; this.line++) {
      const run = this.sorter.awaitsData ? kernel.readRun() : undefined;
      if (run) this.accountFor(run);
      this.waitingRows += run?.rows ?? 0;
      if (kernel.isAtEnd) break;
      const text = kernel.takeLine();
      parse({ text: ++breaks > MOST_BREAKS || text.includes('"') ? text + kernel.takeRest() : text, line: this.line });
    }
    if (this.waitingRows > MOST_WAITING_ROWS) this.flush();
  }

  private accountFor({ rows, lastRow }: Run): void {
    const line = (this.line += rows) - 1;
    this.sorter.countRows(rows, { cells: parseRecords({ text: lastRow, line }, this.dialect).rows[0], line });
  }

  /** Takes over what another thread has counted, if that is what would be counted here. It gives what is left to read. */
  private adopt({ passages, counted }: Block): readonly Passage[] {
    if (!counted?.rows || !this.sorter.awaitsData) return passages;
    const { watcher } = this.visitor;
    if (counted.watched.some((cells, position) => !watcher?.hasRoom(position, cells.size))) {
      this.readAhead.stop();
      return passages;
    }
    this.line = passages[0].line;
    this.countInOwnCodes(counted);
    counted.watched.forEach((cells, position) => cells.forEach((rows, cell) => watcher?.watch(position, cell, rows)));
    this.accountFor(counted);
    const left = passages.slice(counted.textsBegun);
    return counted.rest ? [{ text: counted.rest, line: this.line }, ...left] : left;
  }

  private countInOwnCodes({ newCells, columns, weights }: CountedBlock): void {
    const { fields, count } = this.visitor;
    const codes = fields.map((): number[] => []);
    const countFirst = (length: number): void =>
      count({
        columns: columns.map((column, field) => recoded(column, Uint32Array.from(codes[field]), length)),
        weights: weights.subarray(0, length),
      });
    for (const [field, cell, row] of newCells) {
      try {
        codes[field].push(fields[field].codeOf(cell, this.line + row));
      } catch (error) {
        // The rows before a refusal may pass a limit first. Combinations are in the order in which they came.
        countFirst(columns[field].indexOf(codes[field].length));
        throw error;
      }
    }
    countFirst(weights.length);
  }
}
