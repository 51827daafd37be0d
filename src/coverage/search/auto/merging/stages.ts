/** An attribute as the merging search sees it. */
export interface Stage {
  readonly attribute: number;
  /** The values that are covered alone. No other can be in a MUP above level 1. A value's position here is its rank. */
  readonly codes: readonly number[];
  /** The ranks that rows can have: where there are other values, they all share one more. */
  readonly width: number;
}

/** One word holds a bit for each pattern of the tail. */
export const MAX_TAIL_PATTERNS = 64;

/**
 * Attributes with the most values come first, so that what remains of a row is soon short and rows soon merge.
 * The last few form the tail, whose patterns are all counted at once.
 */
export function stagesOf(
  totals: readonly ArrayLike<number>[],
  threshold: number,
): { head: readonly Stage[]; tail: readonly Stage[] } {
  const stages = totals
    .map((rows, attribute): Stage => {
      const codes: number[] = [];
      let others = 0;
      for (let code = 0; code < rows.length; code++) {
        if (rows[code] >= threshold) codes.push(code);
        else if (rows[code] > 0) others = 1;
      }
      return { attribute, codes, width: codes.length + others };
    })
    .filter(({ codes }) => codes.length > 0)
    .sort((a, b) => b.codes.length - a.codes.length);
  let split = stages.length;
  let patterns = 1;
  while (split > 0 && (patterns *= stages[split - 1].codes.length + 1) <= MAX_TAIL_PATTERNS) split--;
  return { head: stages.slice(0, split), tail: stages.slice(split) };
}
