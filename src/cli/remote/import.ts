import { createInterface } from 'node:readline/promises';
import { farSmallerThan } from '../../ingest/far-smaller.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import type { ByteSource } from '../../ingest/source.js';
import type {
  AttributeDefinition,
  CountUnit,
  DetectedForm,
  ImportOptions,
  Inheritance,
  LineAccount,
} from '../../ingest/types.js';
import { questionOf } from '../../ingest/values/option-cells.js';
import { sizeOf } from '../../ingest/wording.js';
import type { OnProgress } from '../../library/types.js';
import { checkName } from '../../server/runtime/names.js';
import { CommandFailure } from '../failure.js';
import { findNamed, type ImportFlags, importOptionsOf } from '../flags/import-options.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { ImportTargetQuery, InheritedFragment } from '../generated/graphql.js';
import { databaseAmong, withTable } from '../local/table-source.js';
import { printResult } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { printWarnings, readingLines } from '../views/file.js';
import { connect, type UploadedFile } from './client.js';
import { requireVersion } from './datasets.js';

interface Imported {
  readonly number: number;
  readonly rowCount: number;
  readonly unit: CountUnit;
  readonly contentHash: string;
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
}

const TARGET = graphql(`
  query ImportTarget($name: String!, $number: Int) {
    dataset(name: $name) {
      version(number: $number) {
        rowCount
        missingValues
        countColumn
        entityColumn
        where {
          column
          values
          negate
        }
        attributes {
          ...Inherited
        }
        label {
          ...Inherited
        }
      }
    }
  }
  fragment Inherited on Attribute {
    name
    column
    option
    separator
    declaredValues
    missingValues
    bins {
      cuts
      dates
      width
      labels
    }
    groups {
      label
      values
    }
  }
`);

type Latest = NonNullable<ImportTargetQuery['dataset']>['version'] | undefined;

const CHUNK_BYTES = 2 ** 20;

/** `onProgress` is given the share of all their bytes that has been read. */
function filesToSend(source: ByteSource, onProgress: OnProgress): UploadedFile[] {
  let end = 0;
  return (source.parts ?? [source]).map((part) => {
    const start = (end += part.size) - part.size;
    async function* read(): AsyncGenerator<Uint8Array> {
      for (let offset = 0; offset < part.size; offset += CHUNK_BYTES) {
        yield await part.read(offset, CHUNK_BYTES);
        onProgress((start + Math.min(part.size, offset + CHUNK_BYTES)) / source.size);
      }
    }
    return { name: part.name ?? 'standard input', read };
  });
}

function splitFlags(flags: ImportFlags): [refining: ImportFlags, plain: ImportFlags] {
  const { column, bins, binWidth, binLabels, group, values, missing, separator, ...plain } = flags;
  return [{ column, bins, binWidth, binLabels, group, values, missing, separator }, plain];
}

/** Where no attributes are given, flags such as --values refine those of the latest version. */
async function withRefinements(given: ImportOptions, refining: ImportFlags, latest: Latest): Promise<ImportOptions> {
  const { bins = [], binLabels = [] } = refining;
  const uses = Object.values(refining).flatMap((list: [string, unknown][] = []) => list);
  if (uses.length === 0) return given;
  const isAmong = (among: readonly [string, unknown][], one: { name: string }): boolean =>
    among.some(([name]) => findNamed(name, [one]));
  const inherited = given.attributes ? undefined : latest;
  // A flag speaks of a question with several options by the question's own name.
  const attributes =
    given.attributes ??
    (inherited?.attributes ?? []).map((one) => {
      const question = { name: questionOf({ name: one.name, option: one.option ?? undefined }), bins: null };
      return one.option && isAmong(uses, question) ? question : one;
    });
  const label = given.label ?? (inherited?.label && isAmong(uses, inherited.label) ? inherited.label : undefined);
  const keptCuts = [...attributes, ...(label ? [label] : [])].flatMap((one): [string, (number | string)[]][] =>
    one.bins && isAmong(binLabels, one) && !isAmong(bins, one)
      ? [[one.name, [...(one.bins.dates ?? one.bins.cuts ?? [])]]]
      : [],
  );
  const changes = await importOptionsOf({
    ...refining,
    attributes: [...new Set(attributes.map(({ name }) => name))],
    label: label?.name,
    bins: [...bins, ...keptCuts],
  });
  return {
    ...given,
    attributes: changes.attributes?.map((change, at) => ({ ...given.attributes?.[at], ...change })),
    label: changes.label && { ...given.label, ...changes.label },
  };
}

