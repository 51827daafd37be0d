import { CHUNK_BYTES } from '../../../src/ingest/text/chunks.js';
import { expectRefusal } from '../support.js';
import { columnOf, scan } from './support.js';

const RECORDS = ['{"a": NaN}', '{"a":-Infinity}', '{"a": "x, NaN"}', '{"a": "\\": NaN"}', '{"a": [NaN,\tInfinity]}'];
const CELLS = ['', '-Infinity', 'x, NaN', '": NaN', '[null,"Infinity"]'];

test.each([`[${RECORDS}]`, RECORDS.join('\n')])("Python's NaN is missing, except in a string: %j", async (file) => {
  expect(await columnOf(file)).toEqual(CELLS);
});

test('wherever a chunk ends', async () => {
  const rest = `"},${RECORDS.slice(0, 3)}]`;
  for (let cut = 0; cut < rest.length; cut++) {
    const file = '[{"a":"'.padEnd(CHUNK_BYTES - cut, 'x') + rest;
    expect((await columnOf(file)).slice(1)).toEqual(CELLS.slice(0, 3));
  }
});

test('other words are refused', () => expectRefusal(scan('[{"a": Nan}]'), /not valid/));
