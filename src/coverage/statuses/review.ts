import { type MupList, readPattern } from '../mup-list.js';
import { ANY, domainSizesOf, findPattern, levelOf, type Pattern } from '../pattern.js';
import { Oracle } from './oracle.js';
import { PatternTrie } from './pattern-trie.js';
import { type Judgement, MUP_STATUSES, type ReviewInput, runAttributesOf } from './types.js';
import { WaiverIndex } from './waiver-index.js';

const UNREVIEWED: Judgement = { status: 'UNREVIEWED' };
const INFEASIBLE: Judgement = { status: 'INFEASIBLE' };

function hashOf(pattern: Pattern): number {
  let hash = 0;
  for (let at = 0; at < pattern.length; at++) hash = Math.imul(hash + pattern[at] + 2, 0x9e3779b1);
  return hash >> 2;
}

/** The statuses of one run's patterns under one set of rules and decisions. Patterns are over the run's attributes. */
export class Review {
  /** Its patterns are over the version's attributes. */
  readonly oracle: Oracle;
  private readonly decided = new PatternTrie<Judgement>();
  /** Most patterns have no decision, and these tell so sooner than the trie does. */
  private readonly decidedHashes = new Set<number>();
  private readonly waivers: WaiverIndex;
  /** In the order of `waivers`. */
  private readonly waived: readonly Judgement[];
  private readonly scratch: number[];

  constructor(private readonly input: ReviewInput) {
    this.oracle = new Oracle(input.rules, input.versionAttributes);
    this.scratch = input.versionAttributes.map(() => ANY);
    const attributes = runAttributesOf(input);
    const waivers: { pattern: Pattern; judgement: Judgement }[] = [];
    for (const { id, conditions, verdict } of input.decisions.toReversed()) {
      const pattern = findPattern(conditions, attributes);
      if (!pattern || this.decided.get(pattern)) continue;
      const judgement = { status: verdict, decisionId: id };
      this.decided.set(pattern, judgement);
      this.decidedHashes.add(hashOf(pattern));
      if (verdict === 'IMMATERIAL') waivers.push({ pattern, judgement });
    }
    waivers.sort((a, b) => levelOf(b.pattern) - levelOf(a.pattern));
    this.waived = waivers.map(({ judgement }) => judgement);
    this.waivers = new WaiverIndex(
      waivers.map(({ pattern }) => pattern),
      domainSizesOf(attributes),
    );
  }

  /** Of several decisions that waive a pattern, the most specific is named, and of those the newest. */
  judge(pattern: Pattern): Judgement {
    if (!this.oracle.allows(this.overVersion(pattern))) return INFEASIBLE;
    const own = this.decidedHashes.has(hashOf(pattern)) && this.decided.get(pattern);
    if (own) return own;
    const waiver = this.waivers.firstAbove(pattern);
    return waiver < 0 ? UNREVIEWED : this.waived[waiver];
  }

  /** The positions in `input.rules` of an irreducible set that makes the pattern infeasible, or none. */
  rulesAgainst(pattern: Pattern): number[] {
    return this.oracle.rulesAgainst(this.overVersion(pattern));
  }

  /** Each MUP's status, as its position in `MUP_STATUSES`. */
  statusesOf(mups: MupList): Uint8Array {
    const statuses = new Uint8Array(mups.coverages.length);
    if (this.input.rules.length + this.input.decisions.length === 0) return statuses;
    const pattern = this.input.runAttributes.map(() => ANY);
    for (let index = 0; index < statuses.length; index++) {
      statuses[index] = MUP_STATUSES.indexOf(this.judge(readPattern(mups, index, pattern)).status);
    }
    return statuses;
  }

  /** Valid until the next call. */
  private overVersion(pattern: Pattern): Pattern {
    for (let at = 0; at < pattern.length; at++) this.scratch[this.input.runAttributes[at]] = pattern[at];
    return this.scratch;
  }
}

const KEPT_REVIEWS = 8;
const reviews = new WeakMap<ReviewInput['decisions'], Map<string, Review>>();

/** Indexing many decisions takes a while, so versions with equal domains and the very same list share a review. */
export function reviewOf(input: ReviewInput): Review {
  if (input.decisions.length === 0) return new Review(input);
  const known = reviews.get(input.decisions) ?? new Map<string, Review>();
  const key = JSON.stringify([input.versionAttributes, input.runAttributes, input.rules]);
  const review = known.get(key) ?? new Review(input);
  if (known.size === KEPT_REVIEWS && !known.has(key)) known.clear();
  reviews.set(input.decisions, known.set(key, review));
  return review;
}
