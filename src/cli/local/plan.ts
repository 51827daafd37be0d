import { parseImportOptions } from '../../ingest/options.js';
import { readingOf } from '../../library/count.js';
import type { Plan, PlanOptions } from '../../library/plan-types.js';
import type { Analysis, CountOptions, Counts } from '../../library/types.js';
import { readJsonFile } from '../flags/json-file.js';
import type { PlanFlags } from '../flags/plan-flags.js';
import { type PlanGoal, planOptionsOf } from '../flags/plan-options.js';
import { withProgress } from '../output/progress.js';
import { printPlanWarnings } from '../views/plan.js';
import { readCounts } from './files.js';

export interface AnalyzePlanFlags extends PlanFlags {
  readonly planLevel?: number;
  readonly planMinValueCount?: bigint;
}

/** Makes the plan that the flags ask for, and prints its warnings. */
export type Planner = (counts: Counts, analysis: Analysis) => Promise<Plan>;

const PLAN_FLAGS = [
  'planLevel',
  'planMinValueCount',
  'materialOnly',
  'representative',
  'holdRate',
  'avoidWaived',
  'budget',
  'pool',
  'poolOptions',
  'costs',
  'method',
  'timeLimit',
] as const;

/** The pool takes the data's bins and groups, for the attributes that the run, the rules or the costs name. */
function readPool(
  file: string,
  given: CountOptions | undefined,
  counts: Counts,
  analysis: Analysis,
  { costs = [] }: PlanOptions,
): Promise<Counts> {
  const named = [...analysis.rules.flatMap(({ clauses }) => clauses), ...costs].map(({ attribute }) => attribute);
  const needed = counts.attributes.filter(({ name }) => analysis.attributes.includes(name) || named.includes(name));
  const attributes = needed.length < counts.attributes.length ? needed.map(({ name }) => ({ name })) : undefined;
  // A count column is inherited if the pool has it too.
  const { countColumn, ...reading } = readingOf(counts).options;
  return readCounts(file, { attributes, ...(given ?? reading), previous: counts }, 'Pool: ');
}

/** Reads the small files at once, so that a slip in one is not found only after a long read. */
export async function plannerFor(goal: PlanGoal, flags: PlanFlags, prefix: '' | 'plan-' = ''): Promise<Planner> {
  const options = await planOptionsOf(goal, flags, prefix);
  const poolOptions =
    flags.poolOptions === undefined ? undefined : await readJsonFile(flags.poolOptions, parseImportOptions);
  return async (counts, analysis) => {
    const pool =
      flags.pool === undefined ? undefined : await readPool(flags.pool, poolOptions, counts, analysis, options);
    const { planRows } = await import('../../library/plan-rows.js');
    const plan = await withProgress('Planning', (onProgress) => planRows(analysis, { ...options, pool, onProgress }));
    printPlanWarnings(plan);
    return plan;
  };
}

/** Undefined where no flag of `analyze` speaks of a plan. */
export async function planAskedFor(flags: AnalyzePlanFlags): Promise<Planner | undefined> {
  if (PLAN_FLAGS.every((name) => flags[name] === undefined)) return undefined;
  return plannerFor({ level: flags.planLevel, minValueCount: flags.planMinValueCount }, flags, 'plan-');
}
