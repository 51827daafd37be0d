import { compasAttributes, compasRules } from '../../test/support/real-data.js';

const compas = { file: 'compas.csv', attributes: compasAttributes, rules: compasRules };
const bluenile = { file: 'bluenile.csv', columns: 7 };
const airbnb = { file: 'airbnb-1000.csv', columns: 13 };

/** Real tables with the fewest rows that cover them to a level. The last takes seconds. */
export const KNOWN_OPTIMA = [
  { name: 'COMPAS with rules', ...compas, threshold: 10, level: 2, fewest: 29 },
  { name: 'COMPAS with rules', ...compas, threshold: 30, level: 2, fewest: 190 },
  { name: 'COMPAS with rules', ...compas, threshold: 30, level: 3, fewest: 1150 },
  { name: 'COMPAS', ...compas, rules: [], threshold: 10, level: 3, fewest: 551 },
  { name: 'Blue Nile', ...bluenile, threshold: 116, level: 2, fewest: 2175 },
  { name: 'AirBnB, 13 columns', ...airbnb, threshold: 50, level: 2, fewest: 43 },
  { name: 'AirBnB, 13 columns', ...airbnb, threshold: 50, level: 3, fewest: 197 },
];

/** The case's own attributes, or else the first `columns` of its CSV file. */
export function attributesOfCase({ attributes, columns }, bytes) {
  const header = bytes.subarray(0, bytes.indexOf('\n')).toString().trim();
  return attributes ?? header.split(',', columns).map((name) => ({ name }));
}
