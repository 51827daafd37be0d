// The engine counts. Its counts then go through the same import as a file's rows, here or on a server.
import { badInput } from '../../coverage/errors.js';
import type { Cell } from '../formats/table.js';
import { checkLimit } from '../limits.js';
import { OpenFile } from '../open-file.js';
import { parseImportOptions } from '../options.js';
import { wantedColumns } from '../plan-fields.js';
import { FilterTest } from '../row-filters.js';
import { rowSettingsOf } from '../select-rows.js';
import { sourceFromBytes, type ByteSource } from '../source.js';
import type { CheckedOptions, ImportLimits, ImportOptions, RowFilter, Inheritance } from '../types.js';
import { quote } from '../wording.js';
import { chooseAttributes, columnsToCount, textsOf, type Counting } from './columns-to-count.js';
import { countPeople, countRows, type AddLine } from './count-people.js';
import { withRemoteTable, type RemoteTable, type TableChoice } from './remote-table.js';

const FOR_FILES = ['columnNames', 'header', 'headerRows', 'delimiter', 'encoding', 'skipLines', 'sheet'] as const;
const LINES_PER_CHUNK = 4096;

/** A table of counts, and the options that import it as the version that the database's rows make. */
export interface RemoteCounts {
  readonly source: ByteSource;
  readonly options: CheckedOptions;
}

export interface RemoteContext {
  readonly previous?: Inheritance;
  readonly limits: ImportLimits;
}

/** Lines as one JSON array, which keeps each cell's text and type. */
class Lines {
  private readonly chunks: Buffer[] = [];
  private pending: string[];
  private count = 0;

  constructor(
    names: readonly string[],
    private readonly limits: ImportLimits,
  ) {
    this.pending = [`[${JSON.stringify(names)}`];
  }

  add(cells: readonly Cell[]): void {
    checkLimit(this.limits, 'maxCombinations', ++this.count, 'The table has');
    if (this.pending.push(`,\n${JSON.stringify(cells)}`) === LINES_PER_CHUNK)
      this.chunks.push(Buffer.from(this.pending.splice(0).join('')));
  }

  toSource(): ByteSource {
    return sourceFromBytes(Buffer.concat([...this.chunks, Buffer.from(`${this.pending.join('')}]`)]));
  }
}

/** Each filter is tried on its column's different texts here, so that it matches as it does in a file. */
export async function applyFilters(
  counting: Counting,
  where: readonly RowFilter[],
  append: boolean,
): Promise<{ conditions: string[]; read?: number }> {
  const { table, header, missingValues, warnings } = counting;
  const conditions: string[] = [];
  let read: number | undefined;
  for (const filter of where) {
    const test = new FilterTest(header, filter, missingValues);
    const text = table.textAt(test.position);
    const tally = await textsOf(counting, text, test.position);
    const matching = [...tally.keys()].filter((cell) => !test.memo.get(cell, 0) === !!filter.negate);
    conditions.push(`${filter.negate ? 'NOT ' : ''}${table.isAmong(text, matching)}`);
    warnings.push(...test.finish(append));
    read = [...tally.values()].reduce((total, rows) => total + rows, 0);
  }
  return { conditions, read };
}

/** A file that has the table's columns, and no rows. */
export function headerOf(table: RemoteTable, options: CheckedOptions, limits: ImportLimits): Promise<OpenFile> {
  const empty = new Lines(
    table.columns.map(({ name }) => name),
    limits,
  ).toSource();
  return OpenFile.open(empty, { options: { ...options, header: true }, limits, wanted: [] });
}

/** For a table that holds counts already. Its totals can be told only with every column in sight. */
export async function readWhole(table: RemoteTable, limits: ImportLimits): Promise<ByteSource> {
  const lines = new Lines(
    table.columns.map(({ name }) => name),
    limits,
  );
  await table.select({ keys: table.columns.map((_, at) => table.textAt(at)) }, (row) => lines.add(row));
  return lines.toSource();
}

async function countTable(
  table: RemoteTable,
  given: CheckedOptions,
  name: string | undefined,
  { previous, limits }: RemoteContext,
): Promise<RemoteCounts> {
  const header = await headerOf(table, given, limits);
  const { names } = header.columns;
  const origin = { engine: table.engine, table: name };
  const { entityColumn, countColumn, where, warnings } = rowSettingsOf(
    header,
    given,
    previous,
    wantedColumns(given, previous),
  );
  if (countColumn) return { source: await readWhole(table, limits), options: { ...given, database: origin } };

  const missingValues = given.missingValues ?? previous?.missingValues ?? [];
  const unfiltered = { table, header, missingValues, conditions: [], warnings };
  const { conditions, read } = await applyFilters(unfiltered, where, !!given.append);
  const counting = { ...unfiltered, conditions };
  const inherited = given.suggested
    ? undefined
    : previous?.definitions.map((definition) => ({ name: definition.name }));
  const attributes = given.attributes ?? inherited ?? (await chooseAttributes(counting, { ...given, entityColumn }));
  const label = given.label ?? (previous?.label && { name: previous.label.definition.name });
  const { columns, resolved } = await columnsToCount(
    counting,
    [
      ...attributes.map((one) => ({ given: one })),
      ...(label ? [{ given: label, mayBeAbsent: !given.label || given.append }] : []),
    ],
    [...(previous?.definitions ?? []), ...(previous?.label ? [previous.label.definition] : [])],
  );
  const entityPosition = entityColumn ? header.columns.require([entityColumn], ' Check "entityColumn".') : undefined;
  if (columns.some(({ position }) => position === entityPosition)) {
    throw badInput(`Column ${quote(entityColumn ?? '')} cannot be both "entityColumn" and an attribute or the label.`);
  }

  const sent = columns.map(({ position }) => names[position]);
  let column = 'lacuna count';
  while (header.columns.find(column) !== undefined) column += '_';
  const lines = new Lines([...sent, column], limits);
  let kept = 0;
  const add: AddLine = (cells, count, rows) => {
    kept += rows;
    lines.add([...cells, count]);
  };
  await (entityPosition === undefined
    ? countRows(counting, columns, add)
    : countPeople(counting, columns, entityPosition, add));
  const unusedColumns = names.filter((one, at) => !sent.includes(one) && at !== entityPosition);
  return {
    source: lines.toSource(),
    options: {
      ...given,
      suggested: undefined,
      attributes: attributes === inherited ? undefined : resolved.slice(0, attributes.length),
      label: given.label && resolved.at(-1),
      entityColumn: entityColumn ?? '',
      where,
      database: { ...origin, counted: { column, read: Math.max(read ?? 0, kept), kept, unusedColumns, warnings } },
    },
  };
}

export function parseDatabaseOptions(given: ImportOptions): CheckedOptions {
  const options = parseImportOptions(given);
  const misplaced = FOR_FILES.find((name) => options[name] !== undefined);
  if (misplaced) throw badInput(`A database names its own columns and reads its own text. Leave "${misplaced}" out.`);
  return options;
}

/** Has a database count a table or a query, in a session that only reads. The URL is in nothing that it gives or throws. */
export async function countRemotely(
  url: string,
  { table, query, ...given }: ImportOptions & TableChoice,
  context: RemoteContext,
): Promise<RemoteCounts> {
  const options = parseDatabaseOptions(given);
  return withRemoteTable(url, { table, query }, (remote) => countTable(remote, options, table, context));
}
