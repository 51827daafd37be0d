import type { AnalysisSummary, Mup, MupFilter } from '../library/types.js';

export const PAGE_SIZE = 1000;

/** A search's result, whether it ran here or on a server, so that both are printed and checked by the same code. */
export interface Findings {
  /** The file, or the dataset and its version. */
  readonly title: string;
  /** Plain JSON. It also says where the result came from. */
  readonly summary: AnalysisSummary;
  /** The first `limit` that pass the filter, in pages of at most PAGE_SIZE. */
  mupPages(filter: MupFilter, limit: number): Iterable<Mup[]> | AsyncIterable<Mup[]>;
  /** The whole list as CSV, where that is quicker to come by than its pages. */
  wholeCsv?(): AsyncIterable<Uint8Array>;
}

export function countMups({ levels }: AnalysisSummary, filter: MupFilter): number {
  return levels
    .filter(({ level }) => level === (filter.level ?? level))
    .flatMap(({ mupCount, statuses }) =>
      filter.status ? [...new Set(filter.status)].map((status) => statuses[status]) : [mupCount],
    )
    .reduce((sum, count) => sum + count, 0);
}
