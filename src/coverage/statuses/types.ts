import type { Attribute, Condition } from '../pattern.js';

export interface Clause {
  readonly attribute: string;
  readonly values: readonly string[];
  /** Matches every value but these. */
  readonly negate?: boolean;
}

/** Rules out every combination that meets all of its clauses. */
export interface Rule {
  readonly description?: string | null;
  readonly clauses: readonly Clause[];
}

/** A pattern's current decision. A withdrawn one is simply absent. */
export interface StandingDecision {
  readonly id: string;
  readonly conditions: readonly Condition[];
  readonly verdict: 'MATERIAL' | 'IMMATERIAL';
}

/** All that sets the statuses of one run's patterns. Plain data, so that it can cross threads. */
export interface ReviewInput {
  /** Every attribute of the version, since rules may reach beyond those of the run. */
  readonly versionAttributes: readonly Attribute[];
  /** The positions in `versionAttributes` of the run's attributes, in the run's order. */
  readonly runAttributes: readonly number[];
  readonly rules: readonly Rule[];
  /** Oldest first. */
  readonly decisions: readonly StandingDecision[];
}

/** A status's position here is its code in packed arrays. */
export const MUP_STATUSES = ['UNREVIEWED', 'MATERIAL', 'IMMATERIAL', 'INFEASIBLE'] as const;
export type MupStatus = (typeof MUP_STATUSES)[number];

export interface Judgement {
  readonly status: MupStatus;
  /** The decision that sets the status, on the pattern or on an ancestor. */
  readonly decisionId?: string;
}

export function isOpen(status: MupStatus): boolean {
  return status === 'UNREVIEWED' || status === 'MATERIAL';
}

export const isOpenCode = (code: number): boolean => isOpen(MUP_STATUSES[code]);

export function runAttributesOf({ versionAttributes, runAttributes }: ReviewInput): Attribute[] {
  return runAttributes.map((position) => versionAttributes[position]);
}
