import { badInput } from '../coverage/errors.js';
import type { Field } from './count-rows.js';
import type { OpenFile } from './open-file.js';
import { quote } from './wording.js';

const COUNT_NAME = /^(count|count\(.*\)|row_?count|rows|freq|frequency|obs_value|n|\w+[_.]n)$/i;

/** What registries and statistical offices call theirs. Elsewhere it may be a measure of each row. */
const OFFICIAL_COUNT = /^(deaths|births|observation)$/i;

export const isCountName = (name: string): boolean => COUNT_NAME.test(name);

/** The latest of the earlier count columns that the file has, and that no attribute or label is read from. */
export function inheritedCountColumn(
  { columns, request }: OpenFile,
  earlier: readonly string[],
  taken: readonly (readonly string[])[],
): string | undefined {
  if (request.options.countColumn !== undefined) return undefined;
  return earlier.find((name) => {
    const position = columns.find(name);
    return position !== undefined && taken.every((names) => columns.findAny(names) !== position);
  });
}

export function checkCountColumn(file: OpenFile, fields: readonly Field[], warnings: string[]): void {
  const { countPosition, columns, request } = file;
  const { names } = columns;
  if (request.options.countColumn === undefined) {
    // pandas names the sizes of groups 0, and puts them last.
    const likely = names.find(
      (name, at) =>
        isCountName(name) || OFFICIAL_COUNT.test(name) || (name === '0' && at > 0 && at === names.length - 1),
    );
    if (likely) warnings.push(`Each line was counted as one row. If ${quote(likely)} holds counts, set "countColumn".`);
  } else if (countPosition !== undefined && fields.some(({ position }) => position === countPosition)) {
    throw badInput(`Column ${quote(names[countPosition])} cannot be both "countColumn" and an attribute or the label.`);
  }
}
