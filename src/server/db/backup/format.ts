import { z } from 'zod';

/*
 * A backup is the line `lacuna-backup 1`, then a gzip stream, then the SHA-256 of all that came before.
 * The gzip stream holds sections: the manifest as JSON, then each table's rows in Postgres's COPY text format.
 * A section is a series of chunks, each after its length as 4 big-endian bytes, and ends with a length of 0.
 */
export const MAGIC = 'lacuna-backup ';
export const FORMAT_VERSION = 1;
export const FIRST_LINE = Buffer.from(`${MAGIC}${FORMAT_VERSION}\n`);
export const LENGTH_BYTES = 4;
export const CHECKSUM_BYTES = 32;

export const manifestSchema = z.object({
  createdAt: z.string(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), lastValue: z.string(), isCalled: z.boolean() })),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type Table = Manifest['tables'][number];
export type Section = AsyncIterable<Buffer> | Iterable<Buffer>;
