import { LRUCache } from 'lru-cache';
import { sharedCopy } from '../../compute/shared-array.js';
import { type Progress, progressBetween, progressOf, progressText } from '../../coverage/comparison/progress.js';
import { type CountTable, projectTable } from '../../coverage/count-table.js';
import { type Dependency, dependenciesOf } from '../../coverage/findings/dependencies.js';
import { headlineOf, type Highlight, highlightsOf } from '../../coverage/findings/highlights.js';
import { classifyMups, type Evidence, GapEvidence } from '../../coverage/findings/kinds.js';
import { forecastSearch } from '../../coverage/findings/search-forecast.js';
import { type SuggestedRule, suggestRules } from '../../coverage/findings/suggested-rules.js';
import {
  type GapsAt,
  gapsAt,
  gapsAtThresholds,
  type SweepBasis,
  type ThresholdPoint,
} from '../../coverage/findings/threshold-sweep.js';
import type { MupList } from '../../coverage/mup-list.js';
import type { Pattern } from '../../coverage/pattern.js';
import type { Unit } from '../../coverage/wording.js';
import { digestOf } from '../../report/signing/digest.js';
import { keptIn } from '../review/packed-review.js';
import { ruleKeyOf } from '../review/rules.thread.js';
import { type PackedBasis, type PackedGaps, unpack } from './packed-basis.js';

export { tallyKinds } from '../../coverage/findings/kinds.js';

export type KeyedRule = SuggestedRule & { readonly key: string };
export type DescribedProgress = Progress & { readonly text: string };

const evidences = new LRUCache<string, GapEvidence>({ max: 2 });

export function classify(table: CountTable, positions: readonly number[], mups: MupList): Uint8Array {
  return sharedCopy<Uint8Array>(Uint8Array, classifyMups(projectTable(table, positions), mups));
}

export function quickLevel(
  table: CountTable,
  positions: readonly number[],
  search: { threshold: number; maxLevel?: number },
): number | null {
  return forecastSearch(projectTable(table, positions), search)?.quickLevel ?? null;
}

export function evidenceOf(
  runId: string,
  table: CountTable,
  positions: readonly number[],
  patterns: readonly Pattern[],
): Evidence[] {
  const evidence = keptIn(evidences, runId, () => new GapEvidence(projectTable(table, positions)));
  return patterns.map((pattern) => evidence.of(pattern));
}

export const headline = (gaps: PackedGaps): string => headlineOf(unpack(gaps));

export const highlights = (gaps: PackedGaps, first: number): Highlight[] => highlightsOf(unpack(gaps), first);

export const dependencies = (run: PackedBasis, mups: MupList): Dependency[] =>
  dependenciesOf({ ...unpack(run, -1), mups });

export function suggestedRules(gaps: PackedGaps): KeyedRule[] {
  return suggestRules(unpack(gaps, -1)).map((rule) => ({
    ...rule,
    key: digestOf('suggested-rule/1', ruleKeyOf(rule)).slice(0, 16),
  }));
}

export function searchAt(
  table: CountTable,
  positions: readonly number[],
  threshold: number,
  maxLevel?: number,
): GapsAt | null {
  const found = gapsAt(projectTable(table, positions), threshold, maxLevel);
  if (!found) return null;
  const { mups, kinds } = found;
  const keys = sharedCopy<Uint32Array>(Uint32Array, mups.keys);
  const coverages = sharedCopy<Float64Array>(Float64Array, mups.coverages);
  return { mups: { ...mups, keys, coverages }, kinds: sharedCopy<Uint8Array>(Uint8Array, kinds) };
}

export const sweep = (
  gaps: PackedGaps & Pick<SweepBasis, 'searched'>,
  thresholds: readonly number[],
): ThresholdPoint[] => gapsAtThresholds(unpack(gaps), thresholds);

const described = (figures: Progress, unit?: Unit): DescribedProgress => ({
  ...figures,
  text: progressText(figures, unit),
});

export const progress = (basis: PackedBasis, level: number): DescribedProgress =>
  described(progressOf(unpack(basis, level), level), basis.unit);

export function progressFrom(
  earlier: PackedBasis,
  later: PackedBasis,
): { before: DescribedProgress; after: DescribedProgress; text: string } {
  const { before, after, text } = progressBetween(unpack(earlier), unpack(later));
  return { before: described(before, earlier.unit), after: described(after, later.unit), text };
}
