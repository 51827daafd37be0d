import type { BulkVisit, Cell, VisitRow } from './table.js';

/** Hands on the rows of one file as rows of the table that it is part of. */
export class ShardRows {
  /** Whether the visitor threw, and not the reader. */
  hasThrown = false;

  constructor(
    private readonly visit: VisitRow,
    /** Where the file has each column of the table, or -1. */
    private readonly positions: readonly number[],
    /** The cells of the columns that it lacks. */
    private readonly constants: readonly string[],
    private readonly linesBefore: number,
  ) {}

  ownOf(columns: readonly number[]): number[] {
    return columns.map((at) => this.positions[at]).filter((position) => position >= 0);
  }

  visitorOf(used: readonly number[]): VisitRow {
    const { visit, positions } = this;
    const cells: Cell[] = [...this.constants];
    const copied = used.filter((at) => positions[at] >= 0);
    const visitOwn: VisitRow = (row, line) => {
      for (const at of copied) cells[at] = row[positions[at]];
      this.guarded(() => visit(cells, this.linesBefore + line));
    };
    return Object.assign(visitOwn, { bulk: visit.bulk && this.bulkOf(visit.bulk) });
  }

  private guarded<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      this.hasThrown = true;
      throw error;
    }
  }

  private bulkOf({ fields, count, watcher }: BulkVisit): BulkVisit | undefined {
    const { positions, constants, linesBefore } = this;
    if (watcher && positions.includes(-1)) return undefined;
    const columnOf = new Map(positions.map((position, at) => [position, at]));
    // A constant can be read off any column.
    const [any = 0] = this.ownOf(fields.map(({ position }) => position));
    return {
      fields: fields.map(({ position: at, codeOf }) => ({
        position: positions[at] < 0 ? any : positions[at],
        codeOf: (cell, line) =>
          this.guarded(() => codeOf(positions[at] < 0 ? constants[at] : cell, linesBefore + line)),
      })),
      count: (combinations) => this.guarded(() => count(combinations)),
      watcher: watcher && {
        watch: (position, cell, rows) =>
          !columnOf.has(position) || watcher.watch(columnOf.get(position) as number, cell, rows),
        hasRoom: (position, cells) =>
          !columnOf.has(position) || watcher.hasRoom(columnOf.get(position) as number, cells),
      },
    };
  }
}
