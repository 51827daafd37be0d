import { codeAt, type MupList } from '../mup-list.js';
import { ANY, findPattern, type Pattern } from '../pattern.js';
import { Oracle } from './oracle.js';
import { PatternTrie } from './pattern-trie.js';
import {
  type Judgement,
  MUP_STATUSES,
  type MupStatus,
  type ReviewInput,
  runAttributesOf,
  type StandingDecision,
} from './types.js';

const always = (): boolean => true;

/** The statuses of one run's patterns under one set of rules and decisions. Patterns are over the run's attributes. */
export class Review {
  /** Its patterns are over the version's attributes. */
  readonly oracle: Oracle;
  /** These two hold positions in `input.decisions`. */
  private readonly decided = new PatternTrie<number>();
  private readonly waivers = new PatternTrie<number>();
  private readonly scratch: number[];

  constructor(private readonly input: ReviewInput) {
    const { versionAttributes, rules, decisions } = input;
    this.oracle = new Oracle(rules, versionAttributes);
    this.scratch = versionAttributes.map(() => ANY);
    const attributes = runAttributesOf(input);
    for (let position = decisions.length - 1; position >= 0; position--) {
      const pattern = findPattern(decisions[position].conditions, attributes);
      if (!pattern || this.decided.get(pattern) !== undefined) continue;
      this.decided.set(pattern, position);
      if (decisions[position].verdict === 'IMMATERIAL') this.waivers.set(pattern, position);
    }
  }

  /** Of several decisions that waive a pattern, the most specific is named, and of those the newest. */
  judge(pattern: Pattern): Judgement {
    const status = this.statusOf(pattern);
    if (status === 'UNREVIEWED' || status === 'INFEASIBLE') return { status };
    const { decisions } = this.input;
    const level = (position: number): number => decisions[position].conditions.length;
    const position =
      this.decided.get(pattern) ?? this.waivers.allAbove(pattern).sort((a, b) => level(b) - level(a) || b - a)[0];
    return { status, decisionId: decisions[position].id };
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
      for (let attribute = 0; attribute < pattern.length; attribute++) {
        pattern[attribute] = codeAt(mups, index, attribute);
      }
      statuses[index] = MUP_STATUSES.indexOf(this.statusOf(pattern));
    }
    return statuses;
  }

  private statusOf(pattern: Pattern): MupStatus {
    if (!this.oracle.allows(this.overVersion(pattern))) return 'INFEASIBLE';
    const own = this.ownDecision(pattern);
    if (own) return own.verdict;
    return this.waivers.someAbove(pattern, always) ? 'IMMATERIAL' : 'UNREVIEWED';
  }

  private ownDecision(pattern: Pattern): StandingDecision | undefined {
    const position = this.decided.get(pattern);
    return position === undefined ? undefined : this.input.decisions[position];
  }

  /** Valid until the next call. */
  private overVersion(pattern: Pattern): Pattern {
    for (let at = 0; at < pattern.length; at++) this.scratch[this.input.runAttributes[at]] = pattern[at];
    return this.scratch;
  }
}
