import type { Pattern } from '../pattern.js';
import { type Means, timeIsUp } from './means.js';
import { type Batch, type CoverProblem, fixedAttributesOf, partOf } from './problem.js';
import { relax } from './relaxation.js';

const FEWEST_TARGETS = 60;
/** Each relaxation has at least this many times the targets of the one before. */
const GROWTH = 1.3;

/**
 * A lower bound for a problem whose relaxation is too large to solve. Every plan also serves the targets on any few
 * attributes, so their relaxation bounds it. This takes in the attributes that were hardest to serve, one by one,
 * and starts each relaxation from the last.
 */
export function narrowBound(
  problem: CoverProblem,
  plan: readonly Batch[],
  hardness: readonly number[],
  means: Means,
): number {
  const hardestFirst = [...hardness.keys()].sort((a, b) => hardness[b] - hardness[a]);
  const ranks = hardness.map((_, attribute) => hardestFirst.indexOf(attribute));
  const widths = problem.targets.map((target) => 1 + Math.max(-1, ...fixedAttributesOf(target).map((at) => ranks[at])));
  const planned = plan.map(({ combination }) => combination);
  let [bound, targetCount] = [0, FEWEST_TARGETS / GROWTH];
  let [used, binding] = [[] as Pattern[], new Set<Pattern>()];
  for (let width = 1; width <= ranks.length && !timeIsUp(means); width++) {
    const part = partOf(problem, (target) => widths[target] <= width);
    if (part.targets.length > problem.targets.length / 2) break;
    if (part.targets.length < GROWTH * targetCount) continue;
    targetCount = part.targets.length;
    const likelyBinding = [...part.targets.keys()].filter((target) => binding.has(part.targets[target]));
    const { solved, proved, solution = [] } = relax(part, [...used, ...planned], means, likelyBinding);
    bound = Math.max(bound, proved.bound);
    if (!solved) break;
    used = solution.map(({ combination }) => combination);
    binding = new Set(part.targets.filter((_, target) => proved.prices[target] > 0));
  }
  return bound;
}
