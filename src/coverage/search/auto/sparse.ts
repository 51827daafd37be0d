import { ANY } from '../../pattern.js';
import { subsetsUpTo } from '../pattern-counts.js';
import { PatternKey } from '../pattern-key.js';
import { RunawayGuard } from '../runaway-guard.js';
import type { Search } from '../search.js';
import { CoveredTrie, LEAF } from './covered-trie.js';
import { Extensions } from './extensions.js';
import { PathCounter } from './path-counter.js';

/** With fewer extensions than this, visiting them all is as quick as asking whether that is needed. */
const MIN_EXTENSIONS_TO_LOOK_AHEAD = 4;

/**
 * For any table. It goes depth first, and extends a pattern only by items (attribute and value) that are commoner than
 * its own. It takes the commonest first, so a pattern's parents are finished before it, and only an item that leaves
 * them all covered is counted. Two kinds of subtree hold no MUP, and are only tallied for the coverage gap:
 * those under an item that all the pattern's rows have, and those whose items are covered even all together.
 */
export function sparseSearch(search: Search): bigint {
  return new SparseWalk(search).run();
}

/** What the search keeps for one level of its current path. */
interface Step {
  readonly extensions: Extensions;
  /** The trie nodes of the pattern's parents. The last is the one that it was made from. */
  readonly parents: Int32Array;
  /** How many patterns of this level were covered with any choice from 0, 1, 2… further items. */
  readonly coveredByChoices: Float64Array;
}

class SparseWalk {
  private readonly counter: PathCounter;
  private readonly trie: CoveredTrie;
  private readonly guard: RunawayGuard;
  private readonly key: PatternKey;
  private readonly steps: Step[] = [];

  constructor(private readonly search: Search) {
    this.counter = new PathCounter(search);
    this.trie = new CoveredTrie(search.budget);
    this.guard = new RunawayGuard(search);
    this.key = new PatternKey(search.layout);
  }

  run(): bigint {
    const { rowCount, maxLevel } = this.search;
    this.counter.countRoot(this.addStep(this.counter.codeOf.length).extensions);
    this.visit(0, rowCount, 0, 0, 1);
    let covered = 0n;
    this.steps.forEach(({ coveredByChoices }, level) => {
      coveredByChoices.forEach((patterns, choices) => {
        // Choices share an attribute only one level below the cap, where no two are taken together.
        if (patterns > 0) covered += BigInt(patterns) * subsetsUpTo(choices, maxLevel - level);
      });
    });
    return covered;
  }

  private addStep(capacity: number): Step {
    const { budget, sizes } = this.search;
    const step = {
      extensions: new Extensions(capacity, budget),
      parents: new Int32Array(this.steps.length),
      coveredByChoices: new Float64Array(capacity + sizes.length + 1),
    };
    this.steps.push(step);
    return step;
  }

  /**
   * Finishes a covered pattern whose extensions are counted, and returns its trie node. All its rows have
   * `inherited` further items. It is `share` of all the work, after `done` of it.
   */
  private visit(level: number, coverage: number, inherited: number, done: number, share: number): number {
    const { search, trie, key } = this;
    const { attributeOf, codeOf } = this.counter;
    const { extensions, coveredByChoices } = this.steps[level];
    const { ranks, coverages } = extensions;
    const room = search.maxLevel - level;
    const node = room > 1 ? trie.add(extensions, search.threshold) : LEAF;

    let implied = inherited;
    let kept = 0;
    let least = coverage;
    for (let at = 0; at < extensions.length; at++) {
      const rank = ranks[at];
      if (coverages[at] === coverage) implied++;
      else if (coverages[at] >= search.threshold) {
        if (coverages[at] < least) least = coverages[at];
        coverages[kept] = coverages[at];
        ranks[kept++] = rank;
      } else {
        key.set(attributeOf[rank], codeOf[rank]);
        search.mups.add(key.words, level + 1, coverages[at]);
        key.set(attributeOf[rank], ANY);
      }
    }
    extensions.length = kept;

    const isAllCovered =
      coverage - Math.min(room, kept) * (coverage - least) >= search.threshold ||
      (kept >= MIN_EXTENSIONS_TO_LOOK_AHEAD && this.counter.coversAll(level, extensions));
    if (isAllCovered) {
      coveredByChoices[implied + kept]++;
      trie.makeOwnChild(node);
    } else {
      coveredByChoices[implied]++;
      this.visitChildren(level, node, implied, done, share);
    }
    return node;
  }

  private visitChildren(level: number, node: number, implied: number, done: number, share: number): void {
    const { counter, trie, key } = this;
    const { extensions, parents } = this.steps[level];
    const { ranks, coverages, runEnds, length } = extensions;
    const child = level + 1 < this.steps.length ? this.steps[level + 1] : this.addStep(this.steps[0].extensions.length);
    child.parents[level] = node;
    counter.partition(level, extensions);

    for (let at = length - 1; at >= 0; at--) {
      const rank = ranks[at];
      const attribute = counter.attributeOf[rank];
      runEnds[at] = at + 1 < length && counter.attributeOf[ranks[at + 1]] === attribute ? runEnds[at + 1] : at + 1;
      this.listLaterItems(extensions, at, child.extensions);
      for (let parent = 0; parent < level && child.extensions.length > 0; parent++) {
        trie.filter((child.parents[parent] = trie.child(parents[parent], rank)), child.extensions);
      }
      if (child.extensions.length === 0) {
        child.coveredByChoices[implied]++;
        continue;
      }
      counter.enter(level + 1, extensions, at, child.extensions.length);
      counter.count(level + 1, child.extensions);
      // A later child has more items to add, and so more work.
      const before = (length - 1 - at) / length;
      const after = (length - at) / length;
      const childDone = done + share * before * before;
      this.guard.step();
      this.search.progress(childDone);
      key.set(attribute, counter.codeOf[rank]);
      const childShare = share * (after * after - before * before);
      trie.setChild(node, rank, this.visit(level + 1, coverages[at], implied, childDone, childShare));
      key.set(attribute, ANY);
    }
  }

  /** Lists the items after a position that belong to other attributes, leaping over runs of its own. */
  private listLaterItems({ ranks, runEnds, length }: Extensions, position: number, later: Extensions): void {
    const { attributeOf } = this.counter;
    const attribute = attributeOf[ranks[position]];
    let count = 0;
    for (let at = position + 1; at < length;) {
      if (attributeOf[ranks[at]] === attribute) at = runEnds[at];
      else later.ranks[count++] = ranks[at++];
    }
    later.length = count;
  }
}
