import { parseCosts } from '../../library/inputs.js';
import type { PlanOptions } from '../../library/types.js';
import { readListFile } from './json-file.js';
import type { PlanFlags } from './table.js';

export type PlanGoal = Pick<PlanOptions, 'level' | 'minValueCount'>;

export async function planOptionsOf({ level, minValueCount }: PlanGoal, flags: PlanFlags): Promise<PlanOptions> {
  const costs = flags.costs === undefined ? undefined : await readListFile(flags.costs, 'costs', parseCosts);
  return { level, minValueCount, method: flags.method, costs, timeLimitSeconds: flags.timeLimit };
}
