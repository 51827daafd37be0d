import type { Attribute } from '../../coverage/pattern.js';
import type { ValueMapping } from '../../coverage/representation/types.js';
import type { AttributeColumn } from '../../ingest/population.js';
import type { ImportOptions } from '../../ingest/types.js';
import { digestOf } from '../../report/signing/digest.js';
import { type Block, openBlock, sealBlock } from '../db/block-format.js';

/** How a table's columns and values are paired with the dataset's. */
export interface Pairing {
  readonly columns: readonly AttributeColumn[];
  readonly mappings: readonly ValueMapping[];
}

interface TableInBlocks {
  readonly sampleSize?: number;
  readonly blockDigests: readonly string[];
}

/** The file's own texts and weights, before any bins, so that each version can apply its own. */
export interface StoredFile extends Pairing, TableInBlocks {
  readonly origin: 'TEXT' | 'FILE';
  readonly fileName?: string;
  readonly options?: ImportOptions;
  readonly weightColumn?: string;
  readonly ignoredColumns: readonly string[];
  /** Of reading the file. */
  readonly warnings: readonly string[];
  /** The domains of its blocks, which are blocks of counts. */
  readonly attributes: readonly Attribute[];
}

/**
 * Only a reference, so that erasing the other dataset, or hiding it from a key, leaves none of its counts here. The
 * pairing quotes that dataset, so it is the table's one block, which an erasure can remove.
 */
export interface StoredReference extends TableInBlocks {
  readonly origin: 'DATASET';
  readonly versionId: string;
}

export type StoredTable = StoredFile | StoredReference;

export const digestOfBlock = (data: Uint8Array): string => digestOf('population-block/1', data);

export const filesAmong = (tables: readonly StoredTable[]): StoredFile[] =>
  tables.filter((table) => table.origin !== 'DATASET');

export const versionIdsIn = (tables: readonly StoredTable[]): string[] =>
  tables.flatMap((table) => (table.origin === 'DATASET' ? table.versionId : []));

/** The body is JSON. */
export const encodePairing = ({ columns, mappings }: Pairing): Block =>
  sealBlock('pairing', columns.length, Buffer.from(JSON.stringify({ columns, mappings })));

export const decodePairing = (block: Uint8Array): Pairing => JSON.parse(openBlock('pairing', block).body.toString());
