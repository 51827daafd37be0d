import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { read } from '../support.js';
import { rowsOf } from './support.js';
import { xptOf } from './writers/sas.js';
import { savOf } from './writers/spss.js';
import { dtaOf } from './writers/stata.js';
import { odsFrom, workbookOf, xlsxFrom, zipOf } from './writers/workbooks.js';

const ROWS = Array.from({ length: 20 }, (_, row) => [(row % 3) + 1, row * 1.5, `town ${row % 4}`]);
const GRID = [['sex', 'born', 'town'], ...ROWS];
const LABELS = [
  [1, 'Female'],
  [2, 'Male'],
];

const sav = (compression) =>
  savOf(
    [
      { name: 'sex', label: 'Sex', labels: LABELS, missing: [3] },
      { name: 'born', format: [20, 11, 0] },
      { name: 'town', width: 12, labels: [['town 1', 'Lyon']], missing: ['town 2'] },
    ],
    ROWS,
    { compression },
  );
const dta = (release, type) =>
  dtaOf(
    [
      { name: 'sex', type: 'byte', labels: LABELS },
      { name: 'born', format: '%tm' },
      { name: 'town', type },
    ],
    ROWS,
    { release },
  );
const xpt = (version, label) =>
  xptOf(
    {
      DM: [
        [
          { name: 'sex', label },
          { name: 'born', format: 'DATE' },
          { name: 'town', width: 7 },
        ],
        ROWS,
      ],
    },
    { version },
  );

const FILES = {
  sav: sav(0),
  'sav with bytecode': sav(1),
  zsav: sav(2),
  'dta 114': dta(114, 8),
  'dta 118': dta(118, 'strL'),
  'xpt 5': xpt(5, 'Sex'),
  'xpt 8': xpt(8, 'x'.repeat(50)),
  xlsx: xlsxFrom([...GRID, ['<c r="A22" s="1"><f>1</f><v>7</v></c>', '<c t="d"><v>2024-03-01</v></c>']], {
    formats: ['000'],
    after: '<mergeCell ref="A2:A3"/>',
  }),
  ods: odsFrom(GRID.map((row) => row.map(String))),
  xls: workbookOf(GRID),
  zip: zipOf({ 'a.csv': GRID.join('\n') }),
};

/** Lengths and counts do the most harm, so whole fields get extreme values too. */
const changes = fc.array(
  fc.tuple(
    fc.noBias(fc.nat()),
    fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
      fc.constantFrom([255, 255, 255, 255], [255, 255, 255, 127], [0, 0, 0, 0], [57, 57, 57]),
    ),
  ),
  { minLength: 1, maxLength: 3 },
);

function damaged(file, edits) {
  const bytes = Buffer.from(file);
  for (const [place, values] of edits) Buffer.from(values).copy(bytes, place % bytes.length);
  return bytes;
}

async function expectReadOrRefused(file) {
  const texts = await read(file).then(
    ({ data, form, warnings }) => [
      form.sheet,
      ...warnings,
      ...data.table.attributes.flatMap(({ name, values }) => [name, ...values]),
    ],
    (error) => (error.name === 'LacunaError' ? [error.message] : Promise.reject(error)),
  );
  expect(texts.join()).not.toMatch(/[\0\p{Surrogate}]/u);
}

const numRuns = Number(process.env.FUZZ_RUNS ?? 80);

describe.each(Object.entries(FILES))('%s', (name, file) => {
  test('with bytes changed is read or refused, and never crashes the reader', () =>
    fc.assert(
      fc.asyncProperty(changes, (edits) => expectReadOrRefused(damaged(file, edits))),
      { numRuns },
    ));

  test('cut short is refused, unless it still has every row', async () => {
    const { length } = await rowsOf(file);
    // Past its signature, without which it is any file. A transport file of version 5 does not say where it ends.
    const sizes = fc
      .noBias(fc.integer({ min: 80, max: file.length - 1 }))
      .filter((size) => name !== 'xpt 5' || size % 80 > 0);
    await fc.assert(
      fc.asyncProperty(sizes, async (size) => {
        const outcome = await rowsOf(file.subarray(0, size)).then(
          (rows) => rows.length,
          (error) => error.message,
        );
        if (outcome !== length) expect(outcome).toMatch(/damaged or cut short/);
      }),
      { numRuns: numRuns / 2 },
    );
  });
});

test.each(['xlsx', 'ods'])('%s with sound checksums and damaged markup is read or refused', (name) => {
  const parts = unzipSync(FILES[name]);
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(parts)), changes, (part, edits) =>
      expectReadOrRefused(zipOf({ ...parts, [part]: damaged(parts[part], edits) }, 0)),
    ),
    { numRuns },
  );
});
