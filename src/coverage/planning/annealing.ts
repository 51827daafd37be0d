import type { Random } from '../random.js';
import type { Menu } from './menu.js';

/** A target that is partly served counts by this of its share, which gives the search a slope to climb. */
const steep = (share: number): number => share * share * share * share;
/** In targets: a move that loses this much is taken about one time in three. */
const [HOTTEST, COLDEST] = [0.25, 0.03];
const MOVES_BETWEEN_CHECKS = 4096;

/** Simulated annealing over the amounts of a menu, for the most worth of closed targets within a budget. */
export class Annealing {
  private readonly amounts: Float64Array;
  private readonly lacking: Float64Array;
  /** By target, what turns `steep` of its rows into its partial worth. */
  private readonly scales: Float64Array;
  private readonly used: number[] = [];
  private cost = 0;
  /** Of the closed targets. */
  private worth = 0;

  constructor(
    private readonly menu: Menu,
    private readonly worths: readonly number[],
    private readonly budget: number,
    begun: readonly number[],
  ) {
    const { deficits } = menu.problem;
    this.amounts = new Float64Array(begun.length);
    this.lacking = Float64Array.from(deficits);
    this.scales = Float64Array.from(deficits, (deficit, target) => worths[target] / steep(deficit));
    begun.forEach((rows, option) => rows > 0 && this.add(option, rows));
  }

  /** Spends what is left on one target after another: those worth most, and of those the nearest to closing. */
  fill(isOver: () => boolean): this {
    const { lacking, worths } = this;
    const beyond = new Uint8Array(lacking.length);
    for (let round = 1; round % 16 !== 0 || !isOver(); round++) {
      const mostRows = this.affordable(this.menu.problem.space.baseCost);
      let next = -1;
      for (let target = 0; target < lacking.length; target++) {
        if (lacking[target] <= 0 || lacking[target] > mostRows || beyond[target]) continue;
        if (next < 0 || (worths[target] - worths[next] || lacking[next] - lacking[target]) > 0) next = target;
      }
      if (next < 0) break;
      if (!this.close(next)) beyond[next] = 1;
    }
    return this;
  }

  /** The best amounts met on the way. It stops early once they are worth `enough`. */
  run(moves: number, enough: number, random: Random, isOver: () => boolean): number[] {
    const hottest = HOTTEST * this.worths.reduce((most, worth) => Math.max(most, worth), 1);
    const cooling = (COLDEST / hottest) ** (1 / moves);
    let [best, bestWorth] = [this.amounts.slice(), this.worth];
    for (let move = 1, heat = hottest; move <= moves && bestWorth < enough; move++, heat *= cooling) {
      if (move % MOVES_BETWEEN_CHECKS === 0 && isOver()) break;
      this.tryMove(heat, random);
      if (this.worth > bestWorth) [best, bestWorth] = [this.amounts.slice(), this.worth];
    }
    return [...best];
  }

  /** Gives a target what it lacks from the options that bring the most for their cost, or else changes nothing. */
  private close(target: number): boolean {
    const { options, servers } = this.menu;
    const ranked = servers[target]
      .filter((option) => this.amounts[option] < options[option].most)
      .map((option) => {
        const rows = this.lacking[target];
        const gain = this.add(option, rows);
        this.add(option, -rows);
        return { option, yield: gain / options[option].cost };
      })
      .sort((a, b) => b.yield - a.yield);
    const taken: [option: number, rows: number][] = [];
    for (const { option } of ranked) {
      const { most, cost } = options[option];
      const rows = Math.min(this.lacking[target], most - this.amounts[option], this.affordable(cost));
      if (rows > 0) this.add(option, rows);
      if (rows > 0) taken.push([option, rows]);
      if (this.lacking[target] <= 0) return true;
    }
    for (const [option, rows] of taken) this.add(option, -rows);
    return false;
  }

  /** Moves some rows to an option that serves a random target, or that shares a target with the one that gives them up. */
  private tryMove(heat: number, random: Random): void {
    const { amounts, used } = this;
    const { options, servers } = this.menu;
    const pick = (list: readonly number[]): number => list[Math.floor(random() * list.length)];
    const from = used.length > 0 ? pick(used) : -1;
    const to = pick(
      servers[from >= 0 && random() < 0.6 ? pick(options[from].serves) : Math.floor(random() * servers.length)],
    );
    if (to === undefined || to === from) return;
    const [held, heldCost] = from < 0 ? [0, 1] : [amounts[from], options[from].cost];
    const { serves, most, cost } = options[to];
    const kind = random();
    const wanted =
      kind < 0.3 ? 1 : kind < 0.6 ? this.lacking[pick(serves)] : kind < 0.8 ? held : Math.ceil(random() * held);
    const rows = Math.min(Math.max(1, wanted), most - amounts[to], this.affordable(cost, held * heldCost));
    if (rows <= 0) return;
    const given = Math.min(held, Math.max(0, -this.affordable(heldCost, -rows * cost)));
    const gain = (given > 0 ? this.add(from, -given) : 0) + this.add(to, rows);
    if (gain >= 0 || gain > heat * Math.log(random())) return;
    this.add(to, -rows);
    if (given > 0) this.add(from, given);
  }

  /** How many rows of this cost the rest of the budget pays for, with `more` added to it. */
  private affordable(cost: number, more = 0): number {
    return Math.floor((this.budget * (1 + 1e-13) - this.cost + more) / cost);
  }

  /** Returns the change in worth, with partial worths. */
  private add(option: number, rows: number): number {
    const { amounts, lacking, scales, worths, used } = this;
    const { deficits } = this.menu.problem;
    const { serves, cost } = this.menu.options[option];
    if (amounts[option] === 0) used.push(option);
    if ((amounts[option] += rows) === 0) used.splice(used.lastIndexOf(option), 1);
    this.cost += rows * cost;
    let [whole, partial] = [0, 0];
    for (let at = 0; at < serves.length; at++) {
      const target = serves[at];
      const before = lacking[target];
      const after = (lacking[target] = before - rows);
      if (before > 0) partial -= scales[target] * steep(deficits[target] - before);
      else whole -= worths[target];
      if (after > 0) partial += scales[target] * steep(deficits[target] - after);
      else whole += worths[target];
    }
    this.worth += whole;
    return whole + partial;
  }
}
