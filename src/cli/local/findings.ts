import { GAP_KINDS } from '../../coverage/findings/types.js';
import { selectMups } from '../../coverage/mup-selection.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { gapsOf, inputsOf } from '../../library/find-mups.js';
import type { Share as LibraryShare } from '../../library/population-types.js';
import type { Analysis, Counts, Mup, MupFilter } from '../../library/types.js';
import { countMups, type Findings, PAGE_SIZE, type Share } from '../findings.js';
import { publicName, titleOf } from '../views/file.js';

function* pagesOf(mups: Iterable<Mup>, limit: number): Generator<Mup[]> {
  if (limit === 0) return;
  let page: Mup[] = [];
  for (const mup of mups) {
    page.push(mup);
    if (--limit === 0) break;
    if (page.length < PAGE_SIZE) continue;
    yield page;
    page = [];
  }
  yield page;
}

function count(analysis: Analysis, filter: MupFilter): number {
  if (!filter.kind) return countMups(analysis, filter);
  const { mups, statuses, kinds } = gapsOf(analysis);
  const codes = {
    level: filter.level,
    statuses: filter.status?.map((status) => MUP_STATUSES.indexOf(status)),
    kinds: filter.kind.map((kind) => GAP_KINDS.indexOf(kind)),
  };
  return selectMups(mups, codes, statuses, undefined, kinds).length;
}

/** With the fields that a server's shares are printed with. */
const shareOf = ({ comparedRows, rationale, ...share }: LibraryShare): Share => share;

/** A search that ran here. */
export function findingsOf(file: string, { form, lines, warnings, unit }: Counts, analysis: Analysis): Findings {
  const { representation, ...rest } = analysis;
  const figures = Object.fromEntries(
    Object.entries(rest).filter(([, value]) => typeof value !== 'function'),
  ) as typeof rest;
  const summary = { file: publicName(file), ...figures, form, lines, warnings, unit };
  const { population } = inputsOf(analysis);
  return {
    title: titleOf(file),
    summary,
    lines,
    rules: () => analysis.rules,
    overview: (highlightCount) => ({
      kinds: analysis.kinds(),
      headline: analysis.headline(),
      highlights: analysis.highlights(highlightCount),
      dependencies: analysis
        .dependencies()
        .map(({ attribute, determinedBy, mupsRemoved, text }) => ({ attribute, determinedBy, mupsRemoved, text })),
    }),
    mupPages: (filter, limit) => pagesOf(analysis.mups(filter), limit),
    countMups: (filter) => count(analysis, filter),
    suggestedRules: () =>
      analysis.suggestedRules().map(({ clauses, text, reason, source, gapCount, violatingRows }) => ({
        clauses,
        text,
        reason,
        source,
        mupCount: gapCount,
        violatingRows,
      })),
    gapsAtThresholds: analysis.gapsAtThresholds,
    representation: () =>
      population && representation
        ? {
            floor: population.floor,
            shareInGaps: representation.shareInGaps(),
            shortfallLevel: representation.shortfallLevel(),
            shortfalls: representation.shortfalls().map(shareOf),
          }
        : null,
    shares: (attributes) => representation?.shares(attributes).map(shareOf) ?? [],
  };
}
