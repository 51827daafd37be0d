import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { tableFromCodes } from '../../dist/coverage/count-table.js';
import { importTable } from '../../dist/ingest/import-table.js';
import { sourceFromBytes } from '../../dist/ingest/source.js';
import { amenitiesTable, cachePath, hasRealData, peopleTable, realFile } from '../support/data.js';
import { attributesOf, randomRows, range } from './synthetic.js';

export const amenities = (columns, rows = 1_000_000) => ({ amenities: [rows, columns] });

/** A public table, or where there is none a synthetic stand-in with the same domains and rows. */
const publicTable = (source, sizes, rows, skew) =>
  hasRealData ? source : { random: { sizes, rows, seed: 1, skew, echo: 0.3 } };

export const bluenile = publicTable({ file: 'bluenile.csv' }, [10, 7, 4, 8, 3, 3, 5], 116_294, 3);
export const ADULT_POSITIONS = [1, 3, 5, 6, 7, 8, 9, 13, 14];
const adult = publicTable(
  { file: 'adult.data', width: 15, positions: ADULT_POSITIONS },
  [9, 16, 7, 15, 6, 5, 2, 42, 2],
  32_561,
  8,
);
const people = { people: 1_000_000 };
export const airbnb = hasRealData ? { file: 'airbnb-1000.csv' } : amenities(36, 1000);

/** The numbers of MUPs that other programs found, on tables made from the public files. */
export const KNOWN_MUPS = hasRealData
  ? {
      W1: 4727,
      W2: 8375,
      W3: 277_508,
      W4: 1_403_496,
      W5: 0,
      W6: 2528,
      W7: 59_819,
      W8: 13_440_122,
      W9: 2_989_107,
      W10: 129_472,
      W11: 134_280,
    }
  : {};

export const WORKLOADS = {
  W1: { table: bluenile, threshold: 116 },
  W2: { table: bluenile, threshold: 1 },
  W3: { table: amenities(15), threshold: 1000 },
  W4: { table: amenities(17), threshold: 1000 },
  W5: { table: amenities(35), threshold: 1000, maxLevel: 3 },
  W6: { table: amenities(35), threshold: 1000, maxLevel: 4 },
  W7: { table: adult, threshold: 1 },
  W8: { table: amenities(20), threshold: 1000 },
  W9: { table: people, threshold: 30 },
  W10: { table: people, threshold: 1000 },
  W11: { table: people, threshold: 30, maxLevel: 3 },
};

async function makeTable({ amenities, people, file, width, positions, random }) {
  if (random) {
    const { sizes, rows, weights } = randomRows(random);
    return tableFromCodes(attributesOf(sizes), rows, weights);
  }
  const bytes = readFileSync(amenities ? amenitiesTable(...amenities) : people ? peopleTable(people) : realFile(file));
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
  const file = cachePath(createHash('sha256').update(JSON.stringify(description)).digest('hex').slice(0, 16));
  if (existsSync(file)) return file;
  writeFileSync(`${file}.part`, serialize(await makeTable(description)));
  renameSync(`${file}.part`, file);
  return file;
}
