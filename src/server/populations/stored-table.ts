import type { Attribute } from '../../coverage/pattern.js';
import type { ValueMapping } from '../../coverage/representation/types.js';
import type { AttributeColumn } from '../../ingest/population.js';
import type { ImportOptions } from '../../ingest/types.js';
import { digestOf } from '../../report/signing/digest.js';

interface TableTerms {
  readonly columns: readonly AttributeColumn[];
  readonly mappings: readonly ValueMapping[];
  readonly sampleSize?: number;
}

/** The file's own texts and weights, before any bins, so that each version can apply its own. */
export interface StoredFile extends TableTerms {
  readonly origin: 'TEXT' | 'FILE';
  readonly fileName?: string;
  readonly options?: ImportOptions;
  readonly weightColumn?: string;
  readonly ignoredColumns: readonly string[];
  /** Of reading the file. */
  readonly warnings: readonly string[];
  /** The domains of its blocks, which are blocks of counts. */
  readonly attributes: readonly Attribute[];
  readonly blockDigests: readonly string[];
}

/** Only a reference, so that erasing the other dataset, or hiding it from a key, leaves none of its counts here. */
export interface StoredReference extends TableTerms {
  readonly origin: 'DATASET';
  readonly versionId: string;
}

export type StoredTable = StoredFile | StoredReference;

export const digestOfBlock = (data: Uint8Array): string => digestOf('population-block/1', data);

export const filesAmong = (tables: readonly StoredTable[]): StoredFile[] =>
  tables.filter((table) => table.origin !== 'DATASET');
