import { rowCountOf } from '../count-table.js';
import { type RunBasis, runTableOf } from '../findings/types.js';
import { ANY, domainSizesOf } from '../pattern.js';
import { CoverageIndex } from '../search/coverage-index.js';
import { patternsUpTo } from '../search/pattern-counts.js';
import { reviewOf } from '../statuses/review.js';
import { isOpen, runAttributesOf } from '../statuses/types.js';
import { countOf, formatCount, pluralOf, type Unit, unitsOf } from '../wording.js';

export const DEFAULT_PROGRESS_LEVEL = 2;
const MOST_GROUPS = 500_000n;

/**
 * How far a version is from having enough rows in every group up to a level, maximal or not. The groups are fixed by
 * the values, rules and decisions, so adding rows at one threshold can only improve each figure.
 */
export interface Progress {
  /** The level asked for, or lower where the run stops sooner or the groups are too many to count. */
  readonly level: number;
  /** The groups that are neither ruled out nor waived. */
  readonly groupCount: number;
  /** Those with too few rows. */
  readonly openCount: number;
  /** The share of the groups that have enough rows. It is 1 where there is no group. */
  readonly coveredShare: number;
  /** The sum of what each open group lacks. One new row can count towards several. */
  readonly rowsShort: number;
}

export function progressOf(basis: RunBasis, wantedLevel = DEFAULT_PROGRESS_LEVEL): Progress {
  const { threshold } = basis;
  const sizes = domainSizesOf(runAttributesOf(basis.review));
  let level = Math.min(wantedLevel, basis.maxLevel ?? Infinity, sizes.length);
  while (level > 1 && patternsUpTo(sizes, level) > MOST_GROUPS) level--;
  const table = runTableOf(basis);
  const index = new CoverageIndex(table);
  const review = reviewOf(basis.review);
  const pattern = sizes.map(() => ANY);
  let [groupCount, openCount, rowsShort] = [0, 0, 0];
  const count = (rows: number): void => {
    if (!isOpen(review.judge(pattern).status)) return;
    groupCount++;
    if (rows < threshold) openCount++;
    rowsShort += Math.max(0, threshold - rows);
  };
  const descend = (from: number, left: number, parentRows: number): void => {
    for (let attribute = from; attribute < sizes.length; attribute++) {
      for (let code = 0; code < sizes[attribute]; code++) {
        pattern[attribute] = code;
        const rows = parentRows > 0 ? index.coverage(pattern) : 0;
        count(rows);
        if (left > 1) descend(attribute + 1, left - 1, rows);
      }
      pattern[attribute] = ANY;
    }
  };
  if (level > 0) descend(0, level, rowCountOf(table));
  else count(rowCountOf(table));
  return { level, groupCount, openCount, coveredShare: groupCount > 0 ? 1 - openCount / groupCount : 1, rowsShort };
}

function groupsText({ level, groupCount, openCount }: Progress, unit?: Unit): string {
  const covered = groupCount - openCount;
  const reach = level === 0 ? '' : level === 1 ? ' of one attribute' : ` of up to ${level} attributes`;
  return `${formatCount(covered)} of ${countOf(groupCount, 'group')}${reach} ${covered === 1 ? 'has' : 'have'} enough ${pluralOf(unit)}`;
}

/** Such as "87 of 95 groups of up to 2 attributes have enough rows." */
export const progressText = (progress: Progress, unit?: Unit): string => `${groupsText(progress, unit)}.`;

function changeText(before: Progress, after: Progress, unit?: Unit): string {
  const [was, is] = [before, after].map(({ groupCount, openCount }) => groupCount - openCount);
  if (before.groupCount !== after.groupCount)
    return `against ${formatCount(was)} of ${formatCount(before.groupCount)} before.`;
  if (was !== is) return `${is > was ? 'up' : 'down'} from ${formatCount(was)}.`;
  if (before.rowsShort === after.rowsShort) return 'as before.';
  const [lacked, lack] = [before, after].map(({ rowsShort }) => rowsShort);
  return `as before. What the rest lack ${lack < lacked ? 'fell' : 'rose'} from ${formatCount(lacked)} to ${unitsOf(lack, unit)}.`;
}

/** Two versions at the lowest level, from the usual one, at which either has an open group. */
export function progressBetween(
  earlier: RunBasis,
  later: RunBasis,
): { before: Progress; after: Progress; text: string } {
  const at = (level: number): Progress[] => {
    const after = progressOf(later, level);
    const before = progressOf(earlier, after.level);
    return [before, before.level < after.level ? progressOf(later, before.level) : after];
  };
  let [before, after] = at(DEFAULT_PROGRESS_LEVEL);
  for (let level = DEFAULT_PROGRESS_LEVEL; after.level === level && before.openCount + after.openCount === 0;) {
    [before, after] = at(++level);
  }
  return { before, after, text: `${groupsText(after, later.unit)}, ${changeText(before, after, later.unit)}` };
}
