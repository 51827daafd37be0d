import { type CountTable, rowCountOf } from '../../coverage/count-table.js';
import { badInput } from '../../coverage/errors.js';
import { conditionsOf, patternKey } from '../../coverage/pattern.js';
import type { Population, PopulationTable } from '../../coverage/representation/types.js';
import { countOf } from '../../coverage/wording.js';
import { fitPopulation } from '../../ingest/fit-population.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { codePopulation, readRawPopulation } from '../../ingest/population.js';
import type { ByteSource } from '../../ingest/source.js';
import { valueKey } from '../../ingest/values/spelling.js';
import type { ReportContent } from '../content.js';
import { type ReportedPopulation, type ReportedTable, thawTable } from '../population.js';
import { VerificationFailure } from '../signing/envelope.js';
import { agree } from './agreement.js';

/** Each combination's weight, whatever the order of the attributes and values. */
function weightsOf({ attributes, columns, counts }: CountTable): Record<string, number> {
  const keyAt = (row: number): string =>
    patternKey(
      conditionsOf(
        columns.map((codes) => codes[row]),
        attributes,
      ),
    );
  return Object.fromEntries(Array.from(counts, (weight, row) => [keyAt(row), weight]));
}

async function readAgain(
  { version }: ReportContent,
  stated: ReportedTable,
  source: ByteSource,
): Promise<PopulationTable> {
  const { options, columns, sampleSize, weightColumn = '' } = stated;
  const { definitions, attributes, files } = version;
  const terms = { definitions, attributes, missingValues: files.at(-1)?.options.missingValues ?? [] };
  const isUsed = ({ attribute }: { attribute: string }): boolean =>
    stated.attributes.some(({ name }) => name === attribute);
  const { table } = await readRawPopulation(
    source,
    { options, weightColumn, columns: columns?.filter(isUsed) },
    {
      ...terms,
      definitions: definitions.filter(({ name }) => isUsed({ attribute: name })),
      limits: importLimitsFrom(process.env),
    },
  );
  // One list of mappings may have served several tables.
  const domains = [...table.attributes, ...codePopulation(table, terms).table.attributes];
  const mappings = stated.mappings.filter(({ attribute, from }) =>
    domains.some(
      ({ name, values }) => name === attribute && values.some((value) => valueKey(value) === valueKey(from)),
    ),
  );
  return fitPopulation({ tables: [{ table, mappings, sampleSize: sampleSize ?? undefined }] }, terms).population
    .tables[0];
}

/** Typed figures have no file, so files can be given for just the other tables. */
function sourcesByTable({ tables }: ReportedPopulation, sources: readonly ByteSource[]): (ByteSource | undefined)[] {
  if (sources.length === 0 || sources.length === tables.length) return [...sources];
  const filed = tables.filter(({ origin }) => origin !== 'TEXT');
  if (sources.length === filed.length) return tables.map((table) => sources[filed.indexOf(table)]);
  throw badInput(
    `The report's population has ${countOf(filed.length || tables.length, 'table')} to check. Give a file for each, in order.`,
  );
}

/**
 * The report's population, checked against any files that are given. Undefined where it has none, or where a table that
 * the report does not hold was not given.
 */
export async function populationAgain(
  content: ReportContent,
  sources: readonly ByteSource[],
): Promise<Population | undefined> {
  const { population } = content;
  if (!population && sources.length > 0) throw badInput('The report has no population to check a file against.');
  if (!population) return undefined;
  const given = sourcesByTable(population, sources);
  const tables: (PopulationTable | undefined)[] = [];
  for (const [at, stated] of population.tables.entries()) {
    const [frozen, source] = [thawTable(stated), given[at]];
    const read = source && stated.attributes.length > 0 && (await readAgain(content, stated, source));
    if (
      read &&
      !(agree(rowCountOf(read), stated.totalWeight) && (!frozen || agree(weightsOf(read), weightsOf(frozen))))
    ) {
      throw new VerificationFailure(
        `The file for table ${at + 1} of the population has other weights than the report.`,
      );
    }
    tables.push(frozen ?? (read || undefined));
  }
  return tables.every((table) => table !== undefined) ? { floor: population.floor, tables } : undefined;
}
