import { levelRange, type MupList, patternAt } from '../../coverage/mup-list.js';
import { selectMups } from '../../coverage/mup-selection.js';
import { type Attribute, type Condition, findPattern, type Pattern } from '../../coverage/pattern.js';
import { MUP_STATUSES, type MupStatus } from '../../coverage/statuses/types.js';

/** What one decision did to its pattern. */
export interface ReviewChange {
  readonly conditions: readonly Condition[];
  readonly wasWaived: boolean;
  readonly isWaived: boolean;
}

const [UNREVIEWED, IMMATERIAL, INFEASIBLE] = (['UNREVIEWED', 'IMMATERIAL', 'INFEASIBLE'] as const).map((status) =>
  MUP_STATUSES.indexOf(status),
);

/**
 * Brings a list's status codes up to date in place, after some decisions under the same rules. A decision reaches only
 * the MUPs at or under its pattern. `judge` is asked about the few of those whose new status depends on other decisions.
 */
export function updateStatuses(
  codes: Uint8Array,
  mups: MupList,
  attributes: readonly Attribute[],
  changes: readonly ReviewChange[],
  judge: (patterns: readonly Pattern[]) => MupStatus[],
): void {
  const unsure = new Set<number>();
  for (const { conditions, wasWaived, isWaived } of changes) {
    const within = findPattern(conditions, attributes);
    if (!within) continue;
    const ownLevel = levelRange(mups.levelCounts, conditions.length);
    const level = wasWaived === isWaived ? conditions.length : undefined;
    for (const index of selectMups(mups, { within, level })) {
      if (codes[index] === INFEASIBLE) continue;
      if (index < ownLevel.end || (wasWaived && codes[index] === IMMATERIAL)) unsure.add(index);
      else if (isWaived && codes[index] === UNREVIEWED) codes[index] = IMMATERIAL;
    }
  }
  if (unsure.size === 0) return;
  const indexes = [...unsure];
  judge(indexes.map((index) => patternAt(mups, index))).forEach(
    (status, at) => (codes[indexes[at]] = MUP_STATUSES.indexOf(status)),
  );
}
