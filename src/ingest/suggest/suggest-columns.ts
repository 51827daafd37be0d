// The columns that say what a line stands for: several rows, or one of a person's many.
import { isCountName } from '../count-column.js';
import { textOf } from '../formats/table.js';
import type { OpenFile } from '../open-file.js';
import { scanStart, type SurveyedColumn } from '../survey.js';
import { namesPerson, wordsOf } from '../values/personal.js';
import { quote } from '../wording.js';

const COUNTED_THINGS =
  /^(n|num|number|count|total)( of)? (rows|people|persons|patients|participants|cases|records)$|^(\w+ )?count$|^(deaths|population|cases|people|persons|patients|total|anzahl)$/;

/** A column of counts by its name and its numbers, in a table whose lines all differ in the other columns. */
export async function suggestCountColumn(
  file: OpenFile,
  columns: readonly SurveyedColumn[],
): Promise<string | undefined> {
  const named = columns.filter(({ position }) => !file.columns.isUnnamed(position));
  const counts = named.filter(
    ({ measures }) =>
      measures && !measures.areDates && measures.sorted.every(({ number }) => Number.isInteger(number) && number >= 0),
  );
  const candidate =
    counts.findLast(({ preview }) => isCountName(preview.name)) ??
    counts.find(({ preview }) => COUNTED_THINGS.test(wordsOf(preview.name)));
  if (!candidate || named.some(({ preview }) => preview.personal && preview !== candidate.preview)) return undefined;
  // Measures make any line unlike the others, so they are not compared, unless the table is by age or by year.
  const others = named.filter(
    ({ preview, measures }) =>
      !measures ||
      /(^| )(age|year)( |$)/.test(wordsOf(preview.name)) ||
      (preview.kind === 'CATEGORY' && isCountName(candidate.preview.name)),
  );
  const positions = others
    .filter((column) => column !== candidate && column.preview.kind !== 'IDENTIFIER')
    .map(({ position }) => position);
  const seen = new Set<string>();
  let lines = 0;
  await scanStart(file, (cells) => {
    lines++;
    seen.add(JSON.stringify(positions.map((position) => textOf(cells[position]))));
  });
  return positions.length > 0 && positions.length <= 12 && seen.size === lines ? candidate.preview.name : undefined;
}

/** A column that tells people apart, and has some of them more than once. */
export function suggestEntityColumn(columns: readonly SurveyedColumn[]): SurveyedColumn | undefined {
  const repeated = columns.filter(
    ({ preview: { values, distinctValues } }) => distinctValues > 1 && values[0].rowCount > 1,
  );
  const isUnique = ({ preview }: SurveyedColumn): boolean => !!preview.personal && preview.values[0].rowCount === 1;
  const identifiers = repeated.filter(({ preview }) => preview.personal === 'identifiers');
  return (
    identifiers.find(({ preview }) => namesPerson(preview.name)) ??
    (columns.some(isUnique)
      ? undefined
      : (repeated.find(({ preview }) => preview.personal === 'e-mail addresses') ?? identifiers[0]))
  );
}

export function entityAdvice(name: string): string {
  return (
    `${quote(name)} looks like an identifier, and some of its values are on several rows. ` +
    `To count each person once, set "entityColumn" to ${quote(name)}.`
  );
}
