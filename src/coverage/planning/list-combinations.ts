import type { Pattern } from '../pattern.js';
import { CombinationSearch } from './combination-search.js';
import { type Means, timeIsUp } from './means.js';
import type { CoverProblem } from './problem.js';

/** An allowance for GREEDY, which has no time limit. */
const GREEDY_WORK = 1e7;

/**
 * Every valid combination that is worth more than `floor`, less those that another beats on both cost and targets.
 * It is worth the prices of its targets less its cost. Undefined if they are too many, or the time is up first.
 */
export function listCombinations(
  { space, targets }: CoverProblem,
  means: Means,
  prices: ArrayLike<number> = new Float64Array(targets.length),
  floor = -Number.MAX_VALUE,
): Pattern[] | undefined {
  if (targets.length === 0) return [];
  if (timeIsUp(means)) return undefined;
  const listed: Pattern[] = [];
  let nodes = 0;
  const limit = new CombinationSearch(space, targets, prices).explore({
    price: 1,
    floor,
    visit: (pattern) => {
      listed.push(pattern);
      return floor;
    },
    exhausted: (work) =>
      listed.length > means.maxListed || (means.greedy ? work > GREEDY_WORK : ++nodes % 16 === 0 && timeIsUp(means)),
  });
  return limit > floor || listed.length > means.maxListed ? undefined : listed.map((one) => space.complete(one));
}
