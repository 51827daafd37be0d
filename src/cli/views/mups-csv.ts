import type { Mup, MupFilter } from '../../library/types.js';
import { GAP_COLUMNS, gapCells } from '../../report/csv/mup-lines.js';
import { csvCell, csvHeader } from '../../report/csv/lines.js';
import type { Findings } from '../findings.js';

/** The columns of a server's download, for a list that may be filtered or come from a file. */
export async function* mupsCsv(
  findings: Findings,
  filter: MupFilter,
  limit = Infinity,
): AsyncGenerator<string | Uint8Array> {
  if (findings.csv && limit === Infinity) return yield* findings.csv(filter);
  const { attributes } = findings.summary;
  yield csvHeader(attributes, GAP_COLUMNS);
  // Each value is escaped once, rather than once for every line.
  const cells = new Map<string, string>();
  function cellOf(value: string): string {
    if (!cells.has(value)) cells.set(value, csvCell(value));
    return cells.get(value) as string;
  }
  function lineOf(mup: Mup): string {
    const { pattern, level, coverage, deficit, valueCount, status } = mup;
    const values = attributes.map((name) => (Object.hasOwn(pattern, name) ? cellOf(pattern[name]) : ''));
    return `${values.join()},${level},${coverage},${deficit},${valueCount},${status},${gapCells(mup)}\n`;
  }
  for await (const page of findings.mupPages(filter, limit)) yield page.map(lineOf).join('');
}
