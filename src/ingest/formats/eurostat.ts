// Eurostat's bulk TSV has all its dimensions in the first cell, and a column for each period.
import { badInput } from '../../coverage/errors.js';
import { quote } from '../wording.js';
import { textOf, type Table } from './table.js';

const DIMENSIONS = /^(\w+(?:,\w+)+)\\\w+$/;
/** Such as the "p" of "1200 p", for provisional. */
const FLAGS = /(?<=^[\d.:-]+) [a-z]+$/;

/** Gives each dimension a column, and each number without its flags. Any other table is left as it is. */
export function withDimensions(table: Table): Table {
  const [first = '', ...periods] = table.columnNames;
  const names = DIMENSIONS.exec(first)?.[1].split(',');
  if (!names || table.delimiter !== '\t') return table;
  const note = `the first column is split into Eurostat's ${names.length} dimensions`;
  return {
    ...table,
    columnNames: [...names, ...periods],
    facts: undefined,
    async scan(visit, { onProgress }) {
      const result = await table.scan(
        (cells, line) => {
          const [key, ...numbers] = cells.map(textOf);
          const codes = key.split(',');
          if (codes.length !== names.length)
            throw badInput(
              `Line ${line} starts with ${quote(key)}, which is not one code for each of ${quote(first)}.`,
            );
          visit([...codes, ...numbers.map((text) => text.replace(FLAGS, ''))], line);
        },
        { onProgress },
      );
      return { ...result, corrections: [...(result.corrections ?? []), note] };
    },
  };
}
