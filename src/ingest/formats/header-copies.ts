import { fold } from '../values/spelling.js';
import { isBlank, textOf, type Cell } from './table.js';

/** Quick to work out, and equal for most spellings of a name. */
function sketchOf(cell: string): number {
  const text = cell.trim();
  return text.length && (text.length << 5) | (text.charCodeAt(0) & 31);
}

const namesOf = (cells: readonly Cell[]): string[] => cells.map((cell) => fold(textOf(cell)));

/** Knows a header when it comes again, as where files were joined. */
export class HeaderCopies {
  private readonly names: readonly string[];
  private readonly sorted: string;
  private readonly sketches: ReadonlySet<number>;

  constructor(header: readonly Cell[]) {
    this.names = namesOf(header);
    this.sorted = this.names.filter(Boolean).sort().join('\n');
    this.sketches = new Set(header.map((cell) => sketchOf(String(cell))));
  }

  /** Undefined for a row that has other cells than the header's names. */
  orderOf(cells: readonly Cell[]): 'same' | 'other' | undefined {
    if (!this.mayBeName(cells[1]) || !cells.every((cell) => isBlank(cell) || this.mayBeName(cell))) return undefined;
    const names = namesOf(cells);
    if (names.filter(Boolean).sort().join('\n') !== this.sorted) return undefined;
    return this.names.every((name, at) => name === (names[at] ?? '')) ? 'same' : 'other';
  }

  mayBeName(cell: Cell | undefined): boolean {
    return typeof cell === 'string' && this.sketches.has(sketchOf(cell));
  }
}
