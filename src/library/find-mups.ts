import { searchOnThreads } from '../compute/threads/search-on-threads.js';
import { progressOf } from '../coverage/comparison/progress.js';
import { badInput } from '../coverage/errors.js';
import { dependenciesOf, headlineOf, highlightsOf } from '../coverage/findings/highlights.js';
import { tallyKinds } from '../coverage/findings/kinds.js';
import { forecastSearch } from '../coverage/findings/search-forecast.js';
import { suggestRules } from '../coverage/findings/suggested-rules.js';
import { gapsAtThresholds } from '../coverage/findings/threshold-sweep.js';
import { type RunBasis, type RunGaps, runTableOf } from '../coverage/findings/types.js';
import { withPopulationValues } from '../coverage/representation/alignment.js';
import { Representation } from '../coverage/representation/representation.js';
import { resolveRunSettings } from '../coverage/run-settings.js';
import { lowestOpenLevel, type StatusTally, tallyStatuses } from '../coverage/status-tally.js';
import { materialGaps, maxCoveredLevel } from '../coverage/statuses/max-covered-level.js';
import { checkRules, violatingRows } from '../coverage/statuses/rules.js';
import { MUP_STATUSES, runAttributesOf } from '../coverage/statuses/types.js';
import { thresholdsAround } from '../coverage/thresholds.js';
import { dataOf } from './count.js';
import { standingDecisions } from './decisions.js';
import { parseFindMupsOptions, parseLevel, parseMupFilter, parseThresholds } from './inputs.js';
import { JudgedMups } from './judged-mups.js';
import { gapFrom, patternFrom } from './patterns.js';
import type { Population } from './population-types.js';
import { codedPopulation } from './population.js';
import { representationFrom } from './representation.js';
import type { Analysis, Counts, Decision, FindMupsOptions, Findings, StatusCounts } from './types.js';

interface Inputs {
  readonly counts: Counts;
  readonly decisions: readonly Decision[];
  readonly population?: Population;
}

interface Workings {
  readonly inputs: Inputs;
  readonly basis: RunBasis;
  readonly judged: JudgedMups;
}

const workingsByAnalysis = new WeakMap<Analysis, Workings>();

function workingsOf(analysis: Analysis): Workings {
  const workings = workingsByAnalysis.get(analysis);
  if (!workings) throw badInput('Give the very object that findMups resolved to.');
  return workings;
}

export const basisOf = (analysis: Analysis): RunBasis => workingsOf(analysis).basis;
export const gapsOf = (analysis: Analysis): RunGaps => workingsOf(analysis).judged.gaps;
export const inputsOf = (analysis: Analysis): Inputs => workingsOf(analysis).inputs;
export const countsOf = (analysis: Analysis): Counts => inputsOf(analysis).counts;

function statusCounts(tally: StatusTally): StatusCounts {
  const totals = MUP_STATUSES.map((status, code) => [status, tally.reduce((sum, counts) => sum + counts[code], 0)]);
  return Object.fromEntries(totals);
}

function findingsFrom(basis: RunBasis, judged: JudgedMups, representation?: Representation): Findings {
  return {
    kinds: () => tallyKinds(judged.gaps.kinds, judged.statuses),
    headline: () => headlineOf(judged.gaps, representation),
    highlights: (first) =>
      highlightsOf(judged.gaps, first, representation).map((highlight) => ({
        ...highlight,
        patterns: highlight.patterns.map(patternFrom),
      })),
    dependencies: () => dependenciesOf(judged.gaps),
    suggestedRules: () =>
      suggestRules(judged.gaps).map((rule) => ({
        ...rule,
        violations: rule.violations.map(({ conditions, rows }) => ({ pattern: patternFrom(conditions), rows })),
      })),
    gapsAtThresholds: (thresholds = thresholdsAround(basis.threshold)) =>
      gapsAtThresholds(judged.gaps, parseThresholds(thresholds)),
    progress: (level) => progressOf(basis, parseLevel(level)),
  };
}

/**
 * Finds every MUP up to the level cap, and judges each by the rules and decisions. It never gives part of the list.
 *
 * @example
 * const analysis = await findMups(await countFile('people.csv'), { attributes: ['sex', 'race'], threshold: 30 });
 * for (const { text } of analysis.highlights()) console.log(text);
 */
export async function findMups(counts: Counts, options: FindMupsOptions = {}): Promise<Analysis> {
  const { table, unit } = dataOf(counts);
  const {
    algorithm = 'AUTO',
    rules = [],
    decisions = [],
    population,
    maxMups,
    onProgress,
    onLongSearch,
    ...given
  } = parseFindMupsOptions(options);
  const { positions, threshold, maxLevel } = resolveRunSettings(table.attributes, counts.rowCount, given);
  const coded = population && codedPopulation(population, counts);
  const nameable = withPopulationValues(table.attributes, coded?.population);
  const review = {
    versionAttributes: table.attributes,
    runAttributes: positions,
    rules: checkRules(rules, nameable, table.attributes),
    decisions: standingDecisions(decisions, nameable),
  };
  const basis: RunBasis = {
    table,
    review,
    threshold,
    maxLevel,
    population: coded?.population,
    unit: unit === 'PEOPLE' ? 'person' : 'row',
  };

  const search = { threshold, maxLevel, algorithm, maxMups, onProgress };
  const forecast = onLongSearch && forecastSearch(runTableOf(basis), search);
  if (forecast) onLongSearch(forecast);
  const { mups, coverageGap } = await searchOnThreads(runTableOf(basis), search);
  const representation = coded && new Representation({ ...basis, population: coded.population, mups });
  const judged = new JudgedMups(basis, mups, decisions, representation);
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
    maxCoveredLevel: maxCoveredLevel({ ...basis, lowestOpenMupLevel: lowestOpenLevel(tally) }),
    rules: review.rules.map((rule, at) => ({ number: at + 1, ...rule, violatingRows: violatingRows(table, rule) })),
    mups: (filter = {}) => judged.matching(parseMupFilter(filter)),
    materialGaps: () =>
      materialGaps(review, table, threshold, maxLevel).map((gap) => gapFrom(gap.conditions, gap.coverage, threshold)),
    ...findingsFrom(basis, judged, representation),
    representation: coded && representation ? representationFrom(representation, decisions, coded.warnings) : null,
  };
  workingsByAnalysis.set(analysis, { inputs: { counts, decisions, population }, basis, judged });
  return analysis;
}
