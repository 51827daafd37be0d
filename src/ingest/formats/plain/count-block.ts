// Runs on other threads, which know nothing of the lines before a block. So its codes are the block's own.
import { serialize } from 'node:v8';
import type { Combinations } from '../table.js';
import { combinationsIn, type KernelHandler, RowKernel, type RowShape, type Run } from './kernel.js';

/** With more different cells than this, taking a block's counts over costs as much as counting it. */
const MOST_CELLS = 2 ** 14;

export interface BlockRequest {
  readonly shape: RowShape;
  /** Passages of whole lines, one after another. */
  readonly texts: readonly string[];
}

/** The plain rows that a block starts with. */
export interface CountedBlock extends Run, Combinations {
  /** In the order in which they came. A cell's code is its place among those of its field. */
  readonly newCells: readonly (readonly [field: number, cell: string, row: number])[];
  /** For each column that is watched, the rows of each cell, in the same order. */
  readonly watched: readonly ReadonlyMap<string, number>[];
  /** How many texts were begun, and what was left of the last. */
  readonly textsBegun: number;
  readonly rest: string;
}

class BlockTally implements KernelHandler {
  run: Run = { rows: 0, lastRow: '' };
  cellCount = 0;
  readonly newCells: [number, string, number][] = [];
  readonly watched: Map<string, number>[] = [];
  readonly records: Uint8Array[] = [];
  private readonly codeCounts: number[] = [];

  codeOf(field: number, cell: string, row: number): number {
    this.cellCount++;
    this.newCells.push([field, cell, this.run.rows + row]);
    return (this.codeCounts[field] = (this.codeCounts[field] ?? 0) + 1) - 1;
  }

  watch(position: number, cell: string, rows: number): boolean {
    this.cellCount++;
    const cells = (this.watched[position] ??= new Map());
    cells.set(cell, (cells.get(cell) ?? 0) + rows);
    return true;
  }

  take({ buffer, byteOffset, byteLength }: Uint32Array): void {
    this.records.push(new Uint8Array(buffer, byteOffset, byteLength).slice());
  }
}

let tally = new BlockTally();
/** Fresh memory for each block would cost a tenth of its counting. */
let kept: { shape: Buffer; kernel: RowKernel } | undefined;

function kernelFor(shape: RowShape): RowKernel {
  const bytes = serialize(shape);
  if (kept?.shape.equals(bytes)) return kept.kernel;
  const kernel = new RowKernel(shape, {
    codeOf: (field, cell, row) => tally.codeOf(field, cell, row),
    watch: (position, cell, rows) => tally.watch(position, cell, rows),
    take: (records) => tally.take(records),
  });
  kept = { shape: bytes, kernel };
  return kernel;
}

/** Undefined where the cells are too varied. */
export default function countBlock({ shape, texts }: BlockRequest): CountedBlock | undefined {
  const kernel = kernelFor(shape);
  tally = new BlockTally();
  let [textsBegun, rest] = [0, ''];
  while (textsBegun < texts.length && !rest && tally.cellCount <= MOST_CELLS && kernel.load(texts[textsBegun])) {
    const run = kernel.readRun();
    if (run) tally.run = { ...run, rows: tally.run.rows + run.rows };
    rest = kernel.takeRest();
    textsBegun++;
  }
  const isTooVaried = tally.cellCount > MOST_CELLS;
  kernel.flush();
  if (isTooVaried) return undefined;
  const { run, newCells, watched, records } = tally;
  const { buffer, byteOffset, length } = records.length === 1 ? records[0] : Buffer.concat(records);
  const combinations = combinationsIn(new Uint32Array(buffer, byteOffset, length / 4), shape.positions.length);
  return { ...run, ...combinations, newCells, watched, textsBegun, rest };
}
