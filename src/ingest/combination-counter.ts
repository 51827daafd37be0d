import { newCodeColumn, type CodeColumn } from '../coverage/count-table.js';
import type { Combinations } from './formats/table.js';
import { checkLimit } from './limits.js';
import type { ImportLimits } from './types.js';

const FIRST_CAPACITY = 256;
/** Up to this many combinations may be kept without a look for their like, which costs more than a later merge. */
const MOST_UNMERGED = 2 ** 21;

function hashOf(codes: CodeColumn, start: number, width: number): number {
  let hash = 0;
  for (let at = start; at < start + width; at++) {
    hash = Math.imul(hash ^ codes[at], 0x9e3779b1);
    hash = (hash << 13) | (hash >>> 19);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

/** Sums weights by combination of codes, in an open-addressed table that grows with variety alone. */
export class CombinationCounter {
  private size = 0;
  /** One combination after another, in the narrowest type that holds every code so far. */
  private codes: CodeColumn;
  private largestCode = 0xff;
  private weights = new Float64Array(FIRST_CAPACITY);
  /** A combination's position plus one, or 0. At most half are taken. */
  private slots = new Uint32Array(2 * FIRST_CAPACITY);
  /** Batches that `addAll` has put aside, and how many combinations they have. */
  private batches: Combinations[] = [];
  private unmerged = 0;
  private mayPutAside = true;

  constructor(
    private readonly width: number,
    private readonly limits: ImportLimits,
  ) {
    this.codes = new Uint8Array(width * FIRST_CAPACITY);
  }

  addAll(combinations: Combinations): void {
    this.batches.push(combinations);
    this.unmerged += combinations.weights.length;
    if (!this.mayPutAside || this.length > Math.min(MOST_UNMERGED, this.limits.maxCombinations)) this.mergeBatches();
  }

  private mergeBatches(): void {
    const combination = new Uint32Array(this.width);
    [this.mayPutAside, this.unmerged] = [false, 0];
    for (const { columns, weights } of this.batches.splice(0)) {
      for (let row = 0; row < weights.length; row++) {
        for (let at = 0; at < columns.length; at++) combination[at] = columns[at][row];
        this.add(combination, weights[row]);
      }
    }
  }

  add(combination: Uint32Array, weight: number): void {
    const { width, codes, slots } = this;
    const mask = slots.length - 1;
    let slot = hashOf(combination, 0, width) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const start = (slots[slot] - 1) * width;
      let same = 0;
      while (same < width && codes[start + same] === combination[same]) same++;
      if (same === width) {
        this.weights[slots[slot] - 1] += weight;
        return;
      }
    }
    this.insert(slot, combination, weight);
  }

  private insert(slot: number, combination: Uint32Array, weight: number): void {
    checkLimit(this.limits, 'maxCombinations', this.size + 1, 'The table has');
    for (let at = 0; at < this.width; at++) {
      if (combination[at] > this.largestCode) {
        this.largestCode = combination[at] > 0xffff ? 0xffffffff : 0xffff;
        this.resizeCodes();
      }
      this.codes[this.size * this.width + at] = combination[at];
    }
    this.weights[this.size] = weight;
    this.slots[slot] = ++this.size;
    if (this.size === this.weights.length) this.grow();
    if (this.length > this.limits.maxCombinations) this.mergeBatches();
  }

  private resizeCodes(): void {
    const codes = newCodeColumn(this.largestCode + 1, this.weights.length * this.width);
    codes.set(this.codes);
    this.codes = codes;
  }

  private grow(): void {
    const weights = new Float64Array(2 * this.size);
    weights.set(this.weights);
    this.weights = weights;
    this.resizeCodes();
    this.slots = new Uint32Array(2 * weights.length);
    const mask = this.slots.length - 1;
    for (let row = 0; row < this.size; row++) {
      let slot = hashOf(this.codes, row * this.width, this.width) & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = row + 1;
    }
  }

  /** The number of combinations, of which some may be equal. */
  get length(): number {
    return this.size + this.unmerged;
  }

  /** Fills the start of `counts`. */
  copyCounts(counts: Float64Array): void {
    counts.set(this.weights.subarray(0, this.size));
    let start = this.size;
    for (const { weights } of this.batches) counts.set(weights, (start += weights.length) - weights.length);
  }

  /** The weight that each code at one position has. */
  totalsOf(position: number, codeCount: number): Float64Array {
    const totals = new Float64Array(codeCount);
    for (let row = 0; row < this.size; row++) totals[this.codes[row * this.width + position]] += this.weights[row];
    for (const { columns, weights } of this.batches) {
      const codes = columns[position];
      for (let row = 0; row < weights.length; row++) totals[codes[row]] += weights[row];
    }
    return totals;
  }

  /** Fills the start of `column` with the codes at one position, each put through `recode`. */
  copyColumn(position: number, recode: readonly number[], column: CodeColumn): void {
    for (let row = 0; row < this.size; row++) column[row] = recode[this.codes[row * this.width + position]];
    let next = this.size;
    for (const { columns } of this.batches) {
      const codes = columns[position];
      for (let row = 0; row < codes.length; row++) column[next++] = recode[codes[row]];
    }
  }
}
