// What a report took from other datasets. It is signed, so nothing can be left out of it: a key gets all or none.
import { LacunaError } from '../../coverage/errors.js';
import type { ReportContent } from '../../report/content.js';
import { allInReach } from '../datasets/lookups.js';
import type { Scope } from '../db/scope.js';
import { planById } from '../plans/lookups.js';
import { borrowedByPlan } from '../plans/sources.js';
import { sourcesOfPopulation } from '../populations/lookups.js';
import { documentOf, type ReportRecord } from './lookups.js';

/** The versions behind its population, its plan, and the figure that it quotes of the last report's population. */
export async function borrowedByReport(
  scope: Scope,
  datasetId: string,
  { population, plan, changes }: Pick<ReportContent, 'population' | 'plan' | 'changes'>,
): Promise<string[]> {
  const quoted = changes?.before.shareInGaps == null ? null : changes.before.populationNumber;
  const lists = await Promise.all([
    sourcesOfPopulation(scope, datasetId, population?.record?.number),
    sourcesOfPopulation(scope, datasetId, quoted),
    plan ? planById(scope, plan.id).then((record) => borrowedByPlan(scope, record)) : [],
  ]);
  return lists.flat();
}

export async function isWithheld(scope: Scope, report: ReportRecord): Promise<boolean> {
  if (!scope.isLimited) return false;
  const { content } = (await documentOf(scope, report)).signed;
  return !(await allInReach(scope, await borrowedByReport(scope, report.datasetId, content)));
}

export async function requireReadable(scope: Scope, report: ReportRecord): Promise<void> {
  if (!(await isWithheld(scope, report))) return;
  throw new LacunaError(
    'FORBIDDEN',
    `Report ${report.number} holds figures of another dataset, which this key may not read. Ask an admin for a key to both.`,
  );
}
