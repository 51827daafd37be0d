import { badInput, LacunaError } from '../coverage/errors.js';
import { type Attribute, conditionsOf, patternKey, patternText, requirePattern } from '../coverage/pattern.js';
import type { StandingDecision } from '../coverage/statuses/types.js';
import { conditionsFrom } from './patterns.js';
import type { Decision } from './types.js';

/** Checks decisions as a server would. The id of each is its position in the list given. */
export function standingDecisions(
  decisions: readonly Decision[],
  attributes: readonly Attribute[],
): StandingDecision[] {
  const positions = new Map<string, number>();
  return decisions.flatMap(({ pattern, verdict }, position) => {
    try {
      const conditions = conditionsOf(requirePattern(conditionsFrom(pattern), attributes), attributes);
      const earlier = positions.get(patternKey(conditions));
      if (earlier !== undefined) {
        throw badInput(`Decision ${earlier + 1} is also on ${patternText(conditions)}. Keep one of them.`);
      }
      positions.set(patternKey(conditions), position);
      return verdict === 'UNDECIDED' ? [] : [{ id: String(position), conditions, verdict }];
    } catch (error) {
      throw error instanceof LacunaError ? badInput(`Decision ${position + 1}: ${error.message}`) : error;
    }
  });
}

export const rationaleOf = (decisionId: string | undefined, decisions: readonly Decision[]): string | null =>
  decisionId === undefined ? null : decisions[Number(decisionId)].rationale;
