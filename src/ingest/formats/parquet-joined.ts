import type { FileMetaData } from 'hyparquet';
import type { ByteSource } from '../source.js';
import { asBuffer } from '../text/chunks.js';

const MAGIC = 'PAR1';
const WINDOW_BYTES = 2 ** 20;

/** The last byte that a footer accounts for, counted from the start of the file that it was written with. */
function statedEnd({ row_groups: groups }: FileMetaData): number {
  const end = (offset?: bigint, length?: bigint | number): number => Number(offset ?? 0) + Number(length ?? 0);
  return groups
    .flatMap(({ columns }) => columns)
    .flatMap(({ meta_data: pages, ...chunk }) => [
      end(pages?.dictionary_page_offset || pages?.data_page_offset, pages?.total_compressed_size),
      end(pages?.bloom_filter_offset, pages?.bloom_filter_length),
      end(chunk.offset_index_offset, chunk.offset_index_length),
      end(chunk.column_index_offset, chunk.column_index_length),
    ])
    .reduce((last, one) => Math.max(last, one), MAGIC.length);
}

/**
 * Where files were joined by cat, a parser sees the last footer alone and applies it to the first file's pages. The
 * footer then lies later than it says, by the size of the files before. This gives that size, or else 0.
 */
export async function startOfLastFile(source: ByteSource, metadata: FileMetaData): Promise<number> {
  const slack = source.size - 8 - metadata.metadata_length - statedEnd(metadata);
  for (let end = slack + MAGIC.length; end > 12; end -= WINDOW_BYTES) {
    const start = Math.max(0, end - WINDOW_BYTES - 12);
    const bytes = asBuffer(await source.read(start, end - start));
    const seam = bytes.lastIndexOf(MAGIC + MAGIC);
    // The length of the footer before it comes first.
    if (seam >= 4 && bytes.readUInt32LE(seam - 4) < start + seam) return start + seam + MAGIC.length;
  }
  return 0;
}
