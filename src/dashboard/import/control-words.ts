/** The labels of the controls that stand for the API's import options. */
export const CONTROLS = {
  delimiter: 'Cells are separated by',
  encoding: 'Text encoding',
  header: 'The first row holds',
  headerRows: 'Rows in the header',
  decimalSeparator: 'Decimals are written',
  dateOrder: 'Dates are written',
  countEmptyRows: 'Rows with only empty cells are',
  skipLines: 'Lines to skip at the top',
  sheet: 'Sheet, or file in a zip',
  columnNames: 'Column names',
  missingValues: 'Texts that mean missing',
  countColumn: 'Column that counts each line’s rows',
  countMissingValues: 'Codes for an unknown count',
  totals: 'Lines marked as totals are',
  entityColumn: 'What counts once',
  where: 'Which rows count',
  attributes: 'Choose the attributes',
  label: 'Outcome that a model would predict',
  values: 'Expected values',
  groups: 'Group values',
  separator: 'Options in a cell are separated by',
  weightColumn: 'Column of counts, weights or percentages',
};

export const OWN_MISSING = 'Codes for missing in this column';
export const ATTRIBUTE_NAME = 'Name of the attribute';
export const NO_WEIGHTS = 'None: each line counts once';
export const ONE_ROW_A_LINE = 'Each line is one row';

/** Advice that takes more than a label in place of an option's name. */
const PHRASES: [RegExp, string][] = [
  [/"header" to true/g, '"header" to “column names”'],
  [/"header" to false/g, '"header" to “data”'],
  [/ to "SKIP"/g, ' to “skipped”'],
  [/ to "COUNT"/g, ' to “counted”'],
  [/Set "entityColumn" or "countColumn" to ""/g, `Set "entityColumn" to “Each row”, or tick “${ONE_ROW_A_LINE}”`],
  [/set "countColumn" to ""/g, `tick “${ONE_ROW_A_LINE}”`],
  [/"entityColumn" to ""/g, '"entityColumn" to “Each row”'],
  [/Give its new name as "entityColumn"/g, 'Choose its new name under "entityColumn"'],
  [/give it as "entityColumn"/g, 'choose it under "entityColumn"'],
  [/(?:Set|set) "weightColumn" to one, or to "" if each line is one person/g, 'Choose one under "weightColumn"'],
  [/set "weightColumn" to ""/g, `choose “${NO_WEIGHTS}”`],
  [/set "where" to \[\]/g, `remove the filters under “${CONTROLS.where}”`],
  [/set "where"/g, `add a filter under “${CONTROLS.where}”`],
  [/without "append"/g, 'as “All of the data”'],
  [/with "append"/g, 'as “Only new rows”'],
  [/the attribute's "missingValues"/g, `“${OWN_MISSING}”`],
  [/the attribute's (?="(values|separator)")/g, ''],
  [
    /give that as the attribute's "column"/g,
    `describe the data anew, and give that column the old “${ATTRIBUTE_NAME}”`,
  ],
  [/, with the attribute's "column"|, and the attribute's "column"| Check the attribute's "column"\./g, ''],
  [/For a first look, set "suggested", which takes/g, 'The import form would suggest'],
  [/Name the columns that you want in "attributes"/g, 'Tick the columns that you want'],
  [/name it in "attributes"/g, 'tick it'],
  [/Leave it out of "attributes"/g, 'Untick it'],
  [/Leave "(attributes|label)" out/g, 'Keep them as they were'],
];

// A name of one word may be a user's column or value, so it is an option only where advice is given.
const OPTION =
  /"([a-z]+[A-Z]\w+)"|(?<=\b(?:[Ss]et|Check|Choose|with|right|each in|(?:it|text) in|"columnNames",) )"([a-z]+)"|"(groups)"(?= can)/g;

/** A message of the server's, with this page's controls in place of the API's options. */
export function inControlWords(message: string): string {
  return PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message).replace(
    OPTION,
    (written, ...names: (string | undefined)[]) => {
      const name = names.find(Boolean) as keyof typeof CONTROLS;
      return Object.hasOwn(CONTROLS, name) ? `“${CONTROLS[name]}”` : written;
    },
  );
}
