// Synthetic tables as lines of CSV. Each varies the rows of a small base table: a public one where LACUNA_REAL_DATA
// has it, and else an invented one of the same shape. The same arguments and base always give the same file.
import { readFileSync } from 'node:fs';
import { hasRealData, realFile } from '../../test/support/real-data.js';
import { randomRows, range } from '../search/synthetic.js';

export const DEFAULT_SEED = 2019;

/** SplitMix32. The known numbers of MUPs depend on this stream, and on the order of the draws below. */
function wordsFrom(seed) {
  let counter = seed;
  const mix = (word, shift, factor) => Math.imul(word ^ (word >>> shift), factor);
  return () => mix(mix(mix((counter = (counter + 0x9e3779b9) | 0), 16, 0x21f0aaad), 15, 0x735a2d97), 15, 1) >>> 0;
}

const realRows = (name, separator) =>
  readFileSync(realFile(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(separator));

/** Some amenities are nearly universal and most are rare, and a well-equipped listing has more of all of them. */
function inventedListings() {
  const next = wordsFrom(1);
  const between = (low, high) => low + ((high - low) * next()) / 2 ** 32;
  const appeal = range(36).map(() => between(-4.5, 3));
  const listings = range(1000).map(() => {
    const equipment = between(-1.5, 1.5);
    return appeal.map((odds) => Number(between(0, 1) < 1 / (1 + Math.exp(-odds - equipment))));
  });
  return [appeal.map((_, at) => `amenity_${at + 1}`), ...listings];
}

/** Up to 36 yes/no columns: listings drawn at random, with each cell flipped one time in 16. */
export function* amenityLines(rows, columns) {
  const [names, ...listings] = hasRealData ? realRows('airbnb-1000.csv', ',') : inventedListings();
  const next = wordsFrom(DEFAULT_SEED);
  const base = listings.map((listing) => listing.map(Number));
  yield names.slice(0, columns).join();
  for (let row = 0; row < rows; row++) {
    const listing = base[next() % base.length];
    let line = '';
    // Every column takes its draw, so that a narrow table is a wide one without its last columns.
    for (let at = 0; at < listing.length; at++) {
      const cell = next() < 2 ** 28 ? 1 - listing[at] : listing[at];
      if (at < columns) line += at === 0 ? cell : `,${cell}`;
    }
    yield line;
  }
}

const PEOPLE = 'age,hours,workclass,education,marital,occupation,relationship,race,sex,country,income'.split(',');
const REGIONS = 50;

function basePeople() {
  if (!hasRealData) {
    const { rows } = randomRows({
      sizes: [9, 10, 9, 16, 7, 15, 6, 5, 2, 42, 2],
      rows: 30_000,
      seed: 1,
      skew: 8,
      echo: 0.3,
    });
    return rows.map((codes) => codes.map((code, at) => `${PEOPLE[at]}-${code}`));
  }
  return realRows('adult.data', ', ').map((cells) => [
    ...[0, 12].map((at) => `${cells[at] - (cells[at] % 10)}s`),
    ...[1, 3, 5, 6, 7, 8, 9, 13, 14].map((at) => cells[at]),
  ]);
}

/** Twelve columns of 2 to 50 words: people drawn at random, with one cell in 4 taken from someone else. */
export function* peopleLines(rows, seed) {
  const base = basePeople();
  const next = wordsFrom(seed);
  const someone = () => base[next() % base.length];
  yield [...PEOPLE, 'region'].join();
  for (let row = 0; row < rows; row++) {
    const cells = someone().map((own, at) => (next() < 2 ** 30 ? someone()[at] : own));
    const draw = next() / 2 ** 32;
    yield `${cells},Region ${Math.floor(REGIONS * draw * draw * draw) + 1}`;
  }
}
