import { type CountTable, rowCountOf, valueRowCounts } from '../../coverage/count-table.js';
import type { Block } from '../db/block-format.js';
import { contentHashOf } from '../../ingest/content-hash.js';
import { describeOrigin } from '../../ingest/databases/address.js';
import { isCompanion } from '../../ingest/formats/companions.js';
import { importTable } from '../../ingest/import-table.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { previewFile } from '../../ingest/preview.js';
import { type ByteSource, sourceFromBytes, sourceFromDescriptor, sourceFromParts } from '../../ingest/source.js';
import type { AttributeDefinition, ImportOptions, Preview, VersionData } from '../../ingest/types.js';
import { nameOfFiles } from '../../ingest/wording.js';
import { encodeTable } from './count-blocks.js';
import type { StoredLabel, VersionSource } from './version.js';
import type { AttributeSummary } from '../../coverage/count-table.js';

/** Inline text, or an open file. Threads share descriptors. */
export type Upload =
  | { readonly text: string }
  | {
      readonly fd: number;
      readonly size: number;
      readonly name?: string;
      /** Given where the bytes are those of several files, one after another. */
      readonly parts?: readonly { readonly name: string; readonly size: number }[];
    };

/** A version that is ready to be saved. */
export interface VersionDraft {
  readonly rowCount: number;
  readonly contentHash: string;
  readonly attributes: readonly AttributeSummary[];
  readonly definitions: readonly AttributeDefinition[];
  readonly missingValues: readonly string[];
  readonly label?: StoredLabel;
  readonly source: VersionSource;
  readonly warnings: readonly string[];
  readonly blocks: readonly { labelled: boolean; position: number; data: Block }[];
}

/** A browser sends all that a folder holds, such as Spark's _SUCCESS beside the shards. */
const isData = ({ name = '' }: { name?: string }): boolean => !name.split('/').slice(1).some(isCompanion);

function sourceOf(upload: Upload): ByteSource {
  if ('text' in upload) return sourceFromBytes(Buffer.from(upload.text));
  const source = sourceFromDescriptor(upload.fd, upload.size, upload.parts);
  const shards = source.parts?.filter(isData);
  return shards?.length ? sourceFromParts(shards) : source;
}

/** Inline text is decoded already, so `encoding` does not apply to it. */
function optionsFor(upload: Upload, options: ImportOptions): ImportOptions {
  return 'text' in upload ? { ...options, encoding: undefined } : options;
}

function fileNameOf(upload: Upload): string | undefined {
  return 'text' in upload
    ? undefined
    : nameOfFiles(upload.parts?.filter(isData).map(({ name }) => name) ?? [upload.name]);
}

function summarise(table: CountTable, position: number): AttributeSummary {
  const { name, values } = table.attributes[position];
  return { name, values, rowCounts: valueRowCounts(table, position) };
}

export async function draftVersion(
  upload: Upload,
  givenOptions: ImportOptions,
  previous?: VersionData,
): Promise<VersionDraft> {
  const limits = importLimitsFrom(process.env);
  const options = optionsFor(upload, givenOptions);
  const result = await importTable(sourceOf(upload), options, { previous, limits });
  const { data, contentHash, columns, unusedColumns, form, lines, warnings } = result;
  const { table, label, definitions, missingValues, unit, entityColumn, where } = data;
  const blocksOf = (counts: CountTable, labelled: boolean): VersionDraft['blocks'] =>
    encodeTable(counts).map((block, position) => ({ labelled, position, data: block }));
  return {
    rowCount: rowCountOf(table),
    contentHash,
    attributes: table.attributes.map((_, position) => summarise(table, position)),
    definitions,
    missingValues,
    label: label && {
      definition: label.definition,
      attribute: summarise(label.table, table.attributes.length),
      contentHash: contentHashOf(label.table),
    },
    source: {
      options: result.options,
      columns,
      appended: options.append ?? false,
      form,
      lines,
      unit,
      entityColumn,
      where,
      fileName: form.engine ? describeOrigin(form) : fileNameOf(upload),
      unusedColumns,
    },
    warnings,
    blocks: [...blocksOf(table, false), ...(label ? blocksOf(label.table, true) : [])],
  };
}

export function preview(upload: Upload, options: ImportOptions): Promise<Preview> {
  return previewFile(sourceOf(upload), optionsFor(upload, options), { limits: importLimitsFrom(process.env) });
}
