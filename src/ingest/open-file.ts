import { Columns } from './columns.js';
import { openTable } from './formats/open-table.js';
import type { ReadRequest, Table } from './formats/table.js';
import { RowWeights } from './row-weights.js';
import type { ByteSource } from './source.js';
import type { DecimalSeparator, NumberReader } from './values/numbers.js';

/** A file whose columns are known, ready to be scanned as often as need be. */
export class OpenFile {
  readonly columns: Columns;
  readonly countPosition?: number;
  /** The decimal separators that a scan has proved, by the position of their column. */
  private readonly provedSeparators = new Map<number, DecimalSeparator>();

  private constructor(
    readonly table: Table,
    readonly request: ReadRequest,
  ) {
    this.columns = new Columns(table);
    const { countColumn } = request.options;
    this.countPosition = countColumn === undefined ? undefined : this.columns.require([countColumn]);
  }

  static async open(source: ByteSource, { options, limits, wanted }: ReadRequest): Promise<OpenFile> {
    // The count column alone is too weak a clue to the header: the same file must be read alike without it.
    const withCount = options.countColumn && wanted.length > 0 ? [...wanted, [options.countColumn]] : wanted;
    const request = { options, limits, wanted: withCount };
    return new OpenFile(await openTable(source, request), request);
  }

  readonly placeOf = (line: number): string => `${this.table.unit} ${line}`;

  separatorAt(position: number): DecimalSeparator | undefined {
    return (
      (this.request.options.decimalSeparator as DecimalSeparator | undefined) ?? this.provedSeparators.get(position)
    );
  }

  /** Undefined where each line is one row. */
  newWeights(): RowWeights | undefined {
    const position = this.countPosition;
    if (position === undefined) return undefined;
    const { placeOf, table } = this;
    const name = this.columns.names[position];
    return new RowWeights({
      name,
      position,
      separator: this.separatorAt(position),
      delimiter: table.delimiter,
      placeOf,
    });
  }

  /** Ends a scan's reading of numbers. False if some were misread, so that the scan must be made again. */
  settleNumbers(
    readers: readonly (readonly [position: number, reader: NumberReader])[],
    weights: RowWeights | undefined,
    warnings: string[],
  ): boolean {
    const before = this.provedSeparators.size;
    for (const [position, reader] of weights
      ? [...readers, [weights.column.position, weights.numbers] as const]
      : readers) {
      const proved = reader.settle(warnings);
      if (proved) this.provedSeparators.set(position, proved);
    }
    return this.provedSeparators.size === before;
  }
}
