import { projectTable } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { categoriesOf, explainChoice } from './choose-attributes.js';
import { contentHashOf } from './content-hash.js';
import { checkCountColumn, inheritedCountColumn } from './count-column.js';
import { countRows, type Field } from './count-rows.js';
import { changesSince, planAttributes, planLabel, type AttributePlan } from './inherit.js';
import { checkLimit, DEFAULT_IMPORT_LIMITS, PastLimitError } from './limits.js';
import { OpenFile } from './open-file.js';
import { parseImportOptions } from './options.js';
import { refuseOpenPlan } from './plan-file.js';
import type { ByteSource } from './source.js';
import { Survey, surveyFile, surveyStart } from './survey.js';
import type { OnProgress } from './text/chunks.js';
import type { CheckedOptions, ImportLimits, ImportOptions, ImportResult, VersionData } from './types.js';
import { quote } from './wording.js';

export interface ImportContext {
  /** The version to inherit from, or to append to. */
  readonly previous?: VersionData;
  readonly limits?: ImportLimits;
  /** Called with shares that rise to 1. What it throws ends the import. */
  readonly onProgress?: (share: number) => void;
}

/** One import, once its file is open. */
interface Reading {
  readonly file: OpenFile;
  readonly options: CheckedOptions;
  readonly labelPlan?: AttributePlan;
  readonly previous?: VersionData;
  readonly onProgress: OnProgress;
}

/** An inherited label gives way to a file that lacks it, or to an attribute of its name. */
function labelField(
  { file, options }: Reading,
  plan: AttributePlan,
  attributes: readonly AttributePlan[],
  warnings: string[],
): Field | undefined {
  const { name } = plan.definition;
  if (attributes.some(({ definition }) => definition.name === name)) {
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

async function readAttributes(
  reading: Reading,
  plans: readonly AttributePlan[],
  survey?: Survey,
): Promise<ImportResult> {
  const { file, options, labelPlan, previous, onProgress } = reading;
  checkLimit(file.request.limits, 'maxAttributes', plans.length, 'The import has');
  const warnings = [...file.columns.warnings, ...(previous ? changesSince(previous, plans) : [])];
  const countColumn = file.request.options.countColumn || undefined;
  if (countColumn && !options.countColumn) {
    warnings.push(
      `Column ${quote(countColumn)} was read as counts, as in an earlier version. ` +
        'If each line is one row, set "countColumn" to "".',
    );
  }
  const fields: Field[] = plans.map((plan) => ({ plan, position: file.columns.requireForAttribute(plan.columnNames) }));
  const label = labelPlan && labelField(reading, labelPlan, plans, warnings);
  if (label) fields.push(label);
  checkCountColumn(file, fields, warnings);

  const missingValues = options.missingValues ?? previous?.missingValues ?? [];
  const base = options.append ? (previous?.label ?? previous)?.table : undefined;
  const counted = await countRows(file, fields, { missingValues, base, survey, onProgress });
  if (counted.lines.counted === 0) warnings.push('The file has no rows of data.');
  const table = projectTable(counted.table, [...plans.keys()]);
  return {
    data: {
      definitions: plans.map(({ definition }) => definition),
      missingValues,
      countColumns: [...new Set([...(countColumn ? [countColumn] : []), ...(previous?.countColumns ?? [])])],
      table,
      ...(label && { label: { definition: label.plan.definition, table: counted.table } }),
    },
    contentHash: contentHashOf(table),
    countColumn,
    form: counted.form,
    lines: counted.lines,
    warnings: [...warnings, ...counted.warnings],
  };
}

/** Too much variety may be due to a column that the whole file rules out, so it is no refusal yet. */
function keepIfTooVaried(error: unknown): PastLimitError {
  if (error instanceof PastLimitError && !error.limit.endsWith('Bytes')) return error;
  throw error;
}

/**
 * The whole file decides which columns are attributes, so that the order of its rows does not. The first rows nearly
 * always foretell that choice, so one scan counts by their choice while it surveys for the real one.
 */
async function readChosenAttributes(reading: Reading): Promise<ImportResult> {
  const { file, labelPlan, onProgress } = reading;
  const reserved = [file.countPosition, labelPlan && file.columns.requireForAttribute(labelPlan.columnNames)];
  const start = file.countPosition === undefined ? await surveyStart(file) : [];
  const guess = categoriesOf(start, reserved);
  const survey = new Survey(file);
  const attempt = guess.length > 0 ? await readAttributes(reading, guess, survey).catch(keepIfTooVaried) : undefined;
  const isComplete = attempt && !(attempt instanceof PastLimitError);
  const columns = isComplete ? survey.columns() : (await surveyFile(file, onProgress)).columns;
  const plans = categoriesOf(columns, reserved);
  const warnings = explainChoice(columns, reserved);
  const result =
    attempt && JSON.stringify(plans) === JSON.stringify(guess) ? attempt : await readAttributes(reading, plans);
  if (result instanceof PastLimitError) throw result;
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

/** Reads a file of any supported format into a version's counts. It changes nothing, so a refusal leaves nothing. */
export async function importTable(
  source: ByteSource,
  givenOptions: ImportOptions,
  { previous, limits = DEFAULT_IMPORT_LIMITS, onProgress }: ImportContext = {},
): Promise<ImportResult> {
  const options = parseImportOptions(givenOptions);
  checkLimit(limits, 'maxAttributes', options.attributes?.length ?? 0, 'The import has');
  const plans = planAttributes(options, previous);
  const labelPlan = planLabel(options, previous);
  const opened = await OpenFile.open(source, { options, limits, wanted: plans?.map((plan) => plan.columnNames) ?? [] });
  await refuseOpenPlan(opened);
  const inherited = inheritedCountColumn(opened, previous?.countColumns ?? [], [
    ...(plans ?? []),
    ...(labelPlan ? [labelPlan] : []),
  ]);
  const file = inherited ? opened.withCountColumn(inherited) : opened;
  let reached = 0;
  // Progress stands still while a scan is repeated.
  const advance = (share: number): void => onProgress?.((reached = Math.max(reached, 0.99 * share)));
  const reading = { file, options, labelPlan, previous, onProgress: advance };
  const result = await (plans ? readAttributes(reading, plans) : readChosenAttributes(reading));
  onProgress?.(1);
  return result;
}
