import { badInput } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import { listOf, quote } from '../wording.js';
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
  /** The first of the rows of empty cells, if a row of data could have looked like it. */
  private emptyLine?: number;
  private overlongLine?: number;
  /** The rows that were counted although they start as a comment does. */
  private readonly commentLike = { count: 0, firstLine: 0 };
  private loneRow?: LoneRow;

  constructor(
    private readonly layout: Layout,
    private readonly unit: Table['unit'],
    private readonly countEmptyRows: boolean | undefined,
    private readonly visit: VisitRow,
  ) {
    this.loneRow = layout.loneRow;
  }

  readonly take: VisitRow = (cells, line) => {
    const reason = this.reasonToSkip(cells, line);
    if (reason) return this.ledger.skip(reason, line);
    this.ledger.counted++;
    this.last = { cells, line };
    if (this.loneRow && line > this.loneRow.line && sharesCell(this.loneRow, cells)) this.loneRow = undefined;
    const { columnNames, rowNames } = this.layout;
    this.visit(cells.length === columnNames.length && !rowNames ? cells : this.fitted(cells, line), line);
  };

  private reasonToSkip(cells: readonly Cell[], line: number): SkipReason | undefined {
    const { firstLine, header, copies, leastCells } = this.layout;
    if (extentOf(cells) === 0) {
      if ((line > firstLine || !header) && cells.length >= leastCells) {
        if (this.countEmptyRows) return undefined;
        if (this.countEmptyRows === undefined) this.emptyLine ??= line;
      }
      this.lastBlankLine = line;
      return 'blank';
    }
    if (line < firstLine) {
      this.firstTitle ||= quote(cells.map(textOf).filter(Boolean).join(' '));
      return 'title';
    }
    if (line === firstLine && header) return 'header';
    const order = copies?.orderOf(cells);
    if (order === 'same') return 'repeated header';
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
    const warnings: string[] = [];
    const titles = this.ledger.skipped('title');
    if (titles) warnings.push(`Skipped ${countOf(titles.count, 'title line')} above the table: ${this.firstTitle}.`);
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
          (this.layout.header ? `set "skipLines" to ${line - 1}.` : 'set "header" to true.'),
      );
    }
    if (!this.last) return warnings;
    const { cells, line } = this.last;
    refusePrintedFooter(cells);
    const filled = cells.filter((cell) => !isBlank(cell)).map(textOf);
    const standsAlone = filled.length === 1 && this.layout.leastCells > 1 && this.lastBlankLine === line - 1;
    if (standsAlone || /^(grand |sub)?totals?:?$/i.test(filled[0])) {
      warnings.push(
        `The last row (${place(line)}, ${quote(filled[0])}) looks like a total or a note, and was counted. ` +
          'If it is one, remove it.',
      );
    }
    return warnings;
  }
}
