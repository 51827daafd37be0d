import { badInput } from '../../coverage/errors.js';
import type { OnProgress } from '../text/chunks.js';
import type { DetectedForm } from '../types.js';
import { withDimensions } from './eurostat.js';
import { findLayout } from './layout.js';
import type { Style } from './row-names.js';
import { RowSorter } from './row-sorter.js';
import {
  extentOf,
  type LineLedger,
  type BulkVisit,
  type ReadRequest,
  type Row,
  type ScanResult,
  type Table,
  type VisitRow,
} from './table.js';

export const HEAD_ROWS = 500;

/** Rows of cells among which a table lies, as in a sheet or delimited text. */
export interface Grid extends Style {
  /** The first rows, blank ones among them. */
  readonly head: readonly Row[];
  readonly unit: Table['unit'];
  /** Visits every row, blank ones too, and enters in the ledger the lines that it keeps to itself. Plain rows may take the shortcut. */
  read(
    visit: VisitRow,
    sorter: { readonly ledger: LineLedger; readonly isInFooter: boolean },
    onProgress?: OnProgress,
    shortcut?: { sorter: RowSorter; visitor: BulkVisit },
  ): Promise<Omit<ScanResult, 'form' | 'lines'> & { form: Omit<DetectedForm, 'header'> }>;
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
  const layout = findLayout(rows, request, grid);
  const { tall } = layout;
  return withDimensions({
    columnNames: tall?.columns?.map(({ name }) => name) ?? layout.columnNames,
    facts: tall?.columns?.map(({ facts }) => facts),
    nameless: !layout.header && !request.options.columnNames,
    delimiter: grid.delimiter,
    unit: grid.unit,
    async scan(visit, { onProgress }) {
      const { columns } = tall ?? {};
      const visitRow: VisitRow = columns
        ? (cells, line) =>
            visit(
              columns.map(({ cellIn }) => cellIn(cells)),
              line,
            )
        : visit;
      const sorter = new RowSorter(layout, grid.unit, request.options, visitRow);
      // Columns that were joined into one have no cell of their own in the file.
      const visitor = (columns?.length ?? sorter.width) === sorter.width ? visit.bulk : undefined;
      const shortcut = visitor && { sorter, visitor };
      const { form, warnings, corrections = [] } = await grid.read(sorter.take, sorter, onProgress, shortcut);
      const ownWarnings = sorter.finish();
      return {
        form: { ...form, header: layout.header, ...(tall && { headerRows: tall.rows.length }) },
        lines: sorter.ledger.account(),
        lastLine: sorter.lastLine,
        warnings: [...warnings, ...layout.warnings, ...ownWarnings],
        corrections: [
          ...corrections,
          ...(tall ? [`the header takes ${tall.rows.length} rows`] : []),
          ...(sorter.ledger.skipped('footer') ? ['the notes under the table are skipped'] : []),
        ],
      };
    },
  });
}
