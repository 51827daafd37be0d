import { parquetMetadataAsync, parquetScan, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, Compressors, FileMetaData, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { badInput, LacunaError } from '../../coverage/errors.js';
import { checkLimit } from '../limits.js';
import type { ByteSource } from '../source.js';
import type { ImportLimits } from '../types.js';
import { reasonOf } from '../wording.js';
import { LineLedger, type Cell, type ReadRequest, type Table } from './table.js';
import { cellOf, timeText } from './typed-cell.js';

/** A row group with more cells than this is decoded in parts. */
const CELLS_AT_ONCE = 2 ** 20;
/** A page is decoded again for each part that touches it. */
const FEWEST_ROWS_AT_ONCE = 20_000;

interface Leaf {
  /** The top-level column, then the fields of structs. */
  readonly path: readonly string[];
  readonly isFloat32: boolean;
  /** For a time of day, which the parser leaves a number: its decimal places of a second. */
  readonly timeDigits?: number;
}

const TIME_DIGITS: Partial<Record<string, number>> = { TIME_MILLIS: 3, TIME_MICROS: 6, TIME_NANOS: 9 };

async function orRefuse<Result>(read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof LacunaError || (error as NodeJS.ErrnoException).syscall) throw error;
    throw badInput(`The Parquet file is damaged, cut short or encrypted (${reasonOf(error)}). Export it again.`);
  }
}

function leavesOf({ element, children, path }: SchemaTree): Leaf[] {
  const isStruct =
    children.length > 0 && !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED';
  if (isStruct) return children.flatMap(leavesOf);
  const type = element.logical_type?.type === 'TIME' ? `TIME_${element.logical_type.unit}` : element.converted_type;
  return [{ path, isFloat32: element.type === 'FLOAT', timeDigits: TIME_DIGITS[type ?? ''] }];
}

/** The number that was written: 0.1, not 0.10000000149. */
function shortestFloat32(number: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const shorter = Number(number.toPrecision(digits));
    if (Math.fround(shorter) === number) return shorter;
  }
  return number;
}

function cellAt({ path, isFloat32, timeDigits }: Leaf, top: unknown): Cell {
  let value = top;
  for (let depth = 1; depth < path.length; depth++) value = (value as Record<string, unknown> | null)?.[path[depth]];
  if (timeDigits && (typeof value === 'number' || typeof value === 'bigint'))
    return timeText(Number(value), timeDigits);
  return cellOf(isFloat32 && typeof value === 'number' && !Number.isInteger(value) ? shortestFloat32(value) : value);
}

/** Runs of one value take next to no room in a page, so each cell counts for at least a byte. */
function checkStatedSize(metadata: FileMetaData, columns: readonly string[], limits: ImportLimits): void {
  const size = metadata.row_groups
    .flatMap((group) => group.columns)
    .flatMap(({ meta_data: chunk }) => (chunk && columns.includes(chunk.path_in_schema[0]) ? [chunk] : []))
    .reduce((total, chunk) => total + Math.max(Number(chunk.total_uncompressed_size), Number(chunk.num_values)), 0);
  checkLimit(limits, 'maxDecompressedBytes', size, 'The file has');
}

/** The footer may understate the sizes, so each page is weighed again before it is unpacked. */
function meteredCompressors(limits: ImportLimits): Compressors {
  let size = 0;
  return Object.fromEntries(
    Object.entries(compressors).map(([codec, decompress]) => [
      codec,
      (page: Uint8Array, length: number) => {
        checkLimit(limits, 'maxDecompressedBytes', (size += length), 'The file has');
        return decompress(page, length);
      },
    ]),
  );
}

export async function openParquet(source: ByteSource, { limits }: ReadRequest): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: source.size,
    slice: async (start, end = source.size) => new Uint8Array(await source.read(start, end - start)).buffer,
  };
  const metadata = await orRefuse(() => parquetMetadataAsync(file));
  const leaves = await orRefuse(async () => parquetSchema(metadata).children.flatMap(leavesOf));
  return {
    columnNames: leaves.map(({ path }) => path.join('.')),
    unit: 'Row',
    async scan(visit, { used = [...leaves.keys()], onProgress }) {
      const columns = [...new Set(used.map((position) => leaves[position].path[0]))];
      checkStatedSize(metadata, columns, limits);
      const { ranges, readColumn } = await orRefuse(() =>
        parquetScan({ file, metadata, columns, compressors: meteredCompressors(limits) }),
      );
      const ledger = new LineLedger();
      const cells: Cell[] = leaves.map(() => '');
      const step = Math.max(FEWEST_ROWS_AT_ONCE, Math.ceil(CELLS_AT_ONCE / used.length));
      for (const range of ranges) {
        for (let rowStart = range.rowStart; rowStart < range.rowEnd; rowStart += step) {
          const rowEnd = Math.min(rowStart + step, range.rowEnd);
          const values: ArrayLike<unknown>[] = [];
          for (const position of used) {
            values.push(
              await orRefuse(async () => {
                const column = await readColumn({ column: leaves[position].path[0], rowStart, rowEnd });
                if (column.length !== rowEnd - rowStart) throw new Error('a column has the wrong number of rows');
                return column;
              }),
            );
          }
          for (let row = 0; row < rowEnd - rowStart; row++) {
            for (let at = 0; at < used.length; at++) cells[used[at]] = cellAt(leaves[used[at]], values[at][row]);
            visit(cells, ++ledger.counted);
          }
          onProgress?.(rowEnd / ranges[ranges.length - 1].rowEnd);
        }
      }
      return { form: { format: 'PARQUET', gzip: false, header: true }, lines: ledger.account(), warnings: [] };
    },
  };
}
