import { projectTable, rowCountOf } from '../coverage/count-table.js';
import { badInput, conflict } from '../coverage/errors.js';
import { categoriesOf, explainChoice } from './choose-attributes.js';
import { contentHashOf } from './content-hash.js';
import { checkCountColumn } from './count-column.js';
import { countRows, type Counted, type Field } from './count-rows.js';
import { farSmallerThan } from './far-smaller.js';
import { NAMED_BY_NUMBER } from './formats/layout.js';
import { changesSince, type AttributePlan } from './inherit.js';
import { checkLimit, DEFAULT_IMPORT_LIMITS, PastLimitError } from './limits.js';
import { OpenFile } from './open-file.js';
import { parseImportOptions } from './options.js';
import { planFields, wantedColumns, withFileValues } from './plan-fields.js';
import { refuseOpenPlan } from './plan-file.js';
import { studyFile } from './preview.js';
import { findRepeatedIdentifier } from './repeated-people.js';
import { selectRows, type Selection } from './select-rows.js';
import type { ByteSource } from './source.js';
import { entityAdvice, suggestEntityColumn } from './suggest/suggest-columns.js';
import { Survey, surveyFile, surveyStart, type SurveyedColumn } from './survey.js';
import type { OnProgress } from './text/chunks.js';
import type { CheckedOptions, ImportLimits, ImportOptions, ImportResult, VersionData } from './types.js';
import { listOf, quote, sizeOf } from './wording.js';

export interface ImportContext {
  /** The version to inherit from, or to append to. */
  readonly previous?: VersionData;
  readonly limits?: ImportLimits;
  /** Called with shares that rise to 1. What it throws ends the import. */
  readonly onProgress?: (share: number) => void;
}

/** One import, once its file is open. */
interface Reading extends Selection {
  readonly options: CheckedOptions;
  readonly labelPlan?: AttributePlan;
  readonly previous?: VersionData;
  readonly onProgress: OnProgress;
}

export interface Import extends Pick<Counted, 'revisit'> {
  readonly result: ImportResult;
  readonly file: OpenFile;
}

/** An inherited label gives way to a file that lacks it, or to an attribute of its name. */
function labelField(
  { file, options }: Reading,
  plan: AttributePlan,
  attributes: readonly Field[],
  warnings: string[],
): Field | undefined {
  const { name } = plan.definition;
  if (attributes.some((field) => field.plan.definition.name === name)) {
    if (options.label)
      throw badInput(`${quote(name)} cannot be both the label and an attribute. Leave it out of "attributes".`);
    warnings.push(`${quote(name)} is now an attribute, so this version has no label.`);
    return undefined;
  }
  const position =
    options.label && !options.append
      ? file.columns.requireForAttribute(plan.columnNames)
      : file.columns.findAny(plan.columnNames);
  if (position !== undefined) return { plan, position };
  const outcome = options.append ? 'its rows have the label (missing)' : 'this version has no label';
  warnings.push(`The file has no column for the label ${quote(name)}, so ${outcome}.`);
  return options.append ? { plan } : undefined;
}

