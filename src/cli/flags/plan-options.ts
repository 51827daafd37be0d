import { badInput } from '../../coverage/errors.js';
import { parseCosts } from '../../library/plan-inputs.js';
import type { PlanOptions } from '../../library/plan-types.js';
import { readListFile } from './json-file.js';
import type { PlanFlags } from './plan-flags.js';

export type PlanGoal = Pick<PlanOptions, 'level' | 'minValueCount'>;

/** All but the pool, which is a file here and a dataset there. */
export async function planOptionsOf(
  { level, minValueCount }: PlanGoal,
  flags: PlanFlags,
  prefix: '' | 'plan-' = '',
): Promise<Omit<PlanOptions, 'pool' | 'onProgress'>> {
  const { materialOnly, avoidWaived, budget, representative, holdRate, method, timeLimit } = flags;
  if ((level ?? minValueCount ?? materialOnly) === undefined) {
    throw badInput(`A plan needs a goal. Give --${prefix}level, --${prefix}min-value-count or --material-only.`);
  }
  if (flags.pool === undefined && (flags.poolOptions ?? flags.poolVersion) !== undefined) {
    throw badInput(`--pool-${flags.poolOptions === undefined ? 'version' : 'options'} needs a pool. Give --pool.`);
  }
  const costs = flags.costs === undefined ? undefined : await readListFile(flags.costs, 'costs', parseCosts);
  return {
    level,
    minValueCount,
    materialOnly,
    avoidWaived,
    budget,
    representative,
    holdRate,
    method,
    costs,
    timeLimitSeconds: timeLimit,
  };
}
