import { badInput } from '../../coverage/errors.js';
import { quote } from '../wording.js';
import { textOf, type Cell } from './table.js';

/** Such output does not quote its cells, and may wrap or cut them, so its lines cannot be trusted to be rows. */
function refuse(sign: string): never {
  throw badInput(
    `The file is a table as a database client prints it for the eye: it has the line ${quote(sign)}. ` +
      'Export it as CSV instead, as "psql --csv" does.',
  );
}

/** Looks for the line that is drawn beside the header, or above a record. */
export function refusePrintedRule(head: string): void {
  const rule = head
    .split('\n', 3)
    .map((line) => line.trim())
    .find((line) => (/^[-+]+$/.test(line) && line.includes('--+')) || line.startsWith('-[ RECORD 1 ]'));
  if (rule) refuse(rule);
}

export function refusePrintedFooter(cells: readonly Cell[]): void {
  const text = cells.map(textOf).join(' ').trim();
  if (/^\(\d+ rows?\)$/.test(text)) refuse(text);
}
