import { fold } from '../values/spelling.js';
import { isBlank, textOf, type Cell } from './table.js';

/** Quick to work out, and equal for most spellings of a name. */
function sketchOf(cell: string): number {
  const text = cell.trim();
  return text.length && (text.length << 5) | (text.charCodeAt(0) & 31);
}

/** False for a cell that is surely none of the names that have these sketches. */
export const mayBeName = (cell: Cell | undefined, sketches: ReadonlySet<number>): boolean =>
  typeof cell === 'string' && sketches.has(sketchOf(cell));

const namesOf = (cells: readonly Cell[]): string[] => cells.map((cell) => fold(textOf(cell)));

/** Knows a header when it comes again, as where files were joined. */
export class HeaderCopies {
  private readonly names: readonly string[];
  private readonly sorted: string;
  readonly sketches: ReadonlySet<number>;

  constructor(header: readonly Cell[]) {
    this.names = namesOf(header);
    this.sorted = this.names.filter(Boolean).sort().join('\n');
    this.sketches = new Set(header.map((cell) => sketchOf(String(cell))));
  }

  /** Undefined for a row that has other cells than the header's names. */
  orderOf(cells: readonly Cell[]): 'same' | 'other' | undefined {
    const { sketches } = this;
    if (!mayBeName(cells[1], sketches) || !cells.every((cell) => isBlank(cell) || mayBeName(cell, sketches)))
      return undefined;
    const names = namesOf(cells);
    if (names.filter(Boolean).sort().join('\n') !== this.sorted) return undefined;
    return this.names.every((name, at) => name === (names[at] ?? '')) ? 'same' : 'other';
  }
}
