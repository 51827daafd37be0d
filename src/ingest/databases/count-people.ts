import { MISSING } from '../../coverage/pattern.js';
import { entityWarnings, missingIdentifiers } from '../entities.js';
import type { Cell } from '../formats/table.js';
import { isUnticked, OptionLists, questionOf } from '../values/option-cells.js';
import { clean, valueKey } from '../values/spelling.js';
import { Vocabulary } from '../values/vocabulary.js';
import { textsOf, type CountedColumn, type Counting } from './columns-to-count.js';
import { resultName } from './remote-table.js';

const BETWEEN_LISTS = '\x1f';

/** Gives a line of counts: its cells, how many it counts, and the table's rows behind them. */
export type AddLine = (cells: Cell[], count: number, rows: number) => void;

/** Reduces the cells of one person's rows to two texts in the engine, and those to one cell here. */
interface Merger {
  readonly aggregates: readonly [string, string];
  merge(first: string, last: string): { cell: Cell; conflicts?: boolean };
}

async function mergerFor(counting: Counting, column: CountedColumn): Promise<Merger> {
  const { table, missingValues } = counting;
  const { dialect } = table;
  const { sql, definition, position, cellOf } = column;
  const question = { ...definition, name: questionOf(definition), option: undefined };
  const vocabulary = new Vocabulary(question, missingValues);
  const valueOf = (text: string): string | undefined => vocabulary.valueOf(clean(text), valueKey(text));
  const missing = [...(await textsOf(counting, sql, position)).keys()].filter(
    (text) => valueOf(text) === vocabulary.missing,
  );
  const isPresent = `NOT ${table.isAmong(sql, ['', ...missing])}`;
  const { separator } = definition;
  if (separator) {
    const lists = new OptionLists({ ...question, separator }, missingValues);
    return {
      aggregates: [
        dialect.join(sql, isPresent, dialect.literal(BETWEEN_LISTS)),
        dialect.extreme('min', sql, isPresent),
      ],
      merge(joined) {
        const answers = joined.split(BETWEEN_LISTS).map((list) => lists.optionsIn(list));
        return { cell: answers.some(Boolean) ? JSON.stringify(answers.flatMap((options) => options ?? [])) : MISSING };
      },
    };
  }
  const keyOf = (text: string): string | number => valueOf(text) ?? column.binOf?.(text) ?? valueKey(text);
  return {
    aggregates: [dialect.extreme('min', sql, isPresent), dialect.extreme('max', sql, isPresent)],
    merge: (first, last) =>
      column.isCheckbox
        ? { cell: isUnticked(first) ? last : first }
        : { cell: cellOf(first), conflicts: first !== last && keyOf(first) !== keyOf(last) },
  };
}

export function countRows(
  { table, conditions }: Counting,
  columns: readonly CountedColumn[],
  add: AddLine,
): Promise<void> {
  return table.select({ keys: columns.map(({ sql }) => sql), aggregates: ['count(*)'], conditions }, (row) => {
    const count = Number(row[columns.length]);
    add(
      columns.map(({ cellOf }, at) => cellOf(row[at])),
      count,
      count,
    );
  });
}

/** Groups the rows by person, and the people by their values. No identifier leaves the engine. */
export async function countPeople(
  counting: Counting,
  columns: readonly CountedColumn[],
  position: number,
  add: AddLine,
): Promise<void> {
  const { table, header, conditions, missingValues, warnings } = counting;
  const mergers: Merger[] = [];
  for (const column of columns) mergers.push(await mergerFor(counting, column));
  const identifier = table.dialect.trim(table.textAt(position));
  const isNameless = table.isAmong(identifier, missingIdentifiers(missingValues));
  const aggregates = mergers.flatMap((merger) => merger.aggregates);
  const from = table.sqlFor({
    keys: [identifier],
    aggregates: [...aggregates, 'count(*)'],
    conditions: [...conditions, `NOT ${isNameless}`],
  });
  const keys = aggregates.map((_, at) => resultName(at + 1));
  const conflicts = columns.map(({ definition }) => ({ name: definition.name, people: 0 }));
  let [people, nameless] = [0, 0];
  await table.select({ from, keys, aggregates: ['count(*)', `sum(${resultName(keys.length + 1)})`] }, (row) => {
    const [count, rows] = row.slice(-2).map(Number);
    const merged = mergers.map((merger, at) => merger.merge(row[2 * at], row[2 * at + 1]));
    merged.forEach((one, at) => (conflicts[at].people += one.conflicts ? count : 0));
    if (merged.some((one) => one.conflicts)) people += count;
    add(
      merged.map(({ cell }) => cell),
      count,
      rows,
    );
  });
  await countRows({ ...counting, conditions: [...conditions, isNameless] }, columns, (cells, count) => {
    nameless += count;
    add(cells, count, count);
  });
  const rule =
    'The rows of a table have no order, so each counts under the value that sorts first, which favours such values. ' +
    'To choose the row that counts, set "where" or "query".';
  warnings.push(...entityWarnings({ column: header.columns.names[position], people, conflicts, nameless, rule }));
}
