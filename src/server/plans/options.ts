import type { PlanChoices } from '../../coverage/planning/types.js';

/** The column `options`. The trail holds it, so it has no name or text of another dataset. */
export interface PlanOptions extends PlanChoices {
  readonly poolVersionId?: string;
  /** The population in force at the start. */
  readonly populationNumber?: number;
}

const NAMES = [
  'materialOnly',
  'avoidWaived',
  'budget',
  'representative',
  'holdRate',
  'poolVersionId',
  'populationNumber',
] as const;

/** Those that are set, or undefined if none is. */
export function optionsOf(given: PlanOptions): PlanOptions | undefined {
  const set = NAMES.filter((name) => given[name] != null && given[name] !== false);
  return set.length > 0 ? Object.fromEntries(set.map((name) => [name, given[name]])) : undefined;
}

export const choicesOf = ({ options }: { options: unknown }): PlanOptions => (options ?? {}) as PlanOptions;
