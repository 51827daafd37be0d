import { type CoverProblem, familiesOf, fixedAttributesOf, type Optimum } from './problem.js';
import { nextBit, TargetIndex } from './target-index.js';

/** How many of the heaviest families are extended. */
const FAMILIES_TRIED = 20;
const LARGEST_EXTENDED = 2000;

/**
 * Targets of which no row can match two, and which together need much: each needs rows of its own. A family
 * (the targets on the same attributes) is such a set, and is extended with others that contradict all its members.
 */
export function exclusiveTargets({ space, targets, deficits }: CoverProblem): readonly number[] {
  const needs = targets.map((target, at) => deficits[at] * space.costOf(target));
  const fixed = targets.map(fixedAttributesOf);
  const needOf = (members: readonly number[]): number => members.reduce((sum, target) => sum + needs[target], 0);
  const heaviest = familiesOf(targets)
    .map((members) => ({ members, need: needOf(members) }))
    .sort((a, b) => b.need - a.need);
  const byNeed = [...targets.keys()].sort((a, b) => needs[b] - needs[a]);
  const index = new TargetIndex(byNeed.map((target) => targets[target]));
  let best: readonly number[] = [];
  for (const { members } of heaviest.slice(0, FAMILIES_TRIED)) {
    const candidates = index.everyTarget();
    const taken: number[] = [];
    const take = (target: number): void => {
      taken.push(target);
      const compatible = candidates.slice();
      for (const attribute of fixed[target])
        index.narrow(compatible, compatible, attribute, targets[target][attribute]);
      for (let word = 0; word < candidates.length; word++) candidates[word] &= ~compatible[word];
    };
    if (members.length > LARGEST_EXTENDED) {
      if (needOf(members) > needOf(best)) best = members;
      continue;
    }
    members.forEach(take);
    for (let at = nextBit(candidates, 0); at >= 0 && taken.length < LARGEST_EXTENDED; at = nextBit(candidates, at))
      take(byNeed[at]);
    if (needOf(taken) > needOf(best)) best = taken;
  }
  return best;
}

function cheapBound(problem: CoverProblem): number {
  const { space, targets, deficits } = problem;
  return space.roundUp(
    exclusiveTargets(problem).reduce((sum, at) => sum + deficits[at] * space.costOf(targets[at]), 0),
  );
}

export function cheapBounds(problem: CoverProblem): Omit<Optimum, 'plan'> {
  const { space } = problem;
  const costBound = cheapBound(problem);
  const rowBound =
    space.costed.length > 0 ? cheapBound({ ...problem, space: space.withoutCosts() }) : costBound / space.baseCost;
  return { costBound, rowBound: Math.round(rowBound) };
}
