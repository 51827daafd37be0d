import { type CountTable, projectTable } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { levelRange, type MupList, patternAt } from '../coverage/mup-list.js';
import { conditionsOf, domainSizesOf, valueCountOf } from '../coverage/pattern.js';
import { materialGaps, maxCoveredLevel } from '../coverage/statuses/max-covered-level.js';
import { Review } from '../coverage/statuses/review.js';
import { checkRules, violatingRows } from '../coverage/statuses/rules.js';
import { MUP_STATUSES, type ReviewInput, runAttributesOf } from '../coverage/statuses/types.js';
import { resolveRunSettings } from '../coverage/run-settings.js';
import { lowestOpenLevel, type StatusTally, tallyStatuses } from '../coverage/status-tally.js';
import { searchOnThreads } from '../compute/threads/search-on-threads.js';
import { dataOf } from './count.js';
import { standingDecisions } from './decisions.js';
import { parseFindMupsOptions, parseMupFilter } from './inputs.js';
import { gapFrom } from './patterns.js';
import type { Analysis, Counts, Decision, FindMupsOptions, Mup, MupFilter, StatusCounts } from './types.js';

interface Basis {
  /** With every attribute that was counted. */
  readonly table: CountTable;
  readonly review: ReviewInput;
}

const basisByAnalysis = new WeakMap<Analysis, Basis>();

export function basisOf(analysis: Analysis): Basis {
  const basis = basisByAnalysis.get(analysis);
  if (!basis) throw badInput('Give the very object that findMups resolved to.');
  return basis;
}

function statusCounts(tally: StatusTally): StatusCounts {
  const totals = MUP_STATUSES.map((status, code) => [status, tally.reduce((sum, counts) => sum + counts[code], 0)]);
  return Object.fromEntries(totals);
}

/** A packed list of MUPs with their statuses, read out by names and values. */
class JudgedMups {
  private readonly review: Review;
  readonly statuses: Uint8Array;

  constructor(
    private readonly list: MupList,
    private readonly input: ReviewInput,
    private readonly decisions: readonly Decision[],
    private readonly threshold: number,
  ) {
    this.review = new Review(input);
    this.statuses = this.review.statusesOf(list);
  }

  *matching(filter: MupFilter): Generator<Mup> {
    const { list, review, statuses, threshold } = this;
    const attributes = runAttributesOf(this.input);
    const sizes = domainSizesOf(attributes);
    const { start, end } = levelRange(list.levelCounts, filter.level);
    for (let index = start; index < end; index++) {
      const status = MUP_STATUSES[statuses[index]];
      if (filter.status && !filter.status.includes(status)) continue;
      const codes = patternAt(list, index);
      const { pattern, level, coverage, deficit } = gapFrom(
        conditionsOf(codes, attributes),
        list.coverages[index],
        threshold,
      );
      const decisionId = status === 'UNREVIEWED' ? undefined : review.judge(codes).decisionId;
      yield {
        pattern,
        level,
        coverage,
        deficit,
        valueCount: String(valueCountOf(codes, sizes)),
        status,
        rules: status === 'INFEASIBLE' ? review.rulesAgainst(codes).map((position) => position + 1) : [],
        rationale: decisionId === undefined ? null : this.decisions[Number(decisionId)].rationale,
      };
    }
  }
}

/** Finds every MUP up to the level cap, and judges each by the rules and decisions. It never gives part of the list. */
export async function findMups(counts: Counts, options: FindMupsOptions = {}): Promise<Analysis> {
  const { table } = dataOf(counts);
  const {
    algorithm = 'AUTO',
    rules = [],
    decisions = [],
    maxMups,
    onProgress,
    ...given
  } = parseFindMupsOptions(options);
  const { positions, threshold, maxLevel } = resolveRunSettings(table.attributes, counts.rowCount, given);
  const review: ReviewInput = {
    versionAttributes: table.attributes,
    runAttributes: positions,
    rules: checkRules(rules, table.attributes),
    decisions: standingDecisions(decisions, table.attributes),
  };

  const search = { threshold, maxLevel, algorithm, maxMups, onProgress };
  const { mups, coverageGap } = await searchOnThreads(projectTable(table, positions), search);
  const judged = new JudgedMups(mups, review, decisions, threshold);
  const tally = tallyStatuses(mups.levelCounts, judged.statuses);
  const analysis: Analysis = {
    rowCount: counts.rowCount,
    contentHash: counts.contentHash,
    attributes: runAttributesOf(review).map(({ name }) => name),
    threshold,
    thresholdRate: given.thresholdRate ?? null,
    maxLevel: maxLevel ?? null,
    algorithm,
    mupCount: judged.statuses.length,
    levels: mups.levelCounts.flatMap((mupCount, level) =>
      mupCount > 0 ? [{ level, mupCount, statuses: statusCounts([tally[level]]) }] : [],
    ),
    statuses: statusCounts(tally),
    coverageGap,
    maxCoveredLevel: maxCoveredLevel({
      review,
      table,
      threshold,
      maxLevel,
      lowestOpenMupLevel: lowestOpenLevel(tally),
    }),
    rules: review.rules.map((rule, at) => ({ number: at + 1, ...rule, violatingRows: violatingRows(table, rule) })),
    mups: (filter = {}) => judged.matching(parseMupFilter(filter)),
    materialGaps: () =>
      materialGaps(review, table, threshold, maxLevel).map((gap) => gapFrom(gap.conditions, gap.coverage, threshold)),
  };
  basisByAnalysis.set(analysis, { table, review });
  return analysis;
}
