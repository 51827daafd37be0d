// The import's side of counts that a database made. It needs no client, so a server runs it too.
import type { ScanResult } from '../formats/table.js';
import type { OpenFile } from '../open-file.js';
import { withScan } from '../skip-rows.js';
import type { DatabaseOrigin } from '../types.js';

export function accountOf(
  { engine, table }: DatabaseOrigin,
  read: number,
  kept: number,
): Pick<ScanResult, 'form' | 'lines'> {
  return {
    form: { format: 'DATABASE', gzip: false, header: true, engine, table },
    lines: { read, counted: kept, skipped: read > kept ? [{ reason: 'where', count: read - kept, firstLine: 0 }] : [] },
  };
}

/** The file, accounted for as the table that it came from. */
export function asDatabaseTable(file: OpenFile, { engine, table, counted }: DatabaseOrigin): OpenFile {
  const counts = counted ? file.withCountColumn(counted.column) : file;
  // A line of the counts is no line that its user could look up.
  const unplaced = counts.withTable({ ...counts.table, placeOf: () => 'A row' });
  return withScan(unplaced, [], async (scan, visit) => {
    const result = await scan(visit);
    const { read, kept } = counted ?? { read: result.lines.counted, kept: result.lines.counted };
    return { ...accountOf({ engine, table }, read, kept), warnings: counted?.warnings ?? [] };
  });
}
