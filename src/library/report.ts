import { z } from 'zod';
import { valueRowCounts } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import type { RunGaps } from '../coverage/findings/types.js';
import { assessmentOf } from '../report/assessment.js';
import { type ExaminedData, type ReportBody, type ShownPlan, unitOf } from '../report/content.js';
import { findingsOf } from '../report/findings.js';
import { shownPlanOf } from '../report/plan.js';
import { freezeTables, type ReportedPopulation } from '../report/population.js';
import { pageHtml } from '../report/render/html.js';
import { verdictOf } from '../report/verdict.js';
import { dataOf, readingOf } from './count.js';
import { gapsOf, inputsOf } from './find-mups.js';
import { parse } from './inputs.js';
import { detailsOf } from './plan-rows.js';
import type { Plan } from './plan-types.js';
import type { Population } from './population-types.js';
import type { Analysis, Counts } from './types.js';

export interface ReportOptions {
  /** What to call the data. By default its file's name. */
  readonly title?: string;
  /** What the data is for. */
  readonly purpose?: string;
  /** Why the threshold is what it is. */
  readonly thresholdReason?: string;
  readonly note?: string;
  /** One that `planRows` made from the same analysis. */
  readonly plan?: Plan;
  /** The attributes of the enrolment table, where there is a population. By default race, ethnicity and sex. */
  readonly enrolmentAttributes?: readonly string[];
}

const reportOptions: z.ZodType<ReportOptions> = z
  .strictObject({
    title: z.string(),
    purpose: z.string(),
    thresholdReason: z.string(),
    note: z.string(),
    plan: z.custom<Plan>(),
    enrolmentAttributes: z.array(z.string()),
  })
  .partial();

function describePopulation(given: Population, { population }: RunGaps): ReportedPopulation | undefined {
  const sources = given.tables.map((table) => ({
    ...table,
    origin: table.fileName === undefined ? ('TEXT' as const) : ('FILE' as const),
  }));
  const source = given.source ?? 'Its source was not given.';
  return (
    population && { source, floor: given.floor, tables: freezeTables(population, sources), warnings: given.warnings }
  );
}

function describePlan(plan: Plan): ShownPlan {
  const { result, findings, costs } = detailsOf(plan);
  return shownPlanOf({ ...plan, costs }, result, findings);
}

function describeData(counts: Counts): ExaminedData {
  const { table, definitions, unit } = dataOf(counts);
  const { rowCount, contentHash, form, lines, warnings } = counts;
  const { options, columns, unusedColumns, fileName: name } = readingOf(counts);
  return {
    rowCount,
    unit,
    contentHash,
    attributes: table.attributes.map((attribute, at) => ({ ...attribute, rowCounts: valueRowCounts(table, at) })),
    definitions,
    files: [{ version: 1, options, columns, form, name, lines, unusedColumns }],
    warnings,
  };
}

/**
 * The page that a server's report has, with its charts, but unsigned. It loads nothing and runs nothing.
 *
 * @example
 * const analysis = await findMups(await countFile('people.csv'));
 * await writeFile('coverage.html', reportHtml(analysis, { purpose: 'Training data for triage' }));
 */
export function reportHtml(analysis: Analysis, options: ReportOptions = {}): string {
  const {
    title,
    purpose,
    thresholdReason,
    note = null,
    plan,
    enrolmentAttributes,
  } = parse('options', reportOptions, options);
  const gaps = gapsOf(analysis);
  const { counts, decisions, population } = inputsOf(analysis);
  if (enrolmentAttributes?.length && !population)
    throw badInput('The enrolment table needs a population to compare with.');
  const version = describeData(counts);
  const findings = findingsOf(gaps.table, gaps, { ...gaps, coverageGap: analysis.coverageGap }, gaps.review);
  const content: ReportBody = {
    dataset: title ?? version.files[0].name ?? 'the data',
    createdAt: new Date().toISOString(),
    purpose,
    thresholdReason,
    note,
    verdict: verdictOf(analysis, findings, unitOf(version)),
    version,
    run: analysis,
    review: {
      rules: gaps.review.rules,
      decisions: gaps.review.decisions.map((decision) => ({
        ...decision,
        rationale: decisions[Number(decision.id)].rationale,
      })),
    },
    findings,
    ...assessmentOf(gaps, { enrolment: enrolmentAttributes }),
    population: population && describePopulation(population, gaps),
    plan: plan ? describePlan(plan) : null,
  };
  return pageHtml({ content });
}
