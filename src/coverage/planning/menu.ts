import { limitExceeded } from '../errors.js';
import type { Pattern } from '../pattern.js';
import { countOf } from '../wording.js';
import { type Means, timeIsUp } from './means.js';
import type { Batch, CoverProblem } from './problem.js';
import type { Limit, Program } from './solver.js';
import { TargetIndex } from './target-index.js';

/** A kind of row that a plan may take. */
export interface Offer {
  readonly combination: Pattern;
  /** How many there are. Left out, any number. */
  readonly most?: number;
  /** Whether it lies in a waived group that the plan is to avoid. */
  readonly waived?: boolean;
  /** The share of known people who are like it. Left out where none is known. */
  readonly share?: number;
}

/** Offers that a plan cannot tell apart. */
export interface Option {
  readonly offers: Offer[];
  readonly cost: number;
  readonly waived: boolean;
  readonly serves: readonly number[];
  /** No plan has use for more, or can get more. */
  most: number;
  share: number;
}

const OFFERS_BETWEEN_CHECKS = 256;
/** Pairs of an option and a target that it serves. This many take about half a gigabyte. */
const MOST_ENTRIES = 2e7;

/** A listed choice of rows for a problem. A plan is then an amount for each option. */
export class Menu {
  readonly options: Option[] = [];
  /** By target, the options that serve it. */
  readonly servers: number[][];
  entries = 0;
  private readonly index: TargetIndex;
  private readonly byKind = new Map<string, number>();
  private readonly byCombination = new Map<string, number>();

  private constructor(readonly problem: CoverProblem) {
    this.index = new TargetIndex(problem.targets);
    this.servers = problem.targets.map(() => []);
  }

  /** For a menu without which there is no plan. Of two offers of one combination, the first holds. */
  static of(problem: CoverProblem, offers: readonly Offer[], { persist }: Means): Menu {
    const menu = new Menu(problem);
    offers.forEach((offer, at) => {
      if ((at + 1) % OFFERS_BETWEEN_CHECKS === 0) persist(at / offers.length);
      menu.add(offer);
      if (menu.entries <= MOST_ENTRIES) return;
      throw limitExceeded(
        `There are too many kinds of row to choose from for ${countOf(problem.targets.length, 'target')}. ` +
          'Choose a lower level, or run with fewer attributes.',
      );
    });
    return menu;
  }

  /** Undefined if it would be too large, or the time is up first. */
  static within(problem: CoverProblem, offers: readonly Offer[], maxEntries: number, means: Means): Menu | undefined {
    if (timeIsUp(means)) return undefined;
    const menu = new Menu(problem);
    for (const [at, offer] of offers.entries()) {
      menu.add(offer);
      if (menu.entries > maxEntries || ((at + 1) % OFFERS_BETWEEN_CHECKS === 0 && timeIsUp(means))) return undefined;
    }
    return menu;
  }

  /** Rows that serve no target are dropped. */
  amountsOf(plan: readonly Batch[]): number[] {
    const amounts = this.options.map(() => 0);
    for (const { combination, rows } of plan) {
      const option = this.byCombination.get(combination.join());
      if (option !== undefined) amounts[option] = Math.min(amounts[option] + rows, this.options[option].most);
    }
    return amounts;
  }

  /** Each option's rows come from its first offers, so that a plan has few items. */
  batchesOf(amounts: readonly number[]): Batch[] {
    const batches: Batch[] = [];
    this.options.forEach(({ offers }, option) => {
      for (let at = 0, left = amounts[option]; left > 0; at++) {
        const rows = Math.min(left, offers[at].most ?? Infinity);
        batches.push({ combination: offers[at].combination, rows });
        left -= rows;
      }
    });
    return batches;
  }

  costOf(amounts: readonly number[]): number {
    return this.options.reduce((sum, { cost }, option) => sum + cost * amounts[option], 0);
  }

  /** By target, what it still lacks. Below 0 it has rows to spare. */
  lackingAfter(amounts: readonly number[]): number[] {
    const lacking = [...this.problem.deficits];
    this.options.forEach(({ serves }, option) => {
      if (amounts[option] > 0) for (const target of serves) lacking[target] -= amounts[option];
    });
    return lacking;
  }

  /** The cheapest amounts that give every target what it lacks. Its first limits are the targets, in order. */
  coverProgram(...others: Limit[]): Program {
    const { deficits } = this.problem;
    return {
      variables: this.options,
      limits: [...this.servers.map((variables, target) => ({ least: deficits[target], variables })), ...others],
    };
  }

  /** Keeps the rows of the options that pass to at most this many. */
  rowLimit(most: number, passes: (option: Option) => boolean = () => true): Limit {
    return { most, variables: [...this.options.keys()].filter((option) => passes(this.options[option])) };
  }

  costLimit(most: number): Limit {
    return { most, variables: [...this.options.keys()], factors: this.options.map(({ cost }) => cost) };
  }

  /** The same options, each serving only those of its targets that pass. */
  serving(passes: (option: Option, target: number) => boolean): Menu {
    const menu = new Menu(this.problem);
    this.options.forEach((option, at) => {
      const serves = option.serves.filter((target) => passes(option, target));
      menu.options.push({ ...option, serves });
      for (const target of serves) menu.servers[target].push(at);
      menu.entries += serves.length;
    });
    return menu;
  }

  private add(offer: Offer): void {
    const { combination, most = Infinity, waived = false, share = 0 } = offer;
    const name = combination.join();
    if (this.byCombination.has(name) || this.servers.length === 0) return;
    const serves = this.index.servedBy(combination);
    if (serves.length === 0) return;
    const cost = this.problem.space.costOf(combination);
    const kind = `${cost} ${waived} ${share > 0} ${serves.join()}`;
    let at = this.byKind.get(kind);
    if (at === undefined) {
      this.byKind.set(kind, (at = this.options.push({ offers: [], cost, waived, serves, most: 0, share: 0 }) - 1));
      for (const target of serves) this.servers[target].push(at);
      this.entries += serves.length;
    }
    const option = this.options[at];
    const neediest = serves.reduce((rows, target) => Math.max(rows, this.problem.deficits[target]), 0);
    option.offers.push(offer);
    option.most = Math.min(option.most + most, neediest);
    option.share += share;
    this.byCombination.set(name, at);
  }
}
