import type { ScanResult } from './formats/table.js';
import { DEFAULT_IMPORT_LIMITS } from './limits.js';
import { OpenFile } from './open-file.js';
import { parseImportOptions } from './options.js';
import { wantedColumns } from './plan-fields.js';
import { selectRows, type Selection } from './select-rows.js';
import type { ByteSource } from './source.js';
import { checkboxQuestions, suggestAttributes } from './suggest/suggest-attributes.js';
import { entityAdvice, suggestCountColumn, suggestEntityColumn } from './suggest/suggest-columns.js';
import { surveyFile, type SurveyedColumn } from './survey.js';
import type { CheckedOptions, ImportLimits, ImportOptions, Preview, Suggestion } from './types.js';
import { looksMissing, requireStorable } from './values/spelling.js';
import { listOf, quote } from './wording.js';

export interface Surveyed extends ScanResult {
  readonly rowCount: number;
  readonly columns: readonly SurveyedColumn[];
}

interface Study extends Surveyed {
  /** Those that are not taken as counts, identifiers or the label. */
  readonly free: readonly SurveyedColumn[];
  readonly suggestion: Suggestion;
}

type Rows = Pick<Selection, 'file' | 'entityPosition'>;

/** Surveys the rows that count, unless a database has, and suggests how to import them. */
export async function studyFile(
  { file, entityPosition }: Rows,
  options: CheckedOptions,
  remote?: Surveyed,
): Promise<Study> {
  const survey = remote ?? (await surveyFile(file));
  const { label, countColumn: givenCount, entityColumn: givenEntity } = options;
  const reserved = [file.countPosition, entityPosition, label && file.columns.find(label.column ?? label.name)];
  const free = survey.columns.filter(({ position }) => !reserved.includes(position));
  const isUndecided = file.countPosition === undefined && entityPosition === undefined;
  const countColumn =
    isUndecided && givenCount === undefined && !remote ? await suggestCountColumn(file, free) : undefined;
  const entity = isUndecided && givenEntity === undefined ? suggestEntityColumn(free) : undefined;
  const onOffer = free.filter(({ preview }) => preview.name !== countColumn);
  const suggested = suggestAttributes(countColumn ? file.withCountColumn(countColumn) : file, onOffer);
  return {
    ...survey,
    free,
    suggestion: { ...suggested, countColumn, entityColumn: entity?.preview.name },
    warnings: [...survey.warnings, ...(entity ? [entityAdvice(entity.preview.name)] : [])],
  };
}

/** Reads a whole file as an import would, keeps nothing of it, and says what its columns hold. */
export async function previewFile(
  source: ByteSource,
  givenOptions: ImportOptions,
  { limits = DEFAULT_IMPORT_LIMITS }: { limits?: ImportLimits } = {},
): Promise<Preview> {
  const options = parseImportOptions(givenOptions);
  const opened = await OpenFile.open(source, { options, limits, wanted: wantedColumns(options, undefined) });
  return previewOf(opened, await studyFile(await selectRows(opened, options), options));
}

export function previewOf(
  opened: OpenFile,
  { form, lines, rowCount, columns, free, suggestion, warnings }: Study,
): Preview {
  const { limits } = opened.request;
  const marked = columns.flatMap(({ preview: { name, values } }) => {
    for (const { value } of values) requireStorable(value, `Column ${quote(name)}`);
    // The suggestion says what it counts as missing.
    const taken = suggestion.attributes.find(({ attribute }) => (attribute.column ?? attribute.name) === name);
    return values
      .filter(({ value }) => looksMissing(value) && !taken?.attribute.missingValues?.includes(value))
      .map(({ value }) => `${quote(value)} in ${quote(name)}`);
  });
  const coded = free.flatMap(({ preview: { name, missingCodes = [] } }) =>
    missingCodes.map((code) => `${code} in ${quote(name)}`),
  );
  return {
    form,
    lines,
    rowCount,
    columns: columns.map(({ preview }) => preview),
    checkboxes: checkboxQuestions(opened, free),
    suggestion,
    suggestedAttributes: free
      .flatMap(({ preview, suggestion: definition }) => {
        const fits =
          definition?.bins ?? preview.distinctValues + Math.sign(preview.missingCells) <= limits.maxValuesPerAttribute;
        return definition && fits ? [definition] : [];
      })
      .slice(0, limits.maxAttributes),
    warnings: [
      ...warnings,
      ...opened.columns.warnings,
      ...(marked.length > 0
        ? [
            `Some values look like missing: ${listOf(marked, String)}. They are values unless "missingValues" names them.`,
          ]
        : []),
      ...(coded.length > 0
        ? [
            `Some numbers lie far outside their column, as codes for missing do: ${listOf(coded, String)}. ` +
              'They are numbers unless the attribute\'s "missingValues" names them.',
          ]
        : []),
    ],
  };
}
