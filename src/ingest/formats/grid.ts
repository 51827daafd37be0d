import { badInput } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import type { OnProgress } from '../text/chunks.js';
import type { DetectedForm } from '../types.js';
import { quote } from '../wording.js';
import { findLayout, isComment, type Layout, type Row } from './layout.js';
import { extentOf, isBlank, LineLedger, textOf } from './table.js';
import type { Cell, ReadRequest, SkipReason, Table, VisitRow } from './table.js';

export const HEAD_ROWS = 500;

/** Rows of cells among which a table lies, as in a sheet or delimited text. */
export interface Grid {
  /** The first rows, blank ones among them. */
  readonly head: readonly Row[];
  readonly unit: Table['unit'];
  readonly delimiter?: string;
  /** Visits every row, blank ones too, and enters in `ledger` the lines that it keeps to itself. */
  read(
    visit: VisitRow,
    ledger: LineLedger,
    onProgress?: OnProgress,
  ): Promise<{ form: Omit<DetectedForm, 'header'>; warnings: readonly string[] }>;
}

/** Tells the rows of data from all else in a grid, and refuses a ragged one. */
class RowSorter {
  readonly ledger = new LineLedger();
  private firstTitle = '';
  private last?: Row;
  private lastBlankLine = -1;
  /** The first of the rows of empty cells, if a row of data could have looked like it. */
  private emptyLine?: number;
  private overlongLine?: number;

  constructor(
    private readonly layout: Layout,
    private readonly unit: Table['unit'],
    private readonly visit: VisitRow,
  ) {}

  readonly take: VisitRow = (cells, line) => {
    const reason = this.reasonToSkip(cells, line);
    if (reason) return this.ledger.skip(reason, line);
    this.ledger.counted++;
    this.last = { cells, line };
    this.visit(cells.length === this.layout.columnNames.length ? cells : this.fitted(cells, line), line);
  };

  private reasonToSkip(cells: readonly Cell[], line: number): SkipReason | undefined {
    const { firstLine, header, repeatable, leastCells } = this.layout;
    if (extentOf(cells) === 0) {
      if (line > firstLine && cells.length >= leastCells) this.emptyLine ??= line;
      this.lastBlankLine = line;
      return 'blank';
    }
    if (line < firstLine) {
      this.firstTitle ||= quote(cells.map(textOf).filter(Boolean).join(' '));
      return 'title';
    }
    if (line === firstLine && header) return 'header';
    if (cells.length === 1 && leastCells > 1 && isComment(cells)) return 'comment';
    return repeatable && this.repeats(cells, repeatable) ? 'repeated header' : undefined;
  }

  /** Tries the second cell first, which is quick: the first may start with the byte-order mark of a joined file. */
  private repeats(cells: readonly Cell[], header: readonly string[]): boolean {
    const [, second] = cells;
    if (typeof second !== 'string' || second.length < header[1].length || !second.includes(header[1])) return false;
    return header.every((name, at) => name === textOf(cells[at] ?? ''));
  }

  private fitted(cells: readonly Cell[], line: number): readonly Cell[] {
    const { columnNames, leastCells, usualCells } = this.layout;
    if (cells.length < leastCells || extentOf(cells) > columnNames.length) {
      throw badInput(
        `${this.unit} ${line} has ${countOf(cells.length, 'cell')}, but the table has ${countOf(leastCells, 'column')}. ` +
          'Mend or remove it, put quotes around any cell that holds the separator, or set "delimiter" or "skipLines".',
      );
    }
    if (cells.length < columnNames.length) return columnNames.map((_, at) => cells[at] ?? '');
    if (cells.length !== usualCells) this.overlongLine ??= line;
    return cells;
  }

  warnings(): string[] {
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
    if (!this.last) return warnings;
    const { cells, line } = this.last;
    if (this.emptyLine && (this.emptyLine < line || this.layout.leastCells > 1)) {
      warnings.push(
        `Rows with every cell empty were skipped as blank, from ${place(this.emptyLine)}. ` +
          'To count such a row, write (missing) in one of its cells.',
      );
    }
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

export function tableFromGrid(grid: Grid, request: ReadRequest): Table {
  const { head } = grid;
  const rows = head
    .flatMap((row, at) =>
      extentOf(row.cells) > 0 ? [{ ...row, afterBlank: at > 0 && extentOf(head[at - 1].cells) === 0 }] : [],
    )
    .slice(0, HEAD_ROWS);
  if (rows.length === 0) {
    throw badInput(
      request.options.skipLines
        ? 'Nothing is left of the file after "skipLines". Skip fewer lines.'
        : 'The file is empty. Check the export that wrote it.',
    );
  }
  const layout = findLayout(rows, request, grid.unit);
  return {
    columnNames: layout.columnNames,
    nameless: !layout.header && !request.options.columnNames,
    delimiter: grid.delimiter,
    unit: grid.unit,
    async scan(visit, { onProgress }) {
      const sorter = new RowSorter(layout, grid.unit, visit);
      const { form, warnings } = await grid.read(sorter.take, sorter.ledger, onProgress);
      return {
        form: { ...form, header: layout.header },
        lines: sorter.ledger.account(),
        warnings: [...warnings, ...layout.warnings, ...sorter.warnings()],
      };
    },
  };
}
