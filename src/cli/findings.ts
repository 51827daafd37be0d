import type { KindCount } from '../coverage/findings/kinds.js';
import type { ThresholdPoint } from '../coverage/findings/threshold-sweep.js';
import type { Clause, MupStatus, Rule } from '../coverage/statuses/types.js';
import type { CountUnit, LineAccount } from '../ingest/types.js';
import type { AnalysisSummary, Mup, MupFilter, Pattern } from '../library/types.js';

export const PAGE_SIZE = 1000;

type Later<Value> = Value | Promise<Value>;

/** What to read first. */
export interface Overview {
  readonly kinds: readonly KindCount[];
  readonly headline: string;
  readonly highlights: readonly {
    readonly topic: string;
    readonly text: string;
    readonly patterns: readonly Pattern[];
  }[];
  readonly dependencies: readonly { attribute: string; determinedBy: string; mupsRemoved: number; text: string }[];
}

export interface SuggestedRule {
  readonly clauses: readonly Clause[];
  readonly text: string;
  readonly reason: string;
  readonly source: string;
  readonly mupCount: number;
  readonly violatingRows: number;
}

export interface Share {
  readonly pattern: Pattern;
  readonly coverage: number;
  readonly populationShare: number;
  readonly expected: number;
  readonly ratio: { readonly mean: number; readonly low: number; readonly high: number };
  readonly underRepresented: boolean;
  readonly status: MupStatus;
}

export interface Representation {
  readonly floor: number;
  /** At the deepest level that was searched. Null unless one table has all of the attributes. */
  readonly shareInGaps: number | null;
  /** The level up to which `shortfalls` has them all. */
  readonly shortfallLevel: number;
  readonly shortfalls: readonly Share[];
}

/** A search's result, whether it ran here or on a server, so that both are printed and checked by the same code. */
export interface Findings {
  /** The file, or the dataset and its version. */
  readonly title: string;
  /** Plain JSON. It also says where the result came from. */
  readonly summary: AnalysisSummary & { readonly unit: CountUnit; readonly exploratory?: true };
  readonly lines: LineAccount;
  readonly rules: () => Later<readonly Rule[]>;
  overview(highlightCount?: number): Later<Overview>;
  /** The first `limit` that pass the filter, in pages of at most PAGE_SIZE. */
  mupPages(filter: MupFilter, limit: number): Iterable<Mup[]> | AsyncIterable<Mup[]>;
  countMups(filter: MupFilter): Later<number>;
  /** All that pass the filter as CSV, where that is quicker to come by than their pages. */
  csv?(filter: MupFilter): AsyncIterable<Uint8Array>;
  suggestedRules(): Later<readonly SuggestedRule[]>;
  /** By default at the run's threshold and a few around it. */
  gapsAtThresholds(thresholds?: readonly number[]): Later<readonly ThresholdPoint[]>;
  /** Null without a population. */
  representation(): Later<Representation | null>;
  /** Of a run with a population. */
  shares(attributes: readonly string[]): Later<readonly Share[]>;
}

/** The summary has the counts by level and status, though not by kind. */
export function countMups({ levels }: AnalysisSummary, filter: Pick<MupFilter, 'level' | 'status'>): number {
  return levels
    .filter(({ level }) => level === (filter.level ?? level))
    .flatMap(({ mupCount, statuses }) =>
      filter.status ? [...new Set(filter.status)].map((status) => statuses[status]) : [mupCount],
    )
    .reduce((sum, count) => sum + count, 0);
}

export async function firstMups(findings: Findings, filter: MupFilter, count: number): Promise<Mup[]> {
  const mups: Mup[] = [];
  for await (const page of findings.mupPages(filter, count)) mups.push(...page);
  return mups;
}
