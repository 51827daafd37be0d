import type { Representation as Calculation } from '../coverage/representation/representation.js';
import type { Share as CodedShare } from '../coverage/representation/types.js';
import { rationaleOf } from './decisions.js';
import { parseAttributes } from './inputs.js';
import { patternFrom } from './patterns.js';
import type { Representation, Share } from './population-types.js';
import type { Decision } from './types.js';

export function representationFrom(
  calculation: Calculation,
  decisions: readonly Decision[],
  warnings: readonly string[],
): Representation {
  const shareFrom = ({ conditions, decisionId, ...figures }: CodedShare): Share => ({
    pattern: patternFrom(conditions),
    ...figures,
    rationale: rationaleOf(decisionId, decisions),
  });
  return {
    warnings,
    shortfalls: () => calculation.shortfalls().map(shareFrom),
    shortfallLevel: () => calculation.shortfallLevel,
    shares: (attributes) => calculation.shares(parseAttributes(attributes)).map(shareFrom),
    shareInGaps: (level = calculation.maxLevel) => calculation.shareInGaps(level),
    enrolment(attributes) {
      const table = calculation.enrolment(attributes && parseAttributes(attributes));
      return {
        ...table,
        rows: table.rows.map(({ conditions, ...figures }) => ({ pattern: patternFrom(conditions), ...figures })),
      };
    },
  };
}
