import { ANY, type Pattern } from '../pattern.js';
import { CombinationSearch } from './combination-search.js';
import { type Batch, type CoverProblem, fixedAttributesOf } from './problem.js';
import type { RowSpace } from './row-space.js';
import { type Bits, clearBit, hasBit, nextBit, TargetIndex } from './target-index.js';

/** Work, not time, limits the search, so that the plan is the same on any machine. This much takes a few seconds. */
const TOTAL_WORK = 6e8;
/** The share of the work left that one combination may take. */
const SHARE_OF_WORK = 1 / 40;
const LEAST_USEFUL_WORK = 1e4;

export interface Haste {
  readonly work?: number;
  /** Once this says so, the remaining combinations are found without a search. */
  readonly hurried?: () => boolean;
  readonly onProgress?: (share: number) => void;
}

/** Starts from the first target not yet hit, and takes in each later one that still fits. */
function firstFit(space: RowSpace, targets: readonly Pattern[], index: TargetIndex, unhit: Bits): Pattern {
  const fitting = unhit.slice();
  let pattern: Pattern = targets[0].map(() => ANY);
  for (let target = nextBit(fitting, 0); target >= 0; target = nextBit(fitting, target + 1)) {
    const added = fixedAttributesOf(targets[target]).filter((attribute) => pattern[attribute] === ANY);
    if (added.length === 0) continue;
    const joined = pattern.map((code, attribute) => (code === ANY ? targets[target][attribute] : code));
    if (!space.oracle.allows(joined)) continue;
    pattern = joined;
    for (const attribute of added) index.narrow(fitting, fitting, attribute, pattern[attribute]);
  }
  return space.complete(pattern);
}

/**
 * The paper's greedy hitting set: again and again the valid combination that matches the most targets not yet hit
 * (per unit of cost, where costs differ), with the most rows that any of them lacks.
 */
export function greedyPlan(problem: CoverProblem, { work = TOTAL_WORK, hurried, onProgress }: Haste = {}): Batch[] {
  const { space } = problem;
  // With the neediest targets first, ties go to combinations that serve them together.
  const byDeficit = [...problem.targets.keys()].sort((a, b) => problem.deficits[b] - problem.deficits[a]);
  const targets = byDeficit.map((target) => problem.targets[target]);
  if (targets.length === 0) return [];
  const index = new TargetIndex(targets);
  let search =
    work > 0 && !hurried?.()
      ? new CombinationSearch(space, targets, new Float64Array(targets.length).fill(1))
      : undefined;
  let nodes = 0;
  const unhit = index.everyTarget();
  const hitsOf = (combination: Pattern): number[] =>
    index.servedBy(combination).filter((target) => hasBit(unhit, target));
  const plan: Batch[] = [];
  /** Hits per cost never rise, so a combination that equals the last proved best needs no search. */
  let ceiling = Infinity;
  for (let done = 0; done < targets.length;) {
    let combination = firstFit(space, targets, index, unhit);
    let hits = hitsOf(combination);
    const yieldNow = (): number => hits.length / space.costOf(combination);
    const reserve = work * (1 - SHARE_OF_WORK);
    // Each round asks for a combination that beats the yield so far (Dinkelbach's method for a ratio).
    while (search && yieldNow() < ceiling && work - reserve > LEAST_USEFUL_WORK) {
      const price = yieldNow();
      let best: Pattern | undefined;
      let floor = 1e-9;
      const limit = search.explore({
        price,
        floor,
        visit: (pattern, worth) => {
          best = pattern;
          return (floor = worth + 1e-9);
        },
        exhausted: (spent) => work - spent < reserve || (++nodes % 64 === 0 && hurried?.() === true),
      });
      work -= search.work;
      if (best) hits = hitsOf((combination = space.complete(best)));
      if (limit <= floor && (!best || space.costed.length === 0)) ceiling = yieldNow();
      if (hurried?.()) search = undefined;
    }
    plan.push({ combination, rows: problem.deficits[byDeficit[hits[0]]] });
    for (const target of hits) {
      clearBit(unhit, target);
      search?.retire(target);
    }
    done += hits.length;
    onProgress?.(done / targets.length);
  }
  return plan;
}
