import { parquetMetadataAsync, parquetScan, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, Compressors, FileMetaData } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { badInput } from '../../coverage/errors.js';
import { checkFileCount, type UnpackedSize } from '../limits.js';
import { sliceOf, type ByteSource } from '../source.js';
import { listOf, quote, reasonOf } from '../wording.js';
import { damageOf, orRefuse } from './damage.js';
import { leavesOf, StringReader, type Leaf } from './parquet-cells.js';
import { startOfLastFile } from './parquet-joined.js';
import { openShards, type OpenTable } from './shards.js';
import { amended, LineLedger, type Cell, type FileRequest, type Table } from './table.js';

/** A row group with more cells than this is decoded in parts. */
const CELLS_AT_ONCE = 2 ** 20;
/** A page is decoded again for each part that touches it. */
const FEWEST_ROWS_AT_ONCE = 20_000;

const damaged = damageOf('Parquet file');

function bufferOf(source: ByteSource): AsyncBuffer {
  return {
    byteLength: source.size,
    slice: async (start, end = source.size) => new Uint8Array(await source.read(start, end - start)).buffer,
  };
}

const metadataOf = (source: ByteSource): Promise<FileMetaData> =>
  orRefuse(damaged, () => parquetMetadataAsync(bufferOf(source)));

/** Runs of one value take next to no room in a page, so each cell counts for at least a byte. */
function checkStatedSize(metadata: FileMetaData, columns: readonly string[], unpacked: UnpackedSize): void {
  const size = metadata.row_groups
    .flatMap((group) => group.columns)
    .flatMap(({ meta_data: chunk }) => (chunk && columns.includes(chunk.path_in_schema[0]) ? [chunk] : []))
    .reduce((total, chunk) => total + Math.max(Number(chunk.total_uncompressed_size), Number(chunk.num_values)), 0);
  unpacked.reach(size);
}

/** The footer may understate the sizes, so each page is weighed again before it is unpacked. */
function meteredCompressors(unpacked: UnpackedSize): Compressors {
  let size = 0;
  return Object.fromEntries(
    Object.entries(compressors).map(([codec, decompress]) => [
      codec,
      (page: Uint8Array, length: number) => {
        unpacked.reach((size += length));
        return decompress(page, length);
      },
    ]),
  );
}

const nameOf = ({ path }: Leaf): string => quote(path.join('.'));

/** Reads the columns of one scan, and keeps what there is to say of them. */
class ColumnReader {
  private readonly unreadable = new Set<Leaf>();
  private readonly notText = new Set<Leaf>();

  constructor(
    private readonly strings: StringReader,
    private readonly areAskedFor: boolean,
  ) {}

  cellsOf(leaf: Leaf, rows: number, read: () => Promise<ArrayLike<unknown>>): Promise<Cell[]> {
    return orRefuse(damaged, async () => {
      this.strings.sawOtherBytes = false;
      try {
        const values = await read();
        if (values.length !== rows) throw new Error('a column has the wrong number of rows');
        if (this.strings.sawOtherBytes) this.notText.add(leaf);
        const cells = new Array<Cell>(rows);
        for (let row = 0; row < rows; row++) cells[row] = leaf.cellIn(values[row]);
        return cells;
      } catch (error) {
        const reason = reasonOf(error);
        if (!/unsupported|not supported/i.test(reason) || /undefined|page type/.test(reason)) throw error;
        if (this.areAskedFor) {
          throw badInput(
            `Column ${nameOf(leaf)} is stored in a way that Lacuna does not read (${reason}). Export it as text.`,
          );
        }
        this.unreadable.add(leaf);
        return [];
      }
    });
  }

  get corrections(): string[] {
    return this.notText.size > 0 ? ['strings that are not UTF-8 are kept apart'] : [];
  }

