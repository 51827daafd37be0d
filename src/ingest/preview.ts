import { DEFAULT_IMPORT_LIMITS } from './limits.js';
import { OpenFile } from './open-file.js';
import { parseImportOptions } from './options.js';
import type { ByteSource } from './source.js';
import { surveyFile } from './survey.js';
import type { ImportLimits, ImportOptions, Preview } from './types.js';
import { looksMissing, requireStorable } from './values/spelling.js';
import { listOf, quote } from './wording.js';

/** Reads a whole file as an import would, keeps nothing of it, and says what its columns hold. */
export async function previewFile(
  source: ByteSource,
  givenOptions: ImportOptions,
  { limits = DEFAULT_IMPORT_LIMITS }: { limits?: ImportLimits } = {},
): Promise<Preview> {
  const options = parseImportOptions(givenOptions);
  const wanted = options.attributes?.map(({ name, column }) => [column ?? name]) ?? [];
  const file = await OpenFile.open(source, { options, limits, wanted });
  const { form, lines, rowCount, columns, warnings } = await surveyFile(file);
  const reserved = [file.countPosition, options.label && file.columns.find(options.label.column ?? options.label.name)];
  const marked = columns.flatMap(({ preview: { name, values } }) => {
    for (const { value } of values) requireStorable(value, `Column ${quote(name)}`);
    return values.filter(({ value }) => looksMissing(value)).map(({ value }) => `${quote(value)} in ${quote(name)}`);
  });
  return {
    form,
    lines,
    rowCount,
    columns: columns.map(({ preview }) => preview),
    suggestedAttributes: columns
      .flatMap(({ position, preview, suggestion }) => {
        const fits =
          suggestion?.bins ?? preview.distinctValues + Math.sign(preview.missingCells) <= limits.maxValuesPerAttribute;
        return suggestion && fits && !reserved.includes(position) ? [suggestion] : [];
      })
      .slice(0, limits.maxAttributes),
    warnings: [
      ...warnings,
      ...file.columns.warnings,
      ...(marked.length > 0
        ? [
            `Some values look like missing: ${listOf(marked, String)}. They stay values until "missingValues" names them.`,
          ]
        : []),
    ],
  };
}
