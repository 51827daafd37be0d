import type { Condition } from '../coverage/pattern.js';
import type { Gap, Pattern } from './types.js';

/** A loop, since `Object.fromEntries` would be the largest cost of listing many MUPs. */
export function patternFrom(conditions: readonly Condition[]): Pattern {
  let pattern: Record<string, string> = {};
  for (const { attribute, value } of conditions) {
    // Assigning to this name would be lost, where a computed key defines it.
    if (attribute === '__proto__') pattern = { ...pattern, [attribute]: value };
    else pattern[attribute] = value;
  }
  return pattern;
}

export function conditionsFrom(pattern: Pattern): Condition[] {
  return Object.keys(pattern).map((attribute) => ({ attribute, value: pattern[attribute] }));
}

export function gapFrom(conditions: readonly Condition[], coverage: number, threshold: number): Gap {
  return { pattern: patternFrom(conditions), level: conditions.length, coverage, deficit: threshold - coverage };
}
