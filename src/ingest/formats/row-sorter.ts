import { badInput } from '../../coverage/errors.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import type { ReadOptions } from '../types.js';
import { listOf, quote } from '../wording.js';
import { MOST_FOOTER_LINES } from './footer.js';
import type { Layout } from './layout.js';
import { sharesCell, type LoneRow } from './lone-row.js';
import { refusePrintedFooter } from './printed-table.js';
import { NAME_EVERY_CELL } from './row-names.js';
import { extentOf, isBlank, isComment, LineLedger, textOf } from './table.js';
import type { Cell, Row, SkipReason, Table, VisitRow } from './table.js';

/** A spreadsheet's #N/A or #DIV/0!, which is no comment. */
const ERROR_CELL = /^#(N\/A|[A-Z/0]+[!?])/;

/** Tells the rows of data from all else in a grid, and refuses a ragged one. */
export class RowSorter {
  readonly ledger = new LineLedger();
  private firstTitle = '';
  private last?: Row;
  private lastBlankLine = -1;
  private isAfterBlank = false;
  /** The first of the rows of empty cells, if a row of data could have looked like it. */
  private emptyLine?: number;
  private overlongLine?: number;
  /** The rows that were counted although they start as a comment does. */
  private readonly commentLike = { count: 0, firstLine: 0 };
  private loneRow?: LoneRow;
  /** The lines that are a footer if no row of data follows them. */
  private held: Row[] = [];
  /** How many rows of a tall header have come again, one after another. */
  private copiedRows = 0;

  constructor(
    private readonly layout: Layout,
    private readonly unit: Table['unit'],
    private readonly options: ReadOptions,
    private readonly visit: VisitRow,
  ) {
    this.loneRow = layout.loneRow;
  }

  readonly take: VisitRow = (cells, line) => {
    const extent = extentOf(cells);
    const afterBlank = this.isAfterBlank;
    this.isAfterBlank = extent === 0;
    const { leastCells, columnNames } = this.layout;
    const isOdd = extent === 1 || afterBlank || cells.length < leastCells || extent > columnNames.length;
    if (isOdd || this.held.length > 0) {
      if (this.mayBeFooter({ cells, line, afterBlank })) return void this.held.push({ cells, line });
      for (const row of this.held.splice(0)) this.sort(row.cells, row.line, extentOf(row.cells));
    }
    this.sort(cells, line, extent);
  };

  get lastLine(): number | undefined {
    return this.last?.line;
  }

  get isInFooter(): boolean {
    return this.held.length > 0;
  }

  get width(): number {
    return this.layout.columnNames.length;
  }

  /** Whether a row of the table's width, with no "#" in front and a cell that proves it data, would just be counted. */
  get awaitsData(): boolean {
    const isPending = this.isAfterBlank || this.held.length > 0 || this.copiedRows > 0 || this.loneRow !== undefined;
    return this.last !== undefined && this.last.line >= this.layout.firstLine && !isPending && !this.layout.rowNames;
  }

  get nameSketches(): ReadonlySet<number> {
    return this.layout.copies?.sketches ?? new Set();
  }

  /** Accounts for plain rows, which were visited without being taken. */
  countRows(count: number, last: Row): void {
    this.ledger.counted += count;
    this.last = last;
  }

  private mayBeFooter(row: Row): boolean {
    const { notes, firstLine, tall } = this.layout;
    if (!notes || row.line <= (tall?.lastLine ?? firstLine) || this.held.length >= MOST_FOOTER_LINES) return false;
    if (extentOf(row.cells) === 0) return this.held.length > 0;
    if (this.held.length > 0) return notes.continues(row);
    return !(isComment(row.cells) && row.cells.length === 1) && this.copiedRows === 0 && notes.starts(row);
  }

  private sort(cells: readonly Cell[], line: number, extent: number): void {
    const reason = this.reasonToSkip(cells, line, extent);
    if (reason) return this.ledger.skip(reason, line);
    this.ledger.counted++;
    this.last = { cells, line };
    if (this.loneRow && line > this.loneRow.line && sharesCell(this.loneRow, cells)) this.loneRow = undefined;
    const { columnNames, rowNames } = this.layout;
    this.visit(cells.length === columnNames.length && !rowNames ? cells : this.fitted(cells, line), line);
  }

  private reasonToSkip(cells: readonly Cell[], line: number, extent: number): SkipReason | undefined {
    const { firstLine, header, copies, leastCells, tall } = this.layout;
    if (extent === 0) {
      if ((line > firstLine || !header) && cells.length >= leastCells) {
        if (this.options.countEmptyRows) return undefined;
        if (this.options.countEmptyRows === undefined) this.emptyLine ??= line;
      }
      this.lastBlankLine = line;
      return 'blank';
    }
    if (line < firstLine) {
      this.firstTitle ||= quote(cells.map(textOf).filter(Boolean).join(' '));
      return 'title';
    }
    if (line === firstLine && header) return 'header';
    if (tall && line <= tall.lastLine) return 'header';
    if (this.copiedRows > 0 && this.continuesCopy(cells)) return 'repeated header';
    const order = copies?.orderOf(cells);
    if (order === 'same') {
      this.copiedRows = tall ? 1 : 0;
      return 'repeated header';
    }
    if (order) {
      throw badInput(
        `${this.unit} ${line} repeats the header with its columns in another order, as where files were joined. ` +
          'Import the first file alone, and add each of the others with "append".',
      );
    }
    if (!isComment(cells)) return undefined;
    if (cells.length === 1 && leastCells > 1) return 'comment';
    if (!ERROR_CELL.test(String(cells[0])) && this.commentLike.count++ === 0) this.commentLike.firstLine = line;
    return undefined;
  }

