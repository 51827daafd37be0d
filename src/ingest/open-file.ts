import { Columns } from './columns.js';
import { openTable } from './formats/open-table.js';
import type { ReadRequest, Table } from './formats/table.js';
import { RowWeights, type WeightRules } from './row-weights.js';
import type { ByteSource } from './source.js';
import { NumberReader, type DecimalSeparator, type NumberColumn } from './values/numbers.js';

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
    this.columns = new Columns(table, request.wanted);
    const { countColumn } = request.options;
    this.countPosition = countColumn ? this.columns.require([countColumn]) : undefined;
  }

  static async open(source: ByteSource, { options, limits, wanted }: ReadRequest): Promise<OpenFile> {
    // Alone, the count column's name is too weak a clue to the header.
    const withCount = options.countColumn && wanted.length > 0 ? [...wanted, [options.countColumn]] : wanted;
    const request = { options, limits, wanted: withCount };
    return new OpenFile(await openTable(source, request), request);
  }

  withCountColumn(countColumn: string): OpenFile {
    return new OpenFile(this.table, { ...this.request, options: { ...this.request.options, countColumn } });
  }

  withTable(table: Table): OpenFile {
    return new OpenFile(table, this.request);
  }

  readonly placeOf = (line: number): string => this.table.placeOf?.(line) ?? `${this.table.unit} ${line}`;

  /** `differ` says whether two readings of a cell would be counted differently. */
  newNumberReader(position: number, differ: NumberColumn['differ']): NumberReader {
    const { delimiter } = this.table;
    // Semicolons come from places with decimal commas, but also from writers that use points everywhere.
    const presume: NumberColumn['presume'] = (mark) =>
      delimiter === ',' || (mark === '.' && delimiter !== ';') ? '.' : undefined;
    return this.readerAt(position, presume, differ);
  }

  /** Undefined where each line is one row. */
  newWeights(rules?: WeightRules): RowWeights | undefined {
    const position = this.countPosition;
    if (position === undefined) return undefined;
    // Counts are whole, so 1,200 is twelve hundred, unless the comma is what such a file writes for decimals.
    const usual = this.table.delimiter === ';' ? ',' : '.';
    return new RowWeights(
      position,
      this.readerAt(
        position,
        (mark) => (mark === usual ? undefined : usual),
        () => true,
      ),
      rules,
    );
  }

  private readerAt(position: number, presume: NumberColumn['presume'], differ: NumberColumn['differ']): NumberReader {
    const given = this.request.options.decimalSeparator as DecimalSeparator | undefined;
    const separator = given ?? this.provedSeparators.get(position);
    return new NumberReader({ name: this.columns.names[position], separator, presume, differ, placeOf: this.placeOf });
  }

  /** Ends a scan's reading of numbers. False if some were misread, so that the scan must be made again. */
  settleNumbers(
    readers: readonly (readonly [position: number, reader: NumberReader])[],
    weights: RowWeights | undefined,
    warnings: string[],
  ): boolean {
    const before = this.provedSeparators.size;
    for (const [position, reader] of weights ? [...readers, [weights.position, weights.numbers] as const] : readers) {
      const proved = reader.settle(warnings);
      if (proved) this.provedSeparators.set(position, proved);
    }
    return this.provedSeparators.size === before;
  }
}
