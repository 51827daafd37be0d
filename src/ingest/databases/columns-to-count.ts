// What an import asks of each column of a database, as far as the engine must know it.
import { surveyWidth } from '../bin-widths.js';
import { checkboxesOf } from '../checkboxes.js';
import { categoriesOf, explainChoice } from '../choose-attributes.js';
import { checkLimit } from '../limits.js';
import type { OpenFile } from '../open-file.js';
import { optionsOfQuestion } from '../questions.js';
import { suggestAttributes } from '../suggest/suggest-attributes.js';
import { entityAdvice, suggestEntityColumn } from '../suggest/suggest-columns.js';
import { Survey, type SurveyedColumn } from '../survey.js';
import type { AttributeDefinition, CheckedOptions } from '../types.js';
import { binLabelsOf, isYear } from '../values/bins.js';
import { COMMON_CODES, MissingCodes } from '../values/missing-codes.js';
import { fold } from '../values/spelling.js';
import { quote } from '../wording.js';
import { binnedDates, binnedNumbers, isFinite, isNear, type CellReader } from './binned-cells.js';
import type { RemoteTable } from './remote-table.js';

/** More than enough to tell what kind a column is. */
const VALUES_SURVEYED = 20_000;

/** One import from a database. */
export interface Counting {
  readonly table: RemoteTable;
  /** Has the table's columns, and no rows. */
  readonly header: OpenFile;
  readonly missingValues: readonly string[];
  /** What a row must meet to count. */
  readonly conditions: readonly string[];
  readonly warnings: string[];
}

export interface CountedColumn extends CellReader {
  readonly position: number;
  /** The first attribute that is read from it, with all that it inherits. */
  readonly definition: AttributeDefinition;
  readonly isCheckbox: boolean;
}

/** Every different text of an expression. */
export async function textsOf(
  { table, header, conditions }: Counting,
  sql: string,
  position: number,
): Promise<Map<string, number>> {
  const { limits } = header.request;
  const texts = await table.tally(sql, conditions, limits.maxValuesPerAttribute + 1);
  checkLimit(limits, 'maxValuesPerAttribute', texts.size, `Column ${quote(header.columns.names[position])} has`);
  return texts;
}

/** Learns what some columns hold from the commonest values of each. */
export async function surveyColumns(
  { table, header, conditions }: Counting,
  positions: readonly number[],
): Promise<SurveyedColumn[]> {
  const survey = new Survey(header);
  const capped = new Set<number>();
  for (const position of positions) {
    const texts = await table.tally(table.textAt(position), conditions, VALUES_SURVEYED);
    if (texts.size === VALUES_SURVEYED) capped.add(position);
    for (const [text, rows] of texts) survey.watch(position, text, rows);
  }
  return survey
    .columns()
    .filter(({ position }) => positions.includes(position))
    .map((column) =>
      capped.has(column.position) ? { ...column, preview: { ...column.preview, distinctValuesCapped: true } } : column,
    );
}

/** The attributes that a file with the same rows would get, where none are named. */
export async function chooseAttributes(counting: Counting, options: CheckedOptions): Promise<AttributeDefinition[]> {
  const { table, header, warnings } = counting;
  const reserved = [options.entityColumn, options.label && (options.label.column ?? options.label.name)].map((name) =>
    name ? header.columns.find(name) : undefined,
  );
  const columns = await surveyColumns(
    counting,
    [...table.columns.keys()].filter((position) => !reserved.includes(position)),
  );
  const entity = options.entityColumn === undefined ? suggestEntityColumn(columns) : undefined;
  if (entity) warnings.push(entityAdvice(entity.preview.name));
  const suggested = options.suggested ? suggestAttributes(header, columns).attributes : [];
  if (suggested.length > 0) return suggested.map(({ attribute }) => attribute);
  warnings.push(...explainChoice(header, columns, []));
  return categoriesOf(columns, []).map(({ definition }) => definition);
}

const namedIn = (
  { values = [], missingValues = [], bins }: AttributeDefinition,
  importMissing: readonly string[],
): string[] => [...importMissing, ...missingValues, ...values, ...(bins?.cuts.length ? binLabelsOf(bins) : [])];

/** The least and the greatest number of a column, and any between or beyond them that may be a code for missing. */
async function extremesOf(
  { table, conditions, missingValues }: Counting,
  position: number,
  definition: AttributeDefinition,
): Promise<string[]> {
  const value = table.valueAt(position);
  const number = table.dialect.number(value);
  const named = namedIn(definition, missingValues).filter(Boolean).map(Number).filter(Number.isFinite);
  const found: string[] = [];
  await table.select(
    {
      keys: [`(CASE WHEN ${number} IN (${COMMON_CODES.join(', ')}) THEN ${number} ELSE 0 END)`],
      aggregates: ['min', 'max'].map((which) => table.dialect.text(`${which}(${value})`, 'other')),
      conditions: [...conditions, `${value} IS NOT NULL`, isFinite(number), `NOT ${isNear(number, named)}`],
    },
    ([, ...ends]) => found.push(...ends),
  );
  return found;
}

