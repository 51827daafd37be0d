import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { tableFromCodes } from '../../src/coverage/count-table.js';
import { countsOf, named, parquetOf, read, xlsxOf } from './support.js';

const NAMES = ['sex', 'Marital status', 'région', '__proto__', 'zone,site'];
const VALUES = [
  '',
  'Female',
  'Male',
  'Never married',
  'é',
  '007',
  '7',
  '2.5',
  '-3',
  'a,b',
  'a;b',
  'x|y',
  'a\tb',
  '6" tall',
  '"so"',
  'two\nlines',
  '€5',
  '#1',
  '=1+1',
  'constructor',
];

const tables = fc.shuffledSubarray(NAMES, { minLength: 2 }).chain((names) =>
  fc.record({
    names: fc.constant(names),
    rows: fc.array(
      fc.tuple(...names.map(() => fc.constantFrom(...VALUES))).filter((row) => row.some(Boolean)),
      { minLength: 1, maxLength: 25 },
    ),
  }),
);

const textForms = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' '),
  newline: fc.constantFrom('\n', '\r\n', '\r', 'mixed'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  title: fc.constantFrom([], [], ['Enrolment report'], ['# exported nightly', '']),
  ...Object.fromEntries(
    ['bom', 'quoteAll', 'padded', 'hint', 'blanks', 'trailing', 'shouting', 'decomposed', 'gzip', 'finalNewline'].map(
      (name) => [name, fc.boolean()],
    ),
  ),
});

function delimitedOf({ names, rows }, form) {
  const { delimiter, encoding } = form;
  const spaced = delimiter === ' ';
  const field = (text) =>
    form.quoteAll || text.includes(delimiter) || /["\n]/.test(text) || (spaced && /^$|[\t,]/.test(text))
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const line = (cells) =>
    cells.map(field).join(form.padded ? `${delimiter} ` : delimiter) + (form.trailing ? delimiter.repeat(2) : '');
  const all = [
    ...(form.hint && !spaced ? [`sep=${delimiter}`] : []),
    ...form.title,
    line(form.shouting ? names.map((name) => name.toUpperCase()) : names),
    ...rows.flatMap((row) => (form.blanks ? [line(row), '  '] : [line(row)])),
  ];
  const endOf = (at) => (form.newline === 'mixed' ? ['\n', '\r\n', '\r'][at % 3] : form.newline);
  const text = all.map((one, at) => one + (form.finalNewline || at < all.length - 1 ? endOf(at) : '')).join('');
  const isUnicode = encoding.startsWith('utf');
  const bytes = iconv.encode(form.decomposed && isUnicode ? text.normalize('NFD') : text, encoding, {
    addBOM: form.bom,
  });
  return form.gzip ? gzipSync(bytes) : bytes;
}

function naiveCounts(rows) {
  const counts = new Map();
  for (const row of rows) {
    const key = row.map((cell) => cell || '(missing)').join('|');
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return Object.fromEntries(counts);
}

const typed = (cell) => (cell === '' ? null : String(Number(cell)) === cell ? Number(cell) : cell);
const recordsOf = ({ names, rows }) =>
  rows.map((row) => Object.fromEntries(names.map((name, at) => [name, typed(row[at])])));

function expectTable(result, { rows }) {
  const { read: total, counted, skipped } = result.lines;
  expect(countsOf(result.data.table)).toEqual(naiveCounts(rows));
  expect(counted).toBe(rows.length);
  expect(total).toBe(skipped.reduce((sum, { count }) => sum + count, counted));
}

test('a table gives the same counts and hash in every form of delimited text', () =>
  fc.assert(
    fc.asyncProperty(tables, textForms, async (table, form) => {
      const result = await read(delimitedOf(table, form), named(...table.names));
      expectTable(result, table);
      expect(result.contentHash).toBe(
        (await read(JSON.stringify(recordsOf(table)), named(...table.names))).contentHash,
      );
    }),
    { numRuns: 500 },
  ));

/** All that a report keeps of a version to read its file again with. */
const frozen = ({ definitions, missingValues, table }) => ({
  definitions,
  missingValues,
  table: tableFromCodes(table.attributes, []),
});

test('with no options, a file is read right or with a warning, and a verifier reads it alike', () =>
  fc.assert(
    fc.asyncProperty(tables, textForms, async (table, form) => {
      const file = delimitedOf(table, form);
      const result = await read(file).catch((error) => expect(error.name).toBe('LacunaError'));
      fc.pre(result !== undefined);
      if (result.warnings.length === 0) expectTable(result, table);
      expect((await read(file, {}, { previous: frozen(result.data) })).contentHash).toBe(result.contentHash);
    }),
    { numRuns: 200 },
  ));

test('a table gives the same counts and hash in every format', () =>
  fc.assert(
    fc.asyncProperty(tables, fc.constantFrom('SNAPPY', 'GZIP', 'ZSTD', 'UNCOMPRESSED'), async (table, codec) => {
      const { names, rows } = table;
      const jsonLines = recordsOf(table)
        .map((record) => JSON.stringify(record))
        .join('\r\n');
      const columns = names.map((name, at) => ({ name, type: 'STRING', data: rows.map((row) => row[at] || null) }));
      const files = [
        ['DELIMITED', delimitedOf(table, { delimiter: ',', newline: '\n', encoding: 'utf-8', title: [] })],
        ['JSON', JSON.stringify(recordsOf(table), null, 2)],
        ['JSON', JSON.stringify([names, ...rows])],
        ['JSON_LINES', jsonLines],
        ['JSON_LINES', gzipSync(jsonLines)],
        ['XLSX', await xlsxOf({ Data: [names, ...rows.map((row) => row.map(typed))] })],
        ['PARQUET', parquetOf(columns, { codec, rowGroupSize: 7 })],
      ];
      const hashes = new Set();
      for (const [format, bytes] of files) {
        const result = await read(bytes, named(...names));
        expect(result.form.format).toBe(format);
        expectTable(result, table);
        hashes.add(result.contentHash);
      }
      expect(hashes.size).toBe(1);
    }),
    { numRuns: 40 },
  ));

test('a file of many chunks reads alike wherever they are cut', () =>
  fc.assert(
    fc.asyncProperty(tables, textForms, async ({ names, rows }, form) => {
      const long = { names, rows: Array.from({ length: 12_000 }, (_, at) => rows[at % rows.length]) };
      expectTable(await read(delimitedOf(long, form), named(...names)), long);
    }),
    { numRuns: 15 },
  ));

test('counts agree with a naive count where codes outgrow one byte and two', async () => {
  const rows = Array.from({ length: 80_000 }, (_, row) => [`v${(row * 7) % 70_000}`, `w${row % 350}`]);
  const { data } = await read(['many,some', ...rows].join('\n'), named('many', 'some'));
  expect(JSON.stringify(Object.entries(countsOf(data.table)).sort())).toBe(
    JSON.stringify(Object.entries(naiveCounts(rows)).sort()),
  );
});

describe('spellings', () => {
  const cells = fc.constantFrom(
    'male',
    'Male',
    'MALE',
    'f',
    'F',
    '1',
    '1.0',
    '1.00',
    '01',
    'NA',
    'na',
    'TRUE',
    'true',
    'x y',
    'x  y',
  );
  const rowLists = fc.array(fc.tuple(cells, fc.constantFrom('5', '5.0', '30', '', '1,200', '70.5'), cells), {
    minLength: 1,
    maxLength: 20,
  });
  const fileOf = (rows) => ['kind,age,outcome', ...rows.map((row) => row.map((cell) => `"${cell}"`))].join('\n');
  const optionSets = fc.record(
    {
      attributes: fc.tuple(
        fc.constantFrom(
          { name: 'kind' },
          { name: 'kind', values: ['Male', 'male', 'other'] },
          { name: 'kind', values: [] },
          { name: 'kind', groups: [{ label: 'Man', values: ['male'] }] },
        ),
        fc.constantFrom({ name: 'age' }, { name: 'age', bins: { cuts: [18, 65] } }),
      ),
      missingValues: fc.constantFrom([], ['NA']),
      label: fc.constant({ name: 'outcome' }),
    },
    { requiredKeys: ['attributes'] },
  );

  test('the order of the rows changes neither the spellings nor the hash', () =>
    fc.assert(
      fc.asyncProperty(
        rowLists.chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length }))),
        optionSets,
        async ([rows, shuffled], options) => {
          const [first, second] = [await read(fileOf(rows), options), await read(fileOf(shuffled), options)];
          expect(second.data).toEqual(first.data);
          expect(second.contentHash).toBe(first.contentHash);
        },
      ),
    ));

  test("a verifier gets a version's hash from its file, its definitions and its domains", () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(rowLists, optionSets), { minLength: 1, maxLength: 3 }), async (versions) => {
        let previous;
        for (const [rows, options] of versions) {
          const { data, contentHash } = await read(fileOf(rows), options, { previous });
          expect((await read(fileOf(rows), {}, { previous: frozen(data) })).contentHash).toBe(contentHash);
          previous = data;
        }
      }),
      { numRuns: 300 },
    ));
});

