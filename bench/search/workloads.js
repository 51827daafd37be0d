import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';
import { tableFromCodes } from '../../dist/coverage/count-table.js';
import { importTable } from '../../dist/ingest/import-table.js';
import { sourceFromBytes } from '../../dist/ingest/source.js';
import { amenitiesFile, realFile } from '../support/data.js';
import { attributesOf, randomRows, range } from './synthetic.js';

export const amenities = (columns, rows = 1_000_000) => ({ amenities: [rows, columns] });
export const bluenile = { file: 'bluenile.csv' };
const adult = { file: 'adult.data', width: 15, positions: [1, 3, 5, 6, 7, 8, 9, 13, 14] };

export const WORKLOADS = {
  W1: { table: bluenile, threshold: 116, mups: 4727 },
  W2: { table: bluenile, threshold: 1, mups: 8375 },
  W3: { table: amenities(15), threshold: 1000, mups: 277_508 },
  W4: { table: amenities(17), threshold: 1000, mups: 1_403_496 },
  W5: { table: amenities(35), threshold: 1000, maxLevel: 3, mups: 0 },
  W6: { table: amenities(35), threshold: 1000, maxLevel: 4, mups: 2528 },
  W7: { table: adult, threshold: 1, mups: 59_819 },
  W8: { table: amenities(20), threshold: 1000, mups: 13_440_122 },
};

async function makeTable({ amenities, file, width, positions, random }) {
  if (random) {
    const { sizes, rows, weights } = randomRows(random);
    return tableFromCodes(attributesOf(sizes), rows, weights);
  }
  const bytes = readFileSync(amenities ? amenitiesFile(...amenities) : realFile(file));
  const columnNames = width && range(width).map((position) => `column ${position + 1}`);
  const names = columnNames
    ? positions.map((position) => columnNames[position])
    : bytes.toString('utf8', 0, bytes.indexOf('\n')).split(',');
  const { data } = await importTable(sourceFromBytes(bytes), {
    columnNames,
    attributes: names.map((name) => ({ name })),
  });
  return data.table;
}

/** The path of a file with the table's counts, made on first use, which a measuring process loads in milliseconds. */
export async function tableFile(description) {
  const folder = fileURLToPath(new URL('../../.cache/search-tables/', import.meta.url));
  const file = folder + createHash('sha256').update(JSON.stringify(description)).digest('hex').slice(0, 16);
  if (existsSync(file)) return file;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${file}.part`, serialize(await makeTable(description)));
  renameSync(`${file}.part`, file);
  return file;
}
