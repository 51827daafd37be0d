import { MUP_COLUMNS } from '../../review/mup-csv.thread.js';
import { csvHeader, csvLines } from '../../runtime/csv.js';
import type { Findings } from '../findings.js';
import type { ListFlags } from '../flags/table.js';

/** The columns of a server's download, for a list that may be filtered or come from a file. */
export async function* mupsCsv(findings: Findings, flags: ListFlags): AsyncGenerator<string | Uint8Array> {
  const { level, status, limit = Infinity } = flags;
  if (findings.wholeCsv && level === undefined && !status && limit === Infinity) return yield* findings.wholeCsv();
  const { attributes } = findings.summary;
  yield csvHeader(attributes, MUP_COLUMNS);
  for await (const page of findings.mupPages(flags, limit)) {
    yield csvLines(
      page.map(({ pattern, ...mup }) => [
        ...attributes.map((name) => (Object.hasOwn(pattern, name) ? pattern[name] : '')),
        mup.level,
        mup.coverage,
        mup.deficit,
        mup.valueCount,
        mup.status,
      ]),
    );
  }
}
