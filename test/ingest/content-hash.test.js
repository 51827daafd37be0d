import { createHash } from 'node:crypto';
import { tableFromCodes } from '../../src/coverage/count-table.js';
import { contentHashOf } from '../../src/ingest/content-hash.js';

const attributes = [
  { name: 'sex', values: ['F', 'M'] },
  { name: 'région', values: ['Nord', 'Sud', '"Est"'] },
];
const rows = [
  [0, 1],
  [1, 0],
];
const table = tableFromCodes(attributes, rows, [3, 2 ** 40]);

test('the hash never changes', () => {
  expect(contentHashOf(table)).toBe('fe78d1908a101247283f5d23adcba1e73f097db51854e8c4892b949fa5db33f1');
});

test('it is the SHA-256 of the documented bytes', () => {
  const values = Array.from({ length: 300 }, (_, code) => `v${code}`);
  const wide = tableFromCodes(
    [attributes[0], { name: 'site', values }],
    [
      [1, 2],
      [0, 258],
    ],
    [1, 2],
  );
  const head = `lacuna.content.v1\n[["sex",["F","M"]],["site",${JSON.stringify(values)}]]\n2\n`;
  const body = Buffer.from(['0001', '02010200', '0000000000000040', '000000000000f03f'].join(''), 'hex');
  expect(contentHashOf(wide)).toBe(createHash('sha256').update(head).update(body).digest('hex'));
});

test('it ignores the order of rows and the width of codes in memory', () => {
  const reversed = {
    attributes,
    columns: table.columns.map((column) => column.toReversed()),
    counts: table.counts.toReversed(),
  };
  expect(contentHashOf(reversed)).toBe(contentHashOf(table));
  expect(contentHashOf({ ...table, columns: table.columns.map((column) => Uint32Array.from(column)) })).toBe(
    contentHashOf(table),
  );
});

test('it follows names, domains and counts', () => {
  const others = [
    { ...table, attributes: attributes.with(0, { name: 'gender', values: ['F', 'M'] }) },
    { ...table, attributes: attributes.with(0, { name: 'sex', values: ['F', 'M', 'X'] }) },
    tableFromCodes(attributes, rows, [3, 2 ** 40 + 1]),
    tableFromCodes(attributes, rows, [2 ** 40, 3]),
  ];
  expect(new Set([table, ...others].map(contentHashOf)).size).toBe(5);
});
