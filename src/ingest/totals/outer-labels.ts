import { isBlank, textOf, type Cell } from '../formats/table.js';
import type { OpenFile } from '../open-file.js';
import { scanStart } from '../survey.js';
import { withScan } from '../skip-rows.js';
import { listOf, quote } from '../wording.js';

/** Fills the empty cells that start a line, up to `width` of them, from the line above. */
function newFiller(width: number): (cells: readonly Cell[]) => readonly Cell[] {
  let above: readonly Cell[] = [];
  return (cells) => {
    const filled = [...cells];
    for (let at = 0; at < width && isBlank(cells[at]); at++) filled[at] = above[at] ?? '';
    above = filled;
    return filled;
  };
}

/**
 * A pivot table writes an outer label only on the first line of its group. Missing values would not leave a column
 * that never repeats itself, above lines that are alike until it is filled in.
 */
export async function fillOuterLabels(file: OpenFile): Promise<OpenFile> {
  const labels = file.countPosition ?? 0;
  if (labels < 2 || file.request.options.totals === 'COUNT') return file;
  const rows: string[][] = [];
  await scanStart(file, (cells) => rows.push(cells.slice(0, labels).map(textOf)));
  const isOutline = (at: number): boolean =>
    rows[0]?.[at] !== '' &&
    rows.some((row) => row[at] === '') &&
    rows.every((row, line) => row[at] === '' || row[at] !== rows[line - 1]?.[at]);
  let width = 0;
  while (width < labels - 1 && isOutline(width)) width++;
  const areDistinct = (among: readonly (readonly Cell[])[]): boolean =>
    new Set(among.map(String)).size === among.length;
  if (width === 0 || areDistinct(rows) || !areDistinct(rows.map(newFiller(width)))) return file;

  const positions = [...Array(width).keys()];
  const warning =
    `In ${listOf(positions, (at) => quote(file.columns.names[at]))}, a label stands only on the first line of its group, as in a ` +
    'pivot table, and was filled down. If those cells are missing values, set "totals" to "COUNT".';
  return withScan(file, positions, async (scan, visit) => {
    const fill = newFiller(width);
    const result = await scan((cells, line) => visit(fill(cells), line));
    const corrections = [...(result.corrections ?? []), "a pivot table's labels are filled down"];
    return { ...result, warnings: [...result.warnings, warning], corrections };
  });
}