async function readAttributes(reading: Reading, attributes: readonly Field[], survey?: Survey): Promise<Import> {
  const { file, options, labelPlan, previous, entityPosition, used, kept, onProgress } = reading;
  const { names } = file.columns;
  const plans = attributes.map(({ plan }) => plan);
  checkLimit(file.request.limits, 'maxAttributes', plans.length, 'The import has');
  const warnings = [...file.columns.warnings, ...(previous ? changesSince(previous, plans) : []), ...reading.warnings];
  const label = labelPlan && labelField(reading, labelPlan, attributes, warnings);
  const fields = label ? [...attributes, label] : attributes;
  if (entityPosition === undefined) checkCountColumn(file, fields, warnings);
  else if (fields.some(({ position }) => position === entityPosition)) {
    throw badInput(
      `Column ${quote(names[entityPosition])} cannot be both "entityColumn" and an attribute or the label, since identifiers are never stored.`,
    );
  }

  const missingValues = options.missingValues ?? previous?.missingValues ?? [];
  const base = options.append ? (previous?.label ?? previous)?.table : undefined;
  const counted = await countRows(file, fields, { missingValues, base, survey, onProgress, entityPosition });
  if (counted.lines.counted === 0) warnings.push('The file has no rows of data.');
  const table = projectTable(counted.table, [...plans.keys()]);
  const { attributes: _attributes, label: _label, append, suggested, minRowCount, database, ...readOptions } = options;
  const countColumn = used.countColumn || undefined;
  const taken = new Set([file.countPosition, entityPosition, ...fields.map(({ position }) => position)]);
  // Whoever gave each numbered column a name has no need of the advice to name them.
  const areNamed = plans.every(({ definition: { name, column = name } }) => name !== column);
  const fileWarnings = counted.warnings.filter((warning) => !(areNamed && warning.includes(NAMED_BY_NUMBER)));
  const result: ImportResult = {
    data: {
      definitions: plans.map(({ definition }) => definition),
      missingValues,
      countColumns: [...new Set([...(countColumn ? [countColumn] : []), ...(previous?.countColumns ?? [])])],
      ...kept,
      table,
      ...(label && { label: { definition: label.plan.definition, table: counted.table } }),
    },
    contentHash: contentHashOf(table),
    countColumn,
    options: { ...readOptions, ...used },
    columns: attributes.map(({ plan, position }) =>
      plan.definition.option && position !== undefined ? names[position] : plan.columnNames[0],
    ),
    unusedColumns: database?.counted?.unusedColumns ?? names.filter((_, at) => !taken.has(at)),
    form: counted.form,
    lines: counted.lines,
    warnings: [...warnings, ...fileWarnings, ...counted.valueWarnings],
    corrections: counted.corrections,
  };
  return { result, file, revisit: counted.revisit };
}

const withWarnings = (done: Import, warnings: readonly string[]): Import => ({
  ...done,
  result: { ...done.result, warnings: [...new Set([...warnings, ...done.result.warnings])] },
});

/** Too much variety may be due to a column that the whole file rules out, so it is no refusal yet. */
function keepIfTooVaried(error: unknown): PastLimitError {
  if (error instanceof PastLimitError && !error.limit.endsWith('Bytes')) return error;
  throw error;
}

/**
 * The whole file decides which columns are attributes, so that the order of its rows does not. The first rows nearly
 * always foretell that choice, so one scan counts by their choice while it surveys for the real one.
 */
async function readChosenAttributes(reading: Reading): Promise<Import> {
  const { file, options, labelPlan, entityPosition, onProgress } = reading;
  const reserved = [
    file.countPosition,
    entityPosition,
    labelPlan && file.columns.requireForAttribute(labelPlan.columnNames),
  ];
  const fieldsOf = (columns: readonly SurveyedColumn[]): Field[] =>
    categoriesOf(columns, reserved).map((plan) =>
      withFileValues(
        file,
        { plan, position: file.columns.requireForAttribute(plan.columnNames) },
        options.missingValues ?? [],
      ),
    );
  const guess = fieldsOf(file.countPosition === undefined ? await surveyStart(file) : []);
  const survey = new Survey(file);
  const attempt = guess.length > 0 ? await readAttributes(reading, guess, survey).catch(keepIfTooVaried) : undefined;
  const isComplete = attempt && !(attempt instanceof PastLimitError);
  const columns = isComplete ? survey.columns() : (await surveyFile(file, onProgress)).columns;
  const chosen = fieldsOf(columns);
  // The file itself may say that a column lists options.
  const hasLists = chosen.some(({ position = -1 }) => file.table.facts?.[position]?.separator);
  const attributes = chosen.map(({ plan }) => plan.definition);
  const fields = (hasLists && (await planFields(file, { ...options, attributes }, undefined)).fields) || chosen;
  const warnings = explainChoice(file, columns, reserved);
  const entity = (file.countPosition ?? options.entityColumn) === undefined ? suggestEntityColumn(columns) : undefined;
  const done =
    attempt && JSON.stringify(fields) === JSON.stringify(guess) ? attempt : await readAttributes(reading, fields);
  if (done instanceof PastLimitError) throw done;
  return withWarnings(done, entity ? [...warnings, entityAdvice(entity.preview.name)] : warnings);
}

