import { type Condition, patternText } from '../../coverage/pattern.js';
import { fromJson } from '../db/client.js';
import type { AuditEvent } from '../db/generated/client.js';
import { countOf } from '../../coverage/wording.js';
import type { AuditAction, DetailsOf } from './facts.js';

const SUMMARIES: { [Action in AuditAction]: (details: DetailsOf<Action>) => string } = {
  VERSION_IMPORTED: ({ number, rowCount }) => `Imported version ${number}, with ${countOf(rowCount, 'row')}`,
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
  KEY_CREATED: ({ name, role }) => `Made the ${role.toLowerCase()} key ${name}`,
  KEY_REVOKED: ({ name }) => `Revoked the key ${name}`,
};

export function summaryOf({ action, details }: AuditEvent): string {
  return SUMMARIES[action as AuditAction](details as never);
}
