import { projectTable } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { contentHashOf } from './content-hash.js';
import { countRows, type Field } from './count-rows.js';
import { planAttributes, planLabel, planNewAttribute, type AttributePlan } from './inherit.js';
import { checkLimit, DEFAULT_IMPORT_LIMITS } from './limits.js';
import { OpenFile } from './open-file.js';
import { parseImportOptions } from './options.js';
import type { ByteSource } from './source.js';
import { surveyColumns, type Survey } from './survey.js';
import type { OnProgress } from './text/chunks.js';
import type { ImportLimits, ImportOptions, ImportResult, VersionData } from './types.js';
import { listOf, quote } from './wording.js';

export interface ImportContext {
  /** The version to inherit from, or to append to. */
  readonly previous?: VersionData;
  readonly limits?: ImportLimits;
  /** Called with shares that rise to 1. What it throws ends the import. */
  readonly onProgress?: (share: number) => void;
}

const KIND_NAMES = {
  MEASUREMENT: 'a measurement',
  IDENTIFIER: 'an identifier',
  FREE_TEXT: 'free text',
  EMPTY: 'empty',
  CATEGORY: '',
};

function chooseAttributes(
  survey: Survey,
  reserved: readonly (number | undefined)[],
  warnings: string[],
): AttributePlan[] {
  const columns = survey.columns.filter(({ position }) => !reserved.includes(position)).map(({ preview }) => preview);
  const chosen = columns.filter(({ kind }) => kind === 'CATEGORY');
  const others = columns.filter(({ kind }) => kind !== 'CATEGORY');
  const described = listOf(others, ({ name, kind }) => `${quote(name)} (${KIND_NAMES[kind]})`, 50);
  const advice = 'Name the columns that you want in "attributes", with bins for a measurement.';
  if (survey.lines.counted === 0) throw badInput(`The file has no rows to choose attributes by. ${advice}`);
  if (chosen.length === 0) throw badInput(`No column looks like a category${described && `: ${described}`}. ${advice}`);
  if (others.length > 0)
    warnings.push(`No attributes were given, and these columns were left out: ${described}. ${advice}`);
  return chosen.map(({ name }) => planNewAttribute({ name }));
}

/** An inherited label gives way to a file that lacks it, or to an attribute of its name. */
function labelField(
  file: OpenFile,
  plan: AttributePlan,
  attributes: readonly AttributePlan[],
  options: ImportOptions,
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
    options.label && !options.append ? file.columns.require(plan.columnNames) : file.columns.findAny(plan.columnNames);
  if (position !== undefined) return { plan, position };
  const outcome = options.append ? 'its rows have the label (missing)' : 'this version has no label';
  warnings.push(`The file has no column for the label ${quote(name)}, so ${outcome}.`);
  return options.append ? { plan } : undefined;
}

function checkCountColumn(file: OpenFile, fields: readonly Field[], warnings: string[]): void {
  const { countPosition, columns } = file;
  if (countPosition === undefined) {
    const likely = columns.names.find((name) => /^(count|count\(.*\)|row_?count|rows|freq|frequency|n)$/i.test(name));
    if (likely) warnings.push(`Each line was counted as one row. If ${quote(likely)} holds counts, set "countColumn".`);
  } else if (fields.some(({ position }) => position === countPosition)) {
    throw badInput(
      `Column ${quote(columns.names[countPosition])} cannot be both "countColumn" and an attribute or the label.`,
    );
  }
}

/** Maps a scan's progress onto a part of the whole, and holds it still while a scan is repeated. */
function progressBetween(from: number, to: number, onProgress: OnProgress | undefined): OnProgress {
  let reached = 0;
  return (share) => onProgress?.(from + (to - from) * (reached = Math.max(reached, share)));
}

/** Reads a file of any supported format into a version's counts. It changes nothing, so a refusal leaves nothing. */
export async function importTable(
  source: ByteSource,
  givenOptions: ImportOptions,
  { previous, limits = DEFAULT_IMPORT_LIMITS, onProgress }: ImportContext = {},
): Promise<ImportResult> {
  const options = parseImportOptions(givenOptions);
  const missingValues = options.missingValues ?? previous?.missingValues ?? [];
  checkLimit(limits, 'maxAttributes', options.attributes?.length ?? 0, 'The import has');
  let plans = planAttributes(options, previous);
  const labelPlan = planLabel(options, previous);
  const file = await OpenFile.open(source, { options, limits, wanted: plans?.map((plan) => plan.columnNames) ?? [] });

  const warnings = [...file.columns.warnings];
  const surveyShare = plans ? 0 : 0.5;
  if (!plans) {
    const reserved = [file.countPosition, labelPlan && file.columns.require(labelPlan.columnNames)];
    const survey = await surveyColumns(file, missingValues, progressBetween(0, surveyShare, onProgress));
    plans = chooseAttributes(survey, reserved, warnings);
  }
  checkLimit(limits, 'maxAttributes', plans.length, 'The import has');
  const fields: Field[] = plans.map((plan) => ({ plan, position: file.columns.require(plan.columnNames) }));
  const label = labelPlan && labelField(file, labelPlan, plans, options, warnings);
  if (label) fields.push(label);
  checkCountColumn(file, fields, warnings);

  const counted = await countRows(file, fields, {
    missingValues,
    base: options.append ? (previous?.label ?? previous)?.table : undefined,
    onProgress: progressBetween(surveyShare, 0.99, onProgress),
  });
  if (counted.lines.counted === 0) warnings.push('The file has no rows of data.');
  const table = projectTable(counted.table, [...plans.keys()]);
  const contentHash = contentHashOf(table);
  onProgress?.(1);
  return {
    data: {
      definitions: plans.map(({ definition }) => definition),
      missingValues,
      table,
      ...(label && { label: { definition: label.plan.definition, table: counted.table } }),
    },
    contentHash,
    form: counted.form,
    lines: counted.lines,
    warnings: [...warnings, ...counted.warnings],
  };
}