test('damaged files are read or refused, and never crash the reader', async () => {
  const rows = [['sex', 'age'], ...Array.from({ length: 30 }, (_, row) => [row % 3 ? 'Female' : 'Male', row])];
  const records = rows.slice(1).map(([sex, age]) => ({ sex, age }));
  const samples = [
    Buffer.from(rows.join('\n')),
    gzipSync(rows.join('\n')),
    Buffer.from(JSON.stringify(records)),
    Buffer.from(records.map((record) => JSON.stringify(record)).join('\n')),
    await xlsxOf({ Data: rows }),
    parquetOf([{ name: 'sex', data: records.map(({ sex }) => sex) }]),
  ];
  const damage = fc.tuple(
    fc.nat(samples.length - 1),
    fc.nat(),
    fc.nat(255),
    fc.boolean(),
    fc.constantFrom({}, named('sex')),
  );
  await fc.assert(
    fc.asyncProperty(damage, async ([sample, place, byte, cut, options]) => {
      const bytes = Buffer.from(samples[sample]);
      bytes[place % bytes.length] = byte;
      const texts = await read(cut ? bytes.subarray(0, place % bytes.length) : bytes, options).then(
        ({ data, warnings }) => [
          ...warnings,
          ...data.table.attributes.flatMap(({ name, values }) => [name, ...values]),
        ],
        (error) => {
          expect(error.name).toBe('LacunaError');
          return [error.message];
        },
      );
      expect(texts.join()).not.toMatch(/[\0\p{Surrogate}]/u);
    }),
    { numRuns: 500 },
  );
});
