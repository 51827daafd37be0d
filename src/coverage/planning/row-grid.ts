import { ANY, type Pattern } from '../pattern.js';
import { type CoverProblem, fixedAttributesOf } from './problem.js';
import { lowestBit, sizeOf } from './target-index.js';

/**
 * A plan as single rows, with what each target gets from them kept up to date as cells change.
 *
 * An item is one value of one attribute. `holders` has a set of rows for each item, 32 to a word, so the rows that
 * match a target are an AND of a few sets. A target is short, exact (it has no row to spare) or has a surplus.
 * `stakes` holds, for each cell, the weight of the exact targets that would lose a row if the cell changed.
 */
export class RowGrid {
  readonly width: number;
  readonly words: number;
  /** Undefined where a place holds no row. */
  readonly rows: (number[] | undefined)[];
  readonly weights: Float64Array;
  readonly stakes: Float64Array;
  /** As `stakes`, for the loss of a whole row. */
  readonly rowStakes: Float64Array;
  readonly short: number[] = [];
  /** By target, the attributes that it sets. */
  readonly fixed: readonly (readonly number[])[];
  cost = 0;
  private readonly firstItems: number[] = [];
  private readonly holders: Int32Array;
  private readonly occupied: Int32Array;
  /** By item, a record for each target that asks for it: the target, its number of other items, and those items. */
  private readonly askers: Int32Array[];
  /** By item, 1 if the row that is being changed has it. */
  private readonly held: Uint8Array;
  private readonly surplus: Float64Array;
  private readonly placeInShort: Int32Array;
  private readonly matching: Int32Array;

  constructor(
    private readonly problem: CoverProblem,
    rows: readonly Pattern[],
    places: number,
  ) {
    const { space, targets, deficits } = problem;
    let items = 0;
    for (const codes of space.preferred) this.firstItems.push((items += codes.length) - codes.length);
    this.width = space.preferred.length;
    this.words = Math.ceil(places / 32);
    this.rows = new Array(places).fill(undefined);
    this.holders = new Int32Array(items * this.words);
    this.occupied = new Int32Array(this.words);
    this.matching = new Int32Array(this.words);
    this.held = new Uint8Array(items);
    this.stakes = new Float64Array(places * this.width);
    this.rowStakes = new Float64Array(places);
    this.weights = new Float64Array(targets.length).fill(1);
    this.surplus = Float64Array.from(deficits, (deficit) => -deficit);
    this.placeInShort = new Int32Array(targets.length);
    this.fixed = targets.map(fixedAttributesOf);
    const askers = Array.from({ length: items }, (): number[] => []);
    rows.forEach((row, place) => {
      this.rows[place] = [...row];
      this.occupied[place >>> 5] |= 1 << place;
      row.forEach(
        (code, at) => (this.holders[(this.firstItems[at] + code) * this.words + (place >>> 5)] |= 1 << place),
      );
      this.cost += space.costOf(row);
    });
    this.fixed.forEach((attributes, target) => {
      const asked = attributes.map((attribute) => this.firstItems[attribute] + targets[target][attribute]);
      for (const item of asked) {
        askers[item].push(target, asked.length - 1);
        for (const other of asked) if (other !== item) askers[item].push(other);
      }
      this.surplus[target] += sizeOf(this.matchingRows(target, this.matching));
      if (this.surplus[target] === 0) this.stake(target, this.matching, 1);
      if (this.surplus[target] < 0) this.placeInShort[target] = this.short.push(target) - 1;
    });
    this.askers = askers.map((records) => Int32Array.from(records));
  }

  /** Writes to `into` the rows that have the target's values, on all its attributes but `except`. */
  matchingRows(target: number, into: Int32Array, except = ANY): Int32Array {
    const { holders, words } = this;
    const pattern = this.problem.targets[target];
    for (let word = 0; word < words; word++) into[word] = this.occupied[word];
    for (const attribute of this.fixed[target]) {
      if (attribute === except) continue;
      const start = (this.firstItems[attribute] + pattern[attribute]) * words;
      for (let word = 0; word < words; word++) into[word] &= holders[start + word];
    }
    return into;
  }

  add(place: number, combination: Pattern): void {
    const row = (this.rows[place] = combination.map(() => ANY));
    this.occupied[place >>> 5] |= 1 << place;
    combination.forEach((code, attribute) => this.fill(place, attribute, code));
    this.cost += this.problem.space.costOf(row);
  }

  remove(place: number): void {
    const row = this.rows[place] as number[];
    this.cost -= this.problem.space.costOf(row);
    for (const attribute of row.keys()) this.clear(place, attribute);
    this.occupied[place >>> 5] &= ~(1 << place);
    this.rows[place] = undefined;
  }

  change(place: number, attribute: number, code: number): void {
    const surcharges = this.problem.space.surcharges[attribute];
    this.cost += surcharges[code] - surcharges[(this.rows[place] as number[])[attribute]];
    this.clear(place, attribute);
    this.fill(place, attribute, code);
  }

  private fill(place: number, attribute: number, code: number): void {
    const item = this.firstItems[attribute] + code;
    (this.rows[place] as number[])[attribute] = code;
    this.holders[item * this.words + (place >>> 5)] |= 1 << place;
    this.recount(place, item, 1);
  }

  private clear(place: number, attribute: number): void {
    const row = this.rows[place] as number[];
    const item = this.firstItems[attribute] + row[attribute];
    row[attribute] = ANY;
    this.holders[item * this.words + (place >>> 5)] &= ~(1 << place);
    this.recount(place, item, -1);
  }

  /** Gives a row to, or takes one from, each target that asks for the item and finds its other values in the row. */
  private recount(place: number, item: number, rows: 1 | -1): void {
    const { held, surplus, firstItems } = this;
    const row = this.rows[place] as number[];
    for (let at = 0; at < row.length; at++) if (row[at] !== ANY) held[firstItems[at] + row[at]] = 1;
    const records = this.askers[item];
    for (let at = 0; at < records.length;) {
      const target = records[at];
      const end = at + 2 + records[at + 1];
      let matches = 1;
      for (at += 2; at < end; at++) matches &= held[records[at]];
      const after = (surplus[target] += matches * rows);
      if (after <= 1 && after >= -1 && matches === 1) this.cross(target, place, after - rows, after);
    }
    for (let at = 0; at < row.length; at++) if (row[at] !== ANY) held[firstItems[at] + row[at]] = 0;
  }

  /** Keeps the stakes and the short list right, where the row at `place` has just joined or left the target. */
  private cross(target: number, place: number, before: number, after: number): void {
    if (before === 0 || after === 0) {
      const rows = this.matchingRows(target, this.matching);
      if (before === 0) rows[place >>> 5] ^= 1 << place;
      this.stake(target, rows, before === 0 ? -this.weights[target] : this.weights[target]);
    }
    if (before === 0 && after < 0) this.placeInShort[target] = this.short.push(target) - 1;
    if (before < 0 && after === 0) {
      const last = this.short.pop() as number;
      if (last !== target) this.short[(this.placeInShort[last] = this.placeInShort[target])] = last;
    }
  }

  private stake(target: number, rows: Int32Array, weight: number): void {
    const { stakes, rowStakes, width } = this;
    const attributes = this.fixed[target];
    for (let word = 0; word < rows.length; word++) {
      for (let rest = rows[word]; rest !== 0; rest &= rest - 1) {
        const place = 32 * word + lowestBit(rest);
        rowStakes[place] += weight;
        for (let at = 0; at < attributes.length; at++) stakes[place * width + attributes[at]] += weight;
      }
    }
  }
}
