import type { CodeColumn } from '../../coverage/count-table.js';
import type { UnpackedSize } from '../limits.js';
import type { OnProgress } from '../text/chunks.js';
import type { DetectedForm, ImportLimits, LineAccount, ReadOptions, SkippedLines } from '../types.js';
import { clean } from '../values/spelling.js';

/** As many as a sheet can have. It bounds the memory of whatever keeps something for every column. */
export const MOST_COLUMNS = 16_384;

/** A number comes only from a format that has types. An empty cell is ''. */
export type Cell = string | number;

export interface Row {
  readonly cells: readonly Cell[];
  readonly line: number;
  readonly afterBlank?: boolean;
}

/** Combinations of codes, with a column for each field, and the rows that have each. */
export interface Combinations {
  readonly columns: readonly CodeColumn[];
  readonly weights: CodeColumn;
}

export interface Watcher {
  /** Is shown every cell, in order, until it answers that the cell's like may come later and together. */
  watch(position: number, cell: string, rows: number): boolean;
  /** Whether it would answer so for any so many different cells of a column. */
  hasRoom(position: number, cells: number): boolean;
}

/** Counts rows of weight 1 many at a time, for a reader that can tell cells apart without making a string of each. */
export interface BulkVisit {
  /** Each gives the code of a cell of its column, below 2^31. It is asked only about a cell that is new. */
  readonly fields: readonly { readonly position: number; codeOf(cell: string, line: number): number }[];
  /** A combination may come again. */
  count(combinations: Combinations): void;
  readonly watcher?: Watcher;
}

export interface VisitRow {
  /** The cells are good only until the call returns. */
  (cells: readonly Cell[], line: number): void;
  /** Does the same in less time. A scan may use it for any row, so a function that wraps this one must leave it out. */
  readonly bulk?: BulkVisit;
}

export interface ReadRequest {
  readonly options: ReadOptions;
  readonly limits: ImportLimits;
  /** The columns that the caller will ask for, each by the names it may have. They help to find the header. */
  readonly wanted: readonly (readonly string[])[];
}

/** A request as the reader of one format gets it. */
export interface FileRequest extends ReadRequest {
  readonly unpacked: UnpackedSize;
}

export interface ScanResult {
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
  /** Clauses that say where release 0.1.0 read this file otherwise, and so may have counted it otherwise. */
  readonly corrections?: readonly string[];
  /** The line of the last row, where a record can span lines, so that the account does not tell it. */
  readonly lastLine?: number;
}

/** What a file says of a column, beside its name. */
export interface ColumnFacts {
  /** Other names, such as the text of a survey's question. */
  readonly aliases?: readonly string[];
  /** The values that the file declares, in its order, whether or not a row has them. */
  readonly values?: readonly string[];
  /** The label of each code. Cells have the label, and a code that is declared missing is an empty cell. */
  readonly labels?: ReadonlyMap<string, string>;
  /** Given if a cell lists several of `values`. */
  readonly separator?: string;
}

export interface ScanHints {
  /** Other columns may be left unread. */
  readonly used?: readonly number[];
  /** The columns whose cells should be their codes, and not the labels of those. */
  readonly codes?: readonly number[];
  readonly onProgress?: OnProgress;
}

/** A file of any format, as named columns and rows. */
export interface Table {
  /** As the file has them: one may be empty, or repeat another. */
  readonly columnNames: readonly string[];
  /** Whether the file has no names of its own, and was given none. */
  readonly nameless?: boolean;
  readonly delimiter?: string;
  /** What a message calls a row of this format. */
  readonly unit: 'Line' | 'Row' | 'Record';
  /** By the position of the column. */
  readonly facts?: readonly (ColumnFacts | undefined)[];
  /** What a message calls a line that was visited, where `unit` and its number do not say enough. */
  placeOf?(line: number): string;
  /** Visits every row of data. */
  scan(visit: VisitRow, hints: ScanHints): Promise<ScanResult>;
}

/** The same table, with more to say of each scan. */
export function amended(table: Table, amend: (scan: ScanResult) => ScanResult): Table {
  return { ...table, scan: async (visit, hints) => amend(await table.scan(visit, hints)) };
}

export function textOf(cell: Cell): string {
  return typeof cell === 'number' ? String(cell) : clean(cell);
}

export function isBlank(cell: Cell): boolean {
  if (typeof cell === 'number') return false;
  const first = cell.charCodeAt(0);
  return !(first > 32 && first < 127) && clean(cell) === '';
}

export function isComment(cells: readonly Cell[]): boolean {
  const first = cells[0];
  return typeof first === 'string' && first.startsWith('#');
}

/** The number of cells up to the last that is not blank. */
export function extentOf(cells: readonly Cell[]): number {
  let extent = cells.length;
  while (extent > 0 && isBlank(cells[extent - 1])) extent--;
  return extent;
}

export function filledOf({ cells }: Pick<Row, 'cells'>): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

export type SkipReason =
  'skipLines' | 'separator hint' | 'title' | 'header' | 'repeated header' | 'comment' | 'blank' | 'footer';

/** Keeps the account of a file's lines. */
export class LineLedger {
  counted = 0;
  private readonly skips = new Map<SkipReason, SkippedLines>();

  skip(reason: SkipReason, line: number, count = 1): void {
    const earlier = this.skips.get(reason);
    if (count > 0)
      this.skips.set(reason, { reason, count: (earlier?.count ?? 0) + count, firstLine: earlier?.firstLine ?? line });
  }

  skipped(reason: SkipReason): SkippedLines | undefined {
    return this.skips.get(reason);
  }

  account(): LineAccount {
    const skipped = [...this.skips.values()].sort((a, b) => a.firstLine - b.firstLine);
    return { read: skipped.reduce((read, { count }) => read + count, this.counted), counted: this.counted, skipped };
  }
}