/** What the database must know of the latest version, to count as an import would. */
function inheritanceOf(latest: NonNullable<Latest>): Inheritance {
  const definitionOf = ({ declaredValues: values, ...rest }: InheritedFragment): AttributeDefinition =>
    JSON.parse(JSON.stringify({ ...rest, values }, (_, value) => value ?? undefined));
  return {
    definitions: latest.attributes.map(definitionOf),
    label: latest.label ? { definition: definitionOf(latest.label) } : undefined,
    missingValues: latest.missingValues,
    countColumns: latest.countColumn ? [latest.countColumn] : [],
    entityColumn: latest.entityColumn ?? undefined,
    where: latest.where,
  };
}

async function confirm(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const ended = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  try {
    return /^y(es)?$/i.test(
      (await Promise.race([terminal.question(`${question} [y/N] `).catch(() => ''), ended])).trim(),
    );
  } finally {
    terminal.close();
  }
}

/** Only a person at a terminal is asked before an import far smaller than the last. A script gets a warning. */
async function send(
  upload: (options: ImportOptions) => Promise<Imported>,
  options: ImportOptions,
  latest: Latest,
): Promise<Imported> {
  const isWatched = process.stdin.isTTY && process.stderr.isTTY && !process.env.CI;
  if (!latest || !isWatched || options.append || options.minRowCount !== undefined) return upload(options);
  try {
    return await upload({ ...options, minRowCount: farSmallerThan(latest.rowCount) });
  } catch (error) {
    if (!(error instanceof CommandFailure && error.message.includes('--min-row-count'))) throw error;
    const [change] = error.message.split(', fewer than');
    if (await confirm(`${change}. Keep only these?`)) return upload(options);
    throw new CommandFailure(
      'CONFLICT',
      'Nothing was imported. To add these rows to the latest version, give --append.',
    );
  }
}

export async function importFiles(
  dataset: string,
  paths: readonly string[],
  flags: ImportFlags & OutputFlags & { readonly yes?: boolean },
): Promise<void> {
  checkName('A dataset', dataset);
  const [refining, plain] = splitFlags(flags);
  const given = await importOptionsOf(plain);
  const url = databaseAmong(paths, flags);
  const client = connect();
  // This also tries the key. A server that refuses it may hang up in mid-upload, before its reason can be read.
  const latest = (await client.graphql(TARGET, { name: dataset })).dataset?.version;
  const options = await withRefinements(given, refining, latest);
  const use = (source: ByteSource, read: ImportOptions): Promise<Imported> => {
    const path = `datasets/${encodeURIComponent(dataset)}/versions`;
    const upload = (sent: ImportOptions): Promise<Imported> =>
      withProgress('Importing', (onProgress) => client.upload<Imported>(path, sent, filesToSend(source, onProgress)));
    return send(upload, read, flags.yes ? undefined : latest);
  };
  async function importCounted(address: string): Promise<Imported> {
    const { countRemotely } = await import('../../ingest/databases/count-remotely.js');
    const context = { previous: latest ? inheritanceOf(latest) : undefined, limits: importLimitsFrom(process.env) };
    const counted = await countRemotely(address, options, context);
    return use(counted.source, counted.options);
  }
  const imported = await (url ? importCounted(url) : withTable(paths, (source) => use(source, options)));
  const { number, rowCount, unit, contentHash, form, lines, warnings } = imported;
  const version = requireVersion(dataset, number, await client.graphql(TARGET, { name: dataset, number }));
  const attributes = version.attributes.map(({ name }) => name);
  printWarnings(warnings);
  await printResult(
    flags,
    { dataset, version: number, rowCount, contentHash, attributes, form, lines, warnings, unit },
    () => [
      `Imported ${dataset}, version ${number}: ${sizeOf(rowCount, unit)}`,
      `Attributes: ${attributes.join(', ')}`,
      ...readingLines({ form, lines }),
      `Hash:  ${contentHash}`,
    ],
  );
}
