// An import that names its attributes makes no survey, and so would not see that one person has several rows.
import type { Field } from './count-rows.js';
import { textOf } from './formats/table.js';
import type { OpenFile } from './open-file.js';
import { scanStart } from './survey.js';
import { namesPerson, personalKindOf, wordsOf } from './values/personal.js';
import { looksMissing } from './values/spelling.js';

const ROWS_LOOKED_AT = 1000;
/** As often a row's own number, or a thing that several people share. */
const VAGUE_NAME = /^u?id$|(^| )(case|account) /;

/** The name of a column that identifies people and is no attribute, if the first rows have someone twice. */
export async function findRepeatedIdentifier(file: OpenFile, fields: readonly Field[]): Promise<string | undefined> {
  const { names } = file.columns;
  const used = [...names.keys()].filter(
    (at) =>
      namesPerson(names[at]) && !VAGUE_NAME.test(wordsOf(names[at])) && !fields.some(({ position }) => position === at),
  );
  if (used.length === 0) return undefined;
  const columns = used.map((): string[] => []);
  await scanStart(file, (cells) => used.forEach((position, at) => columns[at].push(textOf(cells[position]))), {
    used,
    rows: ROWS_LOOKED_AT,
  });
  return used
    .map((position) => names[position])
    .find((name, at) => {
      const texts = columns[at].filter((text) => text !== '' && !looksMissing(text));
      const distinct = [...new Set(texts)];
      return distinct.length > 1 && distinct.length < texts.length && personalKindOf(name, distinct) === 'identifiers';
    });
}
