import { ANY, levelOf, type Pattern } from '../pattern.js';
import { seededRandom } from '../random.js';
import { type Batch, type CoverProblem, costOfPlan, mergeBatches, rowsOfPlan } from './problem.js';
import { RowGrid } from './row-grid.js';
import { remainderAfter } from './surplus.js';
import { lowestBit } from './target-index.js';

/** Of a larger plan only about this many rows move, some from each batch. */
export const MOVABLE_ROWS = 1500;
/** Where costs differ, a cheaper plan may have more rows. */
const SPARE_PLACES = 32;
/** A cell that changed stays as it is for this many steps, or up to twice as many. */
const TENURE = 2;

/**
 * Local search for a cheaper plan. It keeps the plan just below the best cost so far, and changes one cell at a time
 * in favour of a target that is short. When no change gains, short targets gain weight, which drives it out of dead ends.
 */
export class RowSwaps {
  private readonly problem: CoverProblem;
  private readonly settled: Batch[];
  private readonly settledCost: number;
  private readonly grid: RowGrid;
  /** By cell, the step until which it stays. Of equal moves the one on the oldest cell is made. */
  private readonly frozenUntil: Float64Array;
  private readonly scores: Float64Array;
  private readonly candidates: Int32Array;
  private readonly affected: Int32Array;
  private readonly isRuled: boolean;
  private readonly random = seededRandom(1);
  /** The weight that it last took to save a unit of cost. */
  private exchangeRate = 0;
  private steps = 0;

  /** Starts from a complete plan. Every target must set some attribute. */
  constructor(whole: CoverProblem, plan: readonly Batch[]) {
    const share = Math.min(1, MOVABLE_ROWS / rowsOfPlan(plan));
    const movable = plan.map(({ combination, rows }) => ({ combination, rows: Math.ceil(rows * share) }));
    this.settled = mergeBatches(plan.map((batch, at) => ({ ...batch, rows: batch.rows - movable[at].rows })));
    this.settledCost = costOfPlan(this.settled, whole.space);
    this.problem = remainderAfter(whole, this.settled);
    const places = rowsOfPlan(movable) + (whole.space.costed.length > 0 ? SPARE_PLACES : 0);
    const rows = movable.flatMap(({ combination, rows: count }) => new Array<Pattern>(count).fill(combination));
    this.grid = new RowGrid(this.problem, rows, places);
    this.frozenUntil = new Float64Array(places * this.grid.width);
    this.isRuled = whole.space.preferred.some((_, attribute) => whole.space.oracle.constrains(attribute));
    this.scores = new Float64Array(places);
    this.candidates = new Int32Array(this.grid.words);
    this.affected = new Int32Array(this.grid.words);
  }

  static canImprove({ targets }: CoverProblem): boolean {
    return targets.every((target) => levelOf(target) > 0);
  }

  /** By attribute, the weight that its targets have gained. */
  get struggles(): number[] {
    const steps = this.problem.space.preferred.map(() => 0);
    this.grid.fixed.forEach((attributes, target) => {
      for (const attribute of attributes) steps[attribute] += this.grid.weights[target] - 1;
    });
    return steps;
  }

  /** The next complete plan that costs less than `toBeat`, unless `exhausted` stops the search first. */
  findCheaper(toBeat: number, exhausted: (steps: number) => boolean): Batch[] | undefined {
    const { grid } = this;
    const { space, targets } = this.problem;
    const isTooDear = (cost: number): boolean => space.meets(toBeat, this.settledCost + cost);
    for (let steps = 0; ; steps++, this.steps++) {
      if (steps % 64 === 0 && exhausted(steps)) return undefined;
      if (isTooDear(grid.cost)) {
        const place = this.leastMissed();
        if (place < 0) return undefined;
        grid.remove(place);
        continue;
      }
      if (grid.short.length === 0) {
        const moved = grid.rows.flatMap((row) => (row ? [{ combination: [...row], rows: 1 }] : []));
        return mergeBatches([...this.settled, ...moved]);
      }
      const target = grid.short[Math.floor(this.random() * grid.short.length)];
      const free = isTooDear(grid.cost + space.costOf(targets[target])) ? -1 : grid.rows.indexOf(undefined);
      const gain = free < 0 ? this.changeOneCell(target) : 0;
      if (free >= 0) grid.add(free, space.complete(targets[target]));
      if (gain === undefined && !this.changeOneRow(targets[target])) return undefined;
      if (!gain || gain < 0) for (const short of grid.short) grid.weights[short]++;
    }
  }

