import { badInput } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import type { ByteSource } from '../source.js';
import { fold } from '../values/spelling.js';
import { listOf, quote } from '../wording.js';
import { HEAD_ROWS, tableFromGrid } from './grid.js';
import { hasWantedNames } from './layout.js';
import { extentOf, type ReadRequest, type Row, type Table } from './table.js';
import { readWorkbook, type Sheet } from './workbook.js';

const nameOf = ({ name }: Sheet): string => quote(name);

function headOf({ rows }: Sheet, skipLines: number): Row[] {
  const head: Row[] = [];
  for (let at = skipLines; at < rows.length && head.length < HEAD_ROWS; at++) {
    // Of a run of blank rows, only the first is kept.
    if (extentOf(rows[at]) > 0 || extentOf(head.at(-1)?.cells ?? []) > 0) head.push({ cells: rows[at], line: at + 1 });
  }
  return head;
}

function requireSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => fold(name) === fold(wanted)) ??
    (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  throw badInput(
    `The workbook has no sheet ${quote(wanted)}.${suggestNearest(wanted, names)} Its sheets are ${listOf(names, quote)}.`,
  );
}

/** The first visible sheet that holds a table, and among those one that has the columns asked for. */
function chooseSheet(filled: readonly Sheet[], { options, wanted }: ReadRequest): Sheet {
  const scoreOf = (sheet: Sheet): number => {
    const head = headOf(sheet, options.skipLines ?? 0);
    const isTable = head.filter(({ cells }) => extentOf(cells) > 1).length > 1;
    return (
      (head.some(({ cells }) => hasWantedNames(cells, wanted)) ? 4 : 0) + (sheet.hidden ? 0 : 2) + (isTable ? 1 : 0)
    );
  };
  const scores = filled.map(scoreOf);
  return filled[scores.indexOf(Math.max(...scores))];
}

export async function openXlsx(source: ByteSource, request: ReadRequest): Promise<Table> {
  const { sheet: given, skipLines = 0 } = request.options;
  const sheets = await readWorkbook(source, request.limits);
  const filled = sheets.filter((sheet) => headOf(sheet, 0).length > 0);
  if (filled.length === 0) throw badInput('The workbook is empty. Check the export that wrote it.');
  const sheet = given ? requireSheet(sheets, given) : chooseSheet(filled, request);
  const others = filled.filter((other) => other !== sheet);
  if (!filled.includes(sheet))
    throw badInput(`Sheet ${nameOf(sheet)} is empty. Set "sheet" to one of ${listOf(others, nameOf)}.`);
  const form = { format: 'XLSX', gzip: false, sheet: sheet.name, sheets: sheets.map(({ name }) => name) } as const;
  const warnings =
    given || others.length === 0
      ? []
      : [`Only sheet ${nameOf(sheet)} was read. To read another, set "sheet" to one of ${listOf(others, nameOf)}.`];
  const { rows, errorCells, uncalculatedCells } = sheet;
  if (errorCells.length > 0)
    warnings.push(`Cells that hold an error were read as empty: ${listOf(errorCells, quote)}.`);
  if (uncalculatedCells.length > 0) {
    warnings.push(
      `Formulas that were saved without a result were read as empty: ${listOf(uncalculatedCells, quote)}. ` +
        'Open the workbook in a spreadsheet program and save it again.',
    );
  }
  return tableFromGrid(
    {
      head: headOf(sheet, skipLines),
      unit: 'Row',
      async read(visit, ledger) {
        ledger.skip('skipLines', 1, skipLines);
        for (let at = skipLines; at < rows.length; at++) visit(rows[at], at + 1);
        return { form, warnings };
      },
    },
    request,
  );
}