  warnings(encoding: string | undefined): string[] {
    const warnings: string[] = [];
    if (this.unreadable.size > 0) {
      warnings.push(
        `Columns of a type that Lacuna does not read were taken as empty: ${listOf([...this.unreadable], nameOf)}.`,
      );
    }
    if (this.notText.size > 0 && !encoding) {
      warnings.push(
        `Bytes that are not UTF-8 text were written in hexadecimal, in ${listOf([...this.notText], nameOf)}. ` +
          'If they are text, set "encoding".',
      );
    }
    return warnings;
  }
}

async function openOne(source: ByteSource, metadata: FileMetaData, { options, unpacked }: FileRequest): Promise<Table> {
  const leaves = await orRefuse(damaged, () => parquetSchema(metadata).children.flatMap(leavesOf));
  const strings = new StringReader(options.encoding);
  const jsonFromBytes = (bytes: Uint8Array): unknown => {
    try {
      return bytes && JSON.parse(strings.read(bytes));
    } catch {
      return strings.read(bytes);
    }
  };
  const parsers = { stringFromBytes: strings.read, jsonFromBytes };
  return {
    columnNames: leaves.map(({ path }) => path.join('.')),
    unit: 'Row',
    async scan(visit, hints) {
      const { used = [...leaves.keys()], onProgress } = hints;
      const columns = [...new Set(used.map((position) => leaves[position].path[0]))];
      checkStatedSize(metadata, columns, unpacked);
      const { ranges, readColumn } = await orRefuse(damaged, () =>
        parquetScan({ file: bufferOf(source), metadata, columns, parsers, compressors: meteredCompressors(unpacked) }),
      );
      const lastRow = ranges.at(-1)?.rowEnd ?? 0;
      unpacked.reach(lastRow);
      const reader = new ColumnReader(strings, hints.used !== undefined);
      const ledger = new LineLedger();
      const cells: Cell[] = leaves.map(() => '');
      const step = Math.max(FEWEST_ROWS_AT_ONCE, Math.ceil(CELLS_AT_ONCE / used.length));
      for (const range of ranges) {
        for (let rowStart = range.rowStart; rowStart < range.rowEnd; rowStart += step) {
          const rowEnd = Math.min(rowStart + step, range.rowEnd);
          const values: Cell[][] = [];
          for (const leaf of used.map((position) => leaves[position])) {
            values.push(
              await reader.cellsOf(leaf, rowEnd - rowStart, () =>
                readColumn({ column: leaf.path[0], rowStart, rowEnd }),
              ),
            );
          }
          for (let row = 0; row < rowEnd - rowStart; row++) {
            for (let at = 0; at < used.length; at++) cells[used[at]] = values[at][row] ?? '';
            visit(cells, ++ledger.counted);
          }
          onProgress?.(rowEnd / lastRow);
        }
      }
      const decimals = used.some((position) => leaves[position].isDecimal) ? ['DECIMAL columns are read exactly'] : [];
      return {
        form: { format: 'PARQUET', gzip: false, header: true },
        lines: ledger.account(),
        warnings: reader.warnings(options.encoding),
        corrections: [...decimals, ...reader.corrections],
      };
    },
  };
}

export const openParquet: OpenTable = async (source, request) => {
  const files: ByteSource[] = [];
  for (let end = source.size; end > 0;) {
    const upToEnd = sliceOf(source, 0, end);
    const metadata = await metadataOf(upToEnd);
    const start = await startOfLastFile(upToEnd, metadata);
    if (start === 0 && files.length === 0) return openOne(source, metadata, request);
    checkFileCount(files.unshift(sliceOf(source, start, end - start)));
    end = start;
  }
  const table = await openShards(files, request, async (file, inner) => openOne(file, await metadataOf(file), inner));
  return amended(table, (scan) => ({
    ...scan,
    warnings: [`The file is ${files.length} Parquet files joined end to end. All were read.`, ...scan.warnings],
    corrections: ['every one of several joined Parquet files is read', ...(scan.corrections ?? [])],
  }));
};