  /**
   * Makes the best change of a single cell that gives the target a row, and returns the weight that it gains. Rules can
   * leave only changes that go round in a circle, so it makes none where giving up a whole row would do better.
   */
  private changeOneCell(target: number): number | undefined {
    const { grid, scores, candidates, frozenUntil } = this;
    const { space, targets } = this.problem;
    let [bestPlace, bestAttribute, bestScore, bestAge] = [-1, -1, -Infinity, 0];
    for (const attribute of grid.fixed[target]) {
      const code = targets[target][attribute];
      const surcharges = space.surcharges[attribute];
      const ruled = space.oracle.constrains(attribute);
      this.scoreShortTargets(grid.matchingRows(target, candidates, attribute), attribute, code);
      for (let word = 0; word < candidates.length; word++) {
        for (let rest = candidates[word]; rest !== 0; rest &= rest - 1) {
          const place = 32 * word + lowestBit(rest);
          const row = grid.rows[place] as number[];
          const held = row[attribute];
          const cell = place * grid.width + attribute;
          const score = scores[place] - grid.stakes[cell] - (surcharges[code] - surcharges[held]) * this.exchangeRate;
          scores[place] = 0;
          if (held === code || frozenUntil[cell] > this.steps) continue;
          if (score < bestScore || (score === bestScore && frozenUntil[cell] >= bestAge)) continue;
          row[attribute] = code;
          const allowed = !ruled || space.oracle.stillAllows(row, attribute);
          row[attribute] = held;
          if (allowed) [bestPlace, bestAttribute, bestScore, bestAge] = [place, attribute, score, frozenUntil[cell]];
        }
      }
    }
    if (bestPlace < 0 || (this.isRuled && bestScore < grid.weights[target] - this.leastStake())) return undefined;
    this.change(bestPlace, bestAttribute, targets[target][bestAttribute]);
    return bestScore;
  }

  /** Adds to each candidate row's score what the short targets gain or lose if it takes the value. */
  private scoreShortTargets(candidates: Int32Array, attribute: number, code: number): void {
    const { grid, scores, affected } = this;
    for (const short of grid.short) {
      const asked = this.problem.targets[short][attribute];
      if (asked === ANY) continue;
      if (asked === code) grid.matchingRows(short, affected, attribute);
      else grid.matchingRows(short, affected);
      const weight = asked === code ? grid.weights[short] : -grid.weights[short];
      for (let word = 0; word < affected.length; word++) {
        for (let rest = affected[word] & candidates[word]; rest !== 0; rest &= rest - 1) {
          scores[32 * word + lowestBit(rest)] += weight;
        }
      }
    }
  }

  /** Turns the row with the least at stake into one that matches, keeping what the rules let it keep. */
  private changeOneRow(wanted: Pattern): boolean {
    const { grid } = this;
    const { space } = this.problem;
    let [place, least] = [-1, Infinity];
    grid.rows.forEach((row, at) => {
      let [differing, stake] = [0, 0];
      row?.forEach((code, attribute) => {
        if (wanted[attribute] === ANY || wanted[attribute] === code) return;
        differing++;
        const cell = at * grid.width + attribute;
        stake += this.frozenUntil[cell] > this.steps ? Number.MAX_SAFE_INTEGER : grid.stakes[cell];
      });
      if (!row || differing === 0 || stake >= least) return;
      const joined = row.map((code, attribute) => (wanted[attribute] === ANY ? code : wanted[attribute]));
      if (!space.oracle.allows(joined)) stake = Math.max(stake, grid.rowStakes[at]);
      if (stake < least) [place, least] = [at, stake];
    });
    if (place < 0) return false;
    const row = grid.rows[place] as number[];
    space.complete(wanted, row).forEach((code, attribute) => {
      if (code !== row[attribute]) this.change(place, attribute, code);
    });
    return true;
  }

  private change(place: number, attribute: number, code: number): void {
    this.grid.change(place, attribute, code);
    this.frozenUntil[place * this.grid.width + attribute] = this.steps + 1 + TENURE * (1 + this.random());
  }

  private leastStake(): number {
    const { rows, rowStakes } = this.grid;
    return rows.reduce((least, row, place) => (row ? Math.min(least, rowStakes[place]) : least), Infinity);
  }

  private leastMissed(): number {
    let [place, least] = [-1, Infinity];
    this.grid.rows.forEach((row, at) => {
      const loss = row ? this.grid.rowStakes[at] / this.problem.space.costOf(row) : Infinity;
      if (loss < least) [place, least] = [at, loss];
    });
    if (place >= 0) this.exchangeRate = least;
    return place;
  }
}
