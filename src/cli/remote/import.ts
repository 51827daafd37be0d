import { open } from 'node:fs/promises';
import type { DetectedForm, LineAccount } from '../../ingest/types.js';
import { fileError } from '../../library/file-error.js';
import type { OnProgress } from '../../library/types.js';
import { checkName } from '../../runtime/names.js';
import { countOf } from '../../coverage/wording.js';
import { type ImportFlags, importOptionsOf } from '../flags/import-options.js';
import { takeStdin } from '../flags/json-file.js';
import type { OutputFlags } from '../flags/table.js';
import { printResult } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { printWarnings, readingLines } from '../views/file.js';
import { connect } from './client.js';
import { readVersion } from './datasets.js';

interface Imported {
  readonly number: number;
  readonly rowCount: number;
  readonly contentHash: string;
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
}

const CHUNK_BYTES = 2 ** 20;

async function* chunksOf(path: string, onProgress: OnProgress): AsyncGenerator<Uint8Array> {
  try {
    const file = await open(path);
    const { size } = await file.stat();
    let sent = 0;
    for await (const chunk of file.createReadStream({ highWaterMark: CHUNK_BYTES })) {
      yield chunk;
      sent += chunk.length;
      if (size > 0) onProgress(sent / size);
    }
  } catch (error) {
    throw fileError(path, error);
  }
}

export async function importFile(dataset: string, file: string, flags: ImportFlags & OutputFlags): Promise<void> {
  checkName('A dataset', dataset);
  const options = await importOptionsOf(flags);
  const client = connect();
  // A server that refuses the key may hang up in mid-upload, before its reason can be read.
  await client.graphql('{ viewer { name } }');
  const { number, rowCount, contentHash, form, lines, warnings } = await withProgress('Importing', (onProgress) =>
    client.upload<Imported>(
      `datasets/${encodeURIComponent(dataset)}/versions`,
      options,
      file === '-' ? takeStdin() : chunksOf(file, onProgress),
    ),
  );
  const version = await readVersion<{ attributes: { name: string }[] }>(client, dataset, number, 'attributes { name }');
  const attributes = version.attributes.map(({ name }) => name);
  printWarnings(warnings);
  await printResult(
    flags,
    { dataset, version: number, rowCount, contentHash, attributes, form, lines, warnings },
    () => [
      `Imported ${dataset}, version ${number}: ${countOf(rowCount, 'row')}`,
      `Attributes: ${attributes.join(', ')}`,
      ...readingLines({ form, lines }),
      `Hash:  ${contentHash}`,
    ],
  );
}