/** The options with the suggestion in them, and a warning that says what that was. */
async function takeSuggestion(
  opened: OpenFile,
  options: CheckedOptions,
  previous: VersionData | undefined,
): Promise<[CheckedOptions, string[]]> {
  const { suggestion, columns } = await studyFile(await selectRows(opened, options, { previous }), options);
  const attributes = suggestion.attributes.map(({ attribute }) => attribute);
  if (attributes.length === 0)
    throw badInput('No column can be suggested. Name the columns that you want in "attributes".');
  const { countColumn } = suggestion;
  const entity = columns.find(({ preview }) => preview.name === suggestion.entityColumn);
  const renamed = attributes.filter(({ column }) => column !== undefined);
  const warnings = [
    ...(renamed.length > 0
      ? [
          `These names were guessed from the values: ${listOf(renamed, ({ name, column }) => `${quote(name)} for ${column}`)}.`,
        ]
      : []),
    ...(countColumn
      ? [`Column ${quote(countColumn)} was read as counts. If each line is one row, set "countColumn" to "".`]
      : []),
    ...attributes.flatMap(({ name, missingValues }) =>
      missingValues ? [`In ${quote(name)}, ${listOf(missingValues, quote)} counted as missing, as suggested.`] : [],
    ),
    ...(entity ? [entityAdvice(entity.preview.name)] : []),
  ];
  return [{ ...options, suggested: undefined, attributes, countColumn: countColumn ?? options.countColumn }, warnings];
}

function checkSize(
  { data }: ImportResult,
  { minRowCount = 0 }: CheckedOptions,
  previous: VersionData | undefined,
): string[] {
  const rowCount = rowCountOf(data.table);
  const before = previous ? rowCountOf(previous.table) : 0;
  const size = sizeOf(rowCount, data.unit);
  const change = `in place of the previous version's ${sizeOf(before, previous?.unit)}`;
  if (rowCount < minRowCount) {
    throw conflict(
      `This version would count ${size}${before > rowCount ? ` ${change}` : ''}, fewer than "minRowCount". Nothing was saved.`,
    );
  }
  return rowCount < farSmallerThan(before) && (previous?.unit ?? 'ROWS') === (data.unit ?? 'ROWS')
    ? [
        `This version counts ${size} ${change}. If the file held only new rows, it should have been imported with "append".`,
      ]
    : [];
}

export async function readImport(
  source: ByteSource,
  givenOptions: ImportOptions,
  context: ImportContext,
): Promise<Import> {
  const { previous, limits = DEFAULT_IMPORT_LIMITS, onProgress } = context;
  const options = parseImportOptions(givenOptions);
  checkLimit(limits, 'maxAttributes', options.attributes?.length ?? 0, 'The import has');
  if (options.append && !previous)
    throw badInput('There is no version to append to. Import the first file without "append".');
  const wanted = options.suggested ? [] : wantedColumns(options, previous);
  const opened = await OpenFile.open(source, {
    options: options.database ? { ...options, header: true, headerRows: 1 } : options,
    limits,
    wanted,
  });
  await refuseOpenPlan(opened);
  if (options.suggested) {
    const [suggested, warnings] = await takeSuggestion(opened, options, previous);
    return withWarnings(await readImport(source, suggested, context), warnings);
  }
  const label = options.label ?? previous?.label?.definition;
  const attributes = label ? [...wanted, [label.column ?? label.name]] : wanted;
  const selection = await selectRows(opened, options, { previous, attributes });
  const { fields, warnings, ...planned } = await planFields(selection.file, options, previous);
  let reached = 0;
  // Progress stands still while a scan is repeated.
  const advance = (share: number): void => onProgress?.((reached = Math.max(reached, 0.99 * share)));
  const reading = { ...selection, ...planned, options, onProgress: advance };
  const done = await (fields ? readAttributes(reading, fields) : readChosenAttributes(reading));
  const sizeWarnings = checkSize(done.result, options, previous);
  const isUndecided =
    !previous && (selection.file.countPosition ?? options.entityColumn ?? options.database) === undefined;
  const name = fields && isUndecided ? await findRepeatedIdentifier(selection.file, fields) : undefined;
  onProgress?.(1);
  return withWarnings(done, [...sizeWarnings, ...(name ? [entityAdvice(name)] : []), ...warnings]);
}

/** Reads a file of any supported format into a version's counts. It changes nothing, so a refusal leaves nothing. */
export async function importTable(
  source: ByteSource,
  options: ImportOptions,
  context: ImportContext = {},
): Promise<ImportResult> {
  return (await readImport(source, options, context)).result;
}