/** The definition with the cuts that its width gives. It also warns of codes for missing, which the bins will hide. */
async function withCuts(
  counting: Counting,
  position: number,
  definition: AttributeDefinition,
): Promise<AttributeDefinition> {
  const { table, header, missingValues, warnings } = counting;
  const { type } = table.columns[position];
  const isNumeric = type === 'integer' || type === 'decimal';
  const extremes = definition.bins && isNumeric ? await extremesOf(counting, position, definition) : undefined;
  const codes = new MissingCodes();
  for (const text of extremes ?? []) codes.add(Number(text));
  warnings.push(...codes.warnings(`Attribute ${quote(definition.name)}`));
  if (definition.bins?.cuts.length !== 0) return definition;
  const text = type === 'date' ? `substring(${table.textAt(position)}, 1, 10)` : table.textAt(position);
  const survey = surveyWidth(header, definition, position, [...missingValues, ...(definition.missingValues ?? [])]);
  for (const cell of extremes ?? (await textsOf(counting, text, position)).keys())
    survey.visit(Object.assign([], { [position]: cell }), 0);
  return { ...definition, bins: survey.bins() };
}

function readerFor(
  { table, missingValues }: Counting,
  position: number,
  uses: readonly AttributeDefinition[],
): CellReader {
  const { type } = table.columns[position];
  const cuts = [...new Set(uses.flatMap(({ bins }) => bins?.cuts ?? []))].sort((a, b) => a - b);
  const named = uses.flatMap((definition) => namedIn(definition, missingValues));
  const isBinned = uses.every(({ bins }) => bins);
  if (isBinned && type === 'date' && cuts.every(isYear)) return binnedDates(table, position, cuts, named);
  if (isBinned && (type === 'integer' || type === 'decimal') && uses.every(({ bins }) => !bins?.dates))
    return binnedNumbers(table, position, cuts, named);
  return { sql: table.textAt(position), cellOf: (text) => text };
}

export interface Request {
  readonly given: AttributeDefinition;
  /** As an inherited label may be. */
  readonly mayBeAbsent?: boolean;
}

/** `resolved` is each request as the import should be given it, with the cuts of any width. */
export async function columnsToCount(
  counting: Counting,
  requests: readonly Request[],
  earlier: readonly AttributeDefinition[],
): Promise<{ columns: CountedColumn[]; resolved: AttributeDefinition[] }> {
  const { columns } = counting.header;
  const uses = new Map<number, (AttributeDefinition & { isCheckbox?: boolean })[]>();
  const use = (position: number, definition: AttributeDefinition & { isCheckbox?: boolean }): void =>
    void uses.set(position, [...(uses.get(position) ?? []), definition]);
  const resolved: AttributeDefinition[] = [];
  for (const { given, mayBeAbsent } of requests) {
    const before =
      earlier.find(({ name }) => fold(name) === fold(given.name)) ??
      optionsOfQuestion(given.name, earlier).find(({ separator }) => separator);
    const keepsCuts = given.bins?.cuts.length === 0 && given.bins.width === before?.bins?.width;
    const recoding = (given.bins ?? given.groups) && !keepsCuts ? given : before;
    const definition = { ...before, ...given, bins: recoding?.bins, groups: recoding?.groups };
    const names = given.column ? [given.column] : [before?.column ?? given.name, given.name];
    const position = columns.findAny(names);
    const question = before?.option && !before.separator ? before.name.slice(0, -before.option.length - 2) : undefined;
    const boxes = position === undefined || question ? checkboxesOf(question ?? names[0], columns.names) : [];
    for (const box of boxes) use(box.position, { ...definition, isCheckbox: true });
    if (boxes.length === 0 && !(position === undefined && mayBeAbsent)) {
      const at = position ?? columns.requireForAttribute(names);
      const cut = await withCuts(counting, at, definition);
      use(at, { ...cut, isCheckbox: !!question });
      resolved.push(given.bins?.cuts.length === 0 ? { ...given, bins: cut.bins } : given);
    } else resolved.push(given);
  }
  return {
    resolved,
    columns: [...uses].map(([position, definitions]) => ({
      ...readerFor(counting, position, definitions),
      position,
      definition: definitions[0],
      isCheckbox: !!definitions[0].isCheckbox,
    })),
  };
}
