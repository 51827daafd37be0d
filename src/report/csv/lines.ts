import { stringify } from 'csv-stringify/sync';

/** CSV lines. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLines(rows: (string | number)[][]): string {
  return stringify(rows, { escape_formulas: true, quoted_match: /[\r\n;\t]/ });
}

export const csvCell = (text: string): string => csvLines([[text]]).slice(0, -1);

/** The attributes' names and then our own columns, each of which takes underscores until no attribute has its name. */
export function csvHeader(attributes: readonly string[], ownColumns: readonly string[]): string {
  const names = [...attributes];
  for (let name of ownColumns) {
    while (names.includes(name)) name += '_';
    names.push(name);
  }
  return csvLines([names]);
}