  private continuesCopy(cells: readonly Cell[]): boolean {
    const expected = this.layout.tall?.rows[this.copiedRows]?.cells;
    const isCopy = expected?.every((cell, at) => textOf(cell) === textOf(cells[at] ?? '')) ?? false;
    this.copiedRows = isCopy ? this.copiedRows + 1 : 0;
    return isCopy;
  }

  private skipFooter(): string[] {
    const { held, ledger } = this;
    if (held.length === 0) return [];
    const texts = held.map(({ cells }) => cells.map(textOf).filter(Boolean).join(' '));
    for (const [at, { cells, line }] of held.entries()) {
      refusePrintedFooter(cells);
      ledger.skip(texts[at] ? 'footer' : 'blank', line);
    }
    // The empty row that sets notes apart is no row of missing values.
    if ((this.emptyLine ?? 0) > (this.last?.line ?? 0)) this.emptyLine = undefined;
    const count = countOf(texts.filter(Boolean).length, 'line');
    const shown = texts.find((text) => /\p{L}/u.test(text)) ?? texts[0];
    return [
      `Skipped ${count} of notes under the table, from ${this.unit.toLowerCase()} ${held[0].line}: ${quote(shown)}.`,
    ];
  }

  private refuseRagged(cells: readonly Cell[], line: number): never {
    refusePrintedFooter(cells);
    const { header, leastCells, usualCells, rowNames } = this.layout;
    const isHeaderShort = header && cells.length === usualCells && usualCells > leastCells;
    throw badInput(
      `${this.unit} ${line} has ${countOf(cells.length, 'cell')}, but the table has ` +
        `${rowNames ? 'row names and ' : ''}${countOf(leastCells, 'column')}. ` +
        'Mend or remove it, put quotes around any cell that holds the separator, or set "delimiter" or "skipLines".' +
        (isHeaderShort ? ` If the header lacks a name, ${NAME_EVERY_CELL}.` : ''),
    );
  }

  private fitted(cells: readonly Cell[], line: number): readonly Cell[] {
    const { columnNames, leastCells, usualCells, rowNames } = this.layout;
    if (rowNames) return cells.length === columnNames.length + 1 ? cells.slice(1) : this.refuseRagged(cells, line);
    if (cells.length < leastCells || extentOf(cells) > columnNames.length) this.refuseRagged(cells, line);
    if (cells.length < columnNames.length) return columnNames.map((_, at) => cells[at] ?? '');
    if (cells.length !== usualCells) this.overlongLine ??= line;
    return cells;
  }

  /** Ends the scan, and gives its warnings. */
  finish(): string[] {
    const place = (line: number): string => `${this.unit.toLowerCase()} ${line}`;
    const warnings = this.skipFooter();
    const titles = this.ledger.skipped('title');
    if (titles) warnings.push(`Skipped ${countOf(titles.count, 'title line')} above the table: ${this.firstTitle}.`);
    const stated = this.layout.rowNames ? Number(/^"(\d+)"$/.exec(this.firstTitle)?.[1]) : NaN;
    if (stated >= 0 && stated !== this.ledger.counted) {
      warnings.push(
        `The file says that it has ${countOf(stated, 'row')}, but has ${formatCount(this.ledger.counted)}.`,
      );
    }
    for (const reason of ['repeated header', 'comment'] as const) {
      const skipped = this.ledger.skipped(reason);
      if (skipped) warnings.push(`Skipped ${countOf(skipped.count, reason)}, from ${place(skipped.firstLine)}.`);
    }
    if (this.overlongLine) {
      warnings.push(
        `There are extra empty cells on ${place(this.overlongLine)}. Check that its cells have not shifted.`,
      );
    }
    if (this.emptyLine && (this.emptyLine < (this.last?.line ?? 0) || this.layout.leastCells > 1)) {
      warnings.push(
        `Rows with every cell empty were skipped as blank, from ${place(this.emptyLine)}. ` +
          'To count them as rows of missing values, set "countEmptyRows".',
      );
    }
    const { count, firstLine } = this.commentLike;
    // Where most rows start so, the mark is part of their values.
    if (count > 0 && count <= this.ledger.counted / 2) {
      warnings.push(
        `Counted ${countOf(count, 'row')} starting with "#", from ${place(firstLine)}. Remove any that is a comment.`,
      );
    }
    if (this.loneRow) {
      const { cells, line } = this.loneRow;
      warnings.push(
        `${this.unit} ${line} (${listOf(cells.map(String), quote)}) looks like a header, since no other row has ` +
          'its values, but was counted as data. If it is the header, ' +
          (this.layout.header
            ? `set "skipLines" to ${line - 1}, or "headerRows" to 2 if it is its second row.`
            : 'set "header" to true.'),
      );
    }
    if (!this.last) return warnings;
    const { cells, line } = this.last;
    refusePrintedFooter(cells);
    const filled = cells.filter((cell) => !isBlank(cell)).map(textOf);
    const standsAlone = filled.length === 1 && this.layout.leastCells > 1 && this.lastBlankLine === line - 1;
    // With a count column, the counts show whether a row is a total.
    const mayBeTotal = !this.options.countColumn && /^(grand |sub)?totals?:?$/i.test(filled[0]);
    if (standsAlone || mayBeTotal || (this.ledger.counted > 1 && /^(sources?|notes?): /i.test(filled[0]))) {
      warnings.push(
        `The last row (${place(line)}, ${quote(filled[0])}) looks like a total or a note, and was counted. ` +
          'If it is one, remove it.',
      );
    }
    return warnings;
  }
}
