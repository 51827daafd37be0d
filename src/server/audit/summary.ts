import { type Condition, patternText } from '../../coverage/pattern.js';
import { fromJson } from '../db/client.js';
import type { AuditEvent } from '../db/generated/client.js';
import { countOf } from '../../coverage/wording.js';
import type { AuditAction, DetailsOf } from './facts.js';

const SUMMARIES: { [Action in AuditAction]: (details: DetailsOf<Action>) => string } = {
  DATASET_RENAMED: ({ oldName, newName }) => `Renamed ${JSON.stringify(oldName)} to ${JSON.stringify(newName)}`,
  DATASET_ERASED: ({ name, reason }) => `Erased the dataset ${JSON.stringify(name)}: ${reason}`,
  VERSION_IMPORTED: ({ number, rowCount }) => `Imported version ${number}, with ${countOf(rowCount, 'row')}`,
  VERSION_WITHDRAWN: ({ number, reason }) => `Withdrew version ${number}: ${reason}`,
  STANDARD_SET: ({ number, threshold, thresholdRate }) =>
    `Set standard ${number}: ${threshold === null ? `a threshold rate of ${thresholdRate}` : `threshold ${threshold}`}`,
  POPULATION_SET: ({ number, source }) => `Set population ${number}, from ${source}`,
  RUN_STARTED: ({ threshold, attributes }) =>
    `Started a run on ${countOf(attributes.length, 'attribute')} at threshold ${threshold}`,
  RUN_SUCCEEDED: ({ levelCounts }) =>
    `A run found ${countOf(
      levelCounts.reduce((sum, count) => sum + count, 0),
      'MUP',
    )}`,
  RUN_FAILED: ({ error }) => `A run failed: ${error}`,
  RUN_CANCELLED: () => 'Cancelled a run',
  DECISION_RECORDED: ({ verdict, conditions }) => {
    const group = patternText(fromJson<Condition[]>(conditions));
    return verdict === 'UNDECIDED' ? `Withdrew the decision on ${group}` : `Judged ${group} ${verdict.toLowerCase()}`;
  },
  ORACLE_UPDATED: ({ number, rules }) =>
    `Saved oracle version ${number}, with ${countOf(fromJson<unknown[]>(rules).length, 'rule')}`,
  PLAN_STARTED: ({ level, minValueCount }) =>
    `Started a plan for ${level === null ? `value count ${minValueCount}` : `level ${level}`}`,
  PLAN_SUCCEEDED: ({ summary }) =>
    `A plan asks for ${countOf(fromJson<{ totalRows: number }>(summary).totalRows, 'row')}`,
  PLAN_FAILED: ({ error }) => `A plan failed: ${error}`,
  PLAN_CANCELLED: () => 'Cancelled a plan',
  IMPACT_STARTED: ({ request }) =>
    `Started an impact study of ${patternText(fromJson<{ conditions: Condition[] }>(request).conditions)}`,
  IMPACT_SUCCEEDED: () => 'An impact study finished',
  IMPACT_FAILED: ({ error }) => `An impact study failed: ${error}`,
  IMPACT_CANCELLED: () => 'Cancelled an impact study',
  REPORT_PUBLISHED: ({ number }) => `Published report ${number}`,
  KEY_CREATED: ({ name, role, datasetIds, expiresAt }) =>
    [
      `Made the ${role.toLowerCase()} key ${name}`,
      datasetIds && `for ${countOf(datasetIds.length, 'dataset')}`,
      expiresAt && `until ${expiresAt}`,
    ]
      .filter(Boolean)
      .join(', '),
  KEY_REVOKED: ({ name }) => `Revoked the key ${name}`,
};

export function summaryOf({ action, details, erasedBy }: AuditEvent): string {
  if (erasedBy !== null) return `Erased with its dataset, by event ${erasedBy}`;
  return SUMMARIES[action as AuditAction](details as never);
}
