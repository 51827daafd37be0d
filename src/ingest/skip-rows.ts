import type { Cell, ScanResult, VisitRow } from './formats/table.js';
import type { OpenFile } from './open-file.js';

/** Decides on the rows of one scan. */
export interface RowJudge {
  skips(cells: readonly Cell[], line: number): boolean;
  /** Is given the number of rows that were skipped, and the line of the first. */
  finish(count: number, firstLine: number): Partial<Pick<ScanResult, 'warnings' | 'corrections'>>;
}

/** The same file, with a step between its rows and whoever scans it. That step reads the columns `used`. */
export function withScan(
  file: OpenFile,
  used: readonly number[],
  step: (scan: (visit: VisitRow) => Promise<ScanResult>, visit: VisitRow) => Promise<ScanResult>,
): OpenFile {
  const { table } = file;
  return file.withTable({
    ...table,
    placeOf: file.placeOf,
    scan: (visit, hints) =>
      step(
        (inner) => table.scan(inner, { ...hints, used: hints.used && [...new Set([...hints.used, ...used])] }),
        visit,
      ),
  });
}

/** The same file without some of its rows, which every scan then accounts for under `reason`. */
export function withoutRows(
  file: OpenFile,
  reason: string,
  used: readonly number[],
  newJudge: () => RowJudge,
): OpenFile {
  return withScan(file, used, async (scan, visit) => {
    const judge = newJudge();
    let [count, firstLine] = [0, 0];
    const result = await scan((cells, line) => {
      if (!judge.skips(cells, line)) visit(cells, line);
      else if (count++ === 0) firstLine = line;
    });
    const { warnings = [], corrections = [] } = judge.finish(count, firstLine);
    const { read, counted, skipped } = result.lines;
    const earlier = skipped.find((lines) => lines.reason === reason);
    const own = {
      reason,
      count: count + (earlier?.count ?? 0),
      firstLine: Math.min(firstLine, earlier?.firstLine ?? Infinity),
    };
    const all = count > 0 ? [...skipped.filter((lines) => lines !== earlier), own] : skipped;
    return {
      ...result,
      lines: { read, counted: counted - count, skipped: all.toSorted((a, b) => a.firstLine - b.firstLine) },
      warnings: [...result.warnings, ...warnings],
      corrections: [...(result.corrections ?? []), ...corrections],
    };
  });
}
