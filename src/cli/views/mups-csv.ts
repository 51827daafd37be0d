import type { Mup } from '../../library/types.js';
import { MUP_COLUMNS } from '../../report/csv/mup-lines.js';
import { csvCell, csvHeader } from '../../report/csv/lines.js';
import type { Findings } from '../findings.js';
import type { ListFlags } from '../flags/table.js';

/** The columns of a server's download, for a list that may be filtered or come from a file. */
export async function* mupsCsv(findings: Findings, flags: ListFlags): AsyncGenerator<string | Uint8Array> {
  const { level, status, limit = Infinity } = flags;
  if (findings.wholeCsv && level === undefined && !status && limit === Infinity) return yield* findings.wholeCsv();
  const { attributes } = findings.summary;
  yield csvHeader(attributes, MUP_COLUMNS);
  // Each value is escaped once, rather than once for every line.
  const cells = new Map<string, string>();
  function cellOf(value: string): string {
    if (!cells.has(value)) cells.set(value, csvCell(value));
    return cells.get(value) as string;
  }
  function lineOf({ pattern, level, coverage, deficit, valueCount, status }: Mup): string {
    const values = attributes.map((name) => (Object.hasOwn(pattern, name) ? cellOf(pattern[name]) : ''));
    return `${values.join()},${level},${coverage},${deficit},${valueCount},${status}\n`;
  }
  for await (const page of findings.mupPages(flags, limit)) yield page.map(lineOf).join('');
}
