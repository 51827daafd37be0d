import type { Condition } from '../coverage/pattern.js';
import type { Gap, Pattern } from './types.js';

/** `fromEntries` defines its keys, so an attribute called `__proto__` is kept. */
export function patternFrom(conditions: readonly Condition[]): Pattern {
  return Object.fromEntries(conditions.map(({ attribute, value }) => [attribute, value]));
}

export function conditionsFrom(pattern: Pattern): Condition[] {
  return Object.entries(pattern).map(([attribute, value]) => ({ attribute, value }));
}

export function gapFrom(conditions: readonly Condition[], coverage: number, threshold: number): Gap {
  return { pattern: patternFrom(conditions), level: conditions.length, coverage, deficit: threshold - coverage };
}
