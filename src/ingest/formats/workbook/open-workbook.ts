import { badInput } from '../../../coverage/errors.js';
import type { FileFormat } from '../../types.js';
import { clean, requireStorable } from '../../values/spelling.js';
import { listOf, quote } from '../../wording.js';
import { nameOf, othersWarning, requirePart } from '../choose-part.js';
import { HEAD_ROWS, tableFromGrid } from '../grid.js';
import { hasWantedNames } from '../layout.js';
import { extentOf, filledOf, type ReadRequest, type Row, type Table } from '../table.js';
import { addressOf, type Place, type Sheet, type SheetCells } from './sheet.js';

const FRONT_MATTER = /^(cover(.?(sheet|page))?|index|(table.of.)?contents|notes|read.?me|about|metadata|codebook)$/i;

function headOf(cells: SheetCells, skipLines: number): Row[] {
  const head: Row[] = [];
  for (let at = skipLines; at < cells.height && head.length < HEAD_ROWS; at++) {
    const row = cells.rowAt(at);
    // Of a run of blank rows, only the first is kept.
    if (extentOf(row) > 0 || extentOf(head.at(-1)?.cells ?? []) > 0) head.push({ cells: row, line: at + 1 });
  }
  return head;
}

/** Highest for a visible sheet that holds a table with the columns asked for. An empty sheet has none. */
async function scoreOf(sheet: Sheet, { options: { skipLines = 0 }, wanted }: ReadRequest): Promise<number | undefined> {
  const cells = await sheet.read(skipLines + HEAD_ROWS);
  if (headOf(cells, 0).length === 0) return undefined;
  const head = headOf(cells, skipLines);
  const isTable = head.filter((row) => filledOf(row) > 1).length > 1;
  const hasNames = head.some((row) => hasWantedNames(row.cells, wanted));
  const signs = [hasNames, !sheet.hidden, !FRONT_MATTER.test(sheet.name), isTable];
  return signs.reduce((score, sign) => 2 * score + Number(sign), 0);
}

function warningsOf({ errors, uncalculated }: SheetCells): string[] {
  const addresses = (places: readonly Place[]): string => listOf(places, (place) => quote(addressOf(place)));
  const warnings: string[] = [];
  if (errors.length > 0) warnings.push(`Cells that hold an error were read as empty: ${addresses(errors)}.`);
  if (uncalculated.length > 0) {
    warnings.push(
      `Formulas that were saved without a result were read as empty: ${addresses(uncalculated)}. ` +
        'Open the workbook in a spreadsheet program and save it again.',
    );
  }
  return warnings;
}

export async function openWorkbook(format: FileFormat, all: readonly Sheet[], request: ReadRequest): Promise<Table> {
  const { sheet: given, skipLines = 0 } = request.options;
  const sheets = all.map((sheet) => ({ ...sheet, name: requireStorable(clean(sheet.name), 'The list of sheets') }));
  const scores = new Map<Sheet, number>();
  for (const sheet of sheets) {
    const score = await scoreOf(sheet, request);
    if (score !== undefined) scores.set(sheet, score);
  }
  const filled = [...scores.keys()];
  if (filled.length === 0) throw badInput('The workbook is empty. Check the export that wrote it.');
  const [[best]] = [...scores].sort((a, b) => b[1] - a[1]);
  const sheet = given ? requirePart(sheets, given, 'workbook', 'sheet') : best;
  const others = filled.filter((other) => other !== sheet);
  if (!scores.has(sheet)) {
    throw badInput(`Sheet ${nameOf(sheet)} is empty. Set "sheet" to one of ${listOf(others, nameOf)}.`);
  }
  const cells = await sheet.read();
  const result = {
    form: { format, gzip: false, sheet: sheet.name, sheets: sheets.map(({ name }) => name) },
    warnings: [...(given ? [] : othersWarning('sheet', sheet, others)), ...warningsOf(cells)],
    corrections: [...cells.corrections],
  };
  return tableFromGrid(
    {
      head: headOf(cells, skipLines),
      unit: 'Row',
      async read(visit, { ledger }) {
        ledger.skip('skipLines', 1, skipLines);
        for (let at = skipLines; at < cells.height; at++) visit(cells.rowAt(at), at + 1);
        return result;
      },
    },
    request,
  );
}
