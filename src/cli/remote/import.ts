import { open } from 'node:fs/promises';
import type {
  AttributeDefinition,
  CheckedOptions,
  DetectedForm,
  ImportOptions,
  LineAccount,
} from '../../ingest/types.js';
import { fileError } from '../../library/file-error.js';
import type { OnProgress } from '../../library/types.js';
import { checkName } from '../../server/runtime/names.js';
import { countOf } from '../../coverage/wording.js';
import { findNamed, type ImportFlags, importOptionsOf } from '../flags/import-options.js';
import { takeStdin } from '../flags/json-file.js';
import type { OutputFlags } from '../flags/table.js';
import { printResult } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { printWarnings, readingLines } from '../views/file.js';
import { type Client, connect } from './client.js';
import { type InDataset, readVersion } from './datasets.js';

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

type Inherited = Pick<CheckedOptions, 'attributes' | 'label'>;

/** The latest version's attributes and label, each by its name and cuts: the server supplies the rest. */
async function readInherited(client: Client, name: string): Promise<Inherited> {
  const { dataset } = await client.graphql<InDataset<{ version: Inherited }>>(
    `query ($name: String!) {
      dataset(name: $name) {
        version { attributes { name bins { cuts } } label { name bins { cuts } } }
      }
    }`,
    { name },
  );
  return dataset?.version ?? {};
}

/** Where no attributes are given, flags such as --values refine those of the latest version. */
async function optionsOf(flags: ImportFlags, inherit: () => Promise<Inherited>): Promise<ImportOptions> {
  const { bins = [], binLabels = [], group = [], values = [], ...plain } = flags;
  const given = await importOptionsOf(plain);
  const uses = [...bins, ...binLabels, ...group, ...values];
  if (uses.length === 0) return given;
  const isAmong = (among: readonly [string, unknown][], definition: AttributeDefinition): boolean =>
    among.some(([name]) => findNamed(name, [definition]));
  const inherited = given.attributes ? {} : await inherit();
  const attributes = given.attributes ?? inherited.attributes ?? [];
  const label = given.label ?? (inherited.label && isAmong(uses, inherited.label) ? inherited.label : undefined);
  const keptCuts = [...attributes, ...(label ? [label] : [])].flatMap((one): [string, number[]][] =>
    one.bins && isAmong(binLabels, one) && !isAmong(bins, one) ? [[one.name, [...one.bins.cuts]]] : [],
  );
  const changes = await importOptionsOf({
    attributes: attributes.map(({ name }) => name),
    label: label?.name,
    bins: [...bins, ...keptCuts],
    binLabels,
    group,
    values,
  });
  return {
    ...given,
    attributes: changes.attributes?.map((change, at) => ({ ...given.attributes?.[at], ...change })),
    label: changes.label && { ...given.label, ...changes.label },
  };
}

export async function importFile(dataset: string, file: string, flags: ImportFlags & OutputFlags): Promise<void> {
  checkName('A dataset', dataset);
  const options = await optionsOf(flags, () => readInherited(connect(), dataset));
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
