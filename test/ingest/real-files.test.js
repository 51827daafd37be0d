import { readFileSync } from 'node:fs';
import { rowCountOf } from '../../src/coverage/count-table.js';
import { findMups } from '../../src/coverage/search/find-mups.js';
import { describeWithRealData, realFile } from '../support/real-data.js';
import { realCases } from './real-cases.js';
import { named, preview, read, readCounts } from './support.js';

describeWithRealData('published files, untouched', () => {
  test.each(realCases)('$file gives its known MUPs', async ({ file, rows, options, mups }) => {
    const { table } = (await read(readFileSync(realFile(file)), options)).data;
    expect(rowCountOf(table)).toBe(rows);
    for (const [threshold, count] of Object.entries(mups)) {
      expect(findMups(table, { threshold: Number(threshold) }).mups.coverages.length).toBe(count);
    }
  });

  test.each(realCases)('$file imports by its preview, with no other option', async ({ file, rows }) => {
    const bytes = readFileSync(realFile(file));
    const { suggestedAttributes: attributes } = await preview(bytes);
    expect(rowCountOf((await read(bytes, { attributes })).data.table)).toBe(rows);
  });

  test.each([
    'comma_in_quotes',
    'empty',
    'empty_crlf',
    'escaped_quotes',
    'json',
    'newlines',
    'newlines_crlf',
    'quotes_and_newlines',
    'simple',
    'simple_crlf',
    'utf8',
  ])('csv-spectrum: %s', async (name) => {
    const text = readFileSync(realFile(`csv-spectrum/csvs/${name}.csv`), 'utf8');
    const records = JSON.parse(readFileSync(realFile(`csv-spectrum/json/${name}.json`), 'utf8'));
    const keyOf = (record) =>
      Object.values(record)
        .map((cell) => cell || '(missing)')
        .join('|');
    // These copies have lost their carriage returns.
    const file = name.endsWith('_crlf') ? text.replace(/\r?\n/g, '\r\n') : text;
    const counts = await readCounts(file, named(...Object.keys(records[0])));
    expect(counts).toEqual(Object.fromEntries(records.map((record) => [keyOf(record), 1])));
  });
});
