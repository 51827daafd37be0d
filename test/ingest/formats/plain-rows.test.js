import { jest } from '@jest/globals';
import fc from 'fast-check';
import countBlock from '../../../src/ingest/formats/plain/count-block.js';
import { PlainRows } from '../../../src/ingest/formats/plain/plain-rows.js';
import { ReadAhead } from '../../../src/ingest/formats/plain/read-ahead.js';
import { RowSorter } from '../../../src/ingest/formats/row-sorter.js';
import { importTable } from '../../../src/ingest/import-table.js';
import { previewFile } from '../../../src/ingest/preview.js';
import { limited, lines, named, sourceOf } from '../support.js';
import { shardsOf } from './support.js';

afterEach(() => jest.restoreAllMocks());

const outcomeOf = (promise) => promise.catch(({ name, code, message }) => ({ name, code, message }));

/** Has the fast path count ahead from the first line, in blocks of so many lines, though on this thread. */
function countAhead(linesPerBlock) {
  const { blocksOf } = ReadAhead.prototype;
  let blocks = 0;
  jest.replaceProperty(ReadAhead, 'shortestText', 0);
  jest.spyOn(ReadAhead, 'startCounters').mockResolvedValue({
    blocksAhead: 2,
    isBusy: () => ++blocks % 3 === 0,
    blockLength: 6 * linesPerBlock,
    countBlock: async (request) => countBlock(request),
    end: async () => {},
  });
  jest.spyOn(ReadAhead.prototype, 'blocksOf').mockImplementation(function (passages) {
    return blocksOf.call(this, inPieces(passages, Math.ceil(linesPerBlock / 2)));
  });
}

async function* inPieces(passages, most) {
  for await (const { text, line } of passages) {
    const all = text.split(/(?<=\n)/);
    for (let at = 0; at < all.length; at += most) yield { text: all.slice(at, at + most).join(''), line: line + at };
  }
}

// The content hash stands for the table.
const textOf = (outcome) => JSON.stringify(outcome, (_, value) => (ArrayBuffer.isView(value) ? value.length : value));

let adopted = 0;

/** Reads with the fast path, however short the file, and without it, and gives how many rows it took. */
async function expectAlike(read, linesPerBlock = 8) {
  const { suits } = PlainRows;
  const choice = jest.spyOn(PlainRows, 'suits').mockImplementation((dialect, width) => suits(dialect, width, Infinity));
  const countRows = jest.spyOn(RowSorter.prototype, 'countRows');
  const fast = await outcomeOf(read());
  const taken = countRows.mock.calls.reduce((total, [rows]) => total + rows, 0);
  countAhead(linesPerBlock);
  const adoptions = jest.spyOn(PlainRows.prototype, 'countInOwnCodes');
  const ahead = await outcomeOf(read());
  adopted += adoptions.mock.calls.length;
  choice.mockReturnValue(false);
  const general = await outcomeOf(read());
  jest.restoreAllMocks();
  expect([textOf(fast), textOf(ahead)]).toEqual([textOf(general), textOf(general)]);
  expect(fast.name ?? 'LacunaError').toBe('LacunaError');
  return taken;
}

const NAMES = ['sex', 'age', 'town'];
const PLAIN = [
  'F',
  'M',
  'f',
  '7',
  '7.0',
  '41',
  '',
  ' F',
  'Orléans',
  '東京',
  'sixteen bytes ok',
  'x'.repeat(33),
  '"F"',
  '"a|b"',
  '"6"" tall"',
  '""',
];
const ODD = [
  '"two\nlines"',
  '6" tall',
  ' "F"',
  '"F" ',
  '#1',
  '"#1"',
  'sex',
  'age',
  'Total',
  '1,5',
  'a\0b',
  '\u00a0',
  '"open',
];
const cells = fc.oneof({ weight: 30, arbitrary: fc.constantFrom(...PLAIN) }, fc.constantFrom(...ODD));

/** "|" stands for the separator. */
const tables = fc.integer({ min: 1, max: 3 }).chain((width) => {
  const names = NAMES.slice(0, width);
  const row = fc.array(cells, { minLength: width, maxLength: width }).map((some) => some.join('|'));
  const other = fc.constantFrom(
    '',
    '||',
    names.join('|'),
    names.toReversed().join('|'),
    '# note',
    'Source: made up',
    'Source: x||',
    'F|7|a|',
  );
  const body = fc.array(fc.oneof({ weight: 25, arbitrary: row }, other), { minLength: 1, maxLength: 60, size: 'max' });
  return fc.record({ names: fc.constant(names), body });
});

const forms = fc.record({ delimiter: fc.constantFrom(',', ';', '\t'), end: fc.constantFrom('\n', '\r\n') });
const fileOf = ({ names, body }, { delimiter, end }) => [names.join('|'), ...body].join(end).replaceAll('|', delimiter);

const optionSets = fc.constantFrom(
  {},
  { countEmptyRows: true, missingValues: ['M'] },
  named('sex'),
  named('town', 'sex'),
  {
    attributes: [
      { name: 'sex' },
      { name: 'older', column: 'age', bins: { cuts: [18] }, values: ['F', 'M', 'Orléans'] },
      { name: 'age' },
    ],
  },
);
const limits = fc.constantFrom({}, {}, {}, { maxCombinations: 9 }, { maxValuesPerAttribute: 6 });

test('the fast path gives the counts, account, warnings and refusals of the general one', async () => {
  let taken = 0;
  await fc.assert(
    fc.asyncProperty(tables, forms, optionSets, limits, async (table, form, options, some) => {
      const source = sourceOf(fileOf(table, form));
      taken += await expectAlike(() => importTable(source, options, limited(some)));
    }),
    { numRuns: 200 },
  );
  expect(taken).toBeGreaterThan(300);
  expect(adopted).toBeGreaterThan(50);
});

test('and its preview, of one file or several', async () => {
  let taken = 0;
  await fc.assert(
    fc.asyncProperty(tables, forms, fc.constantFrom('', 'site=A/'), async (table, form, folder) => {
      const half = { names: table.names.toReversed(), body: table.body.slice(10) };
      const source = shardsOf({ [`${folder}a`]: fileOf(table, form), [`${folder}b`]: fileOf(half, form) });
      taken += await expectAlike(() => previewFile(source, {}));
      taken += await expectAlike(() => importTable(source, folder ? named('site', 'sex') : {}));
    }),
    { numRuns: 25 },
  );
  expect(taken).toBeGreaterThan(100);
});

describe('past the room that the kernel has for cells and combinations', () => {
  const rows = Array.from({ length: 70_000 }, (_, row) => `${(row * 7919) % 60_001},${row % 300},v${row % 151}`);
  const source = sourceOf(lines('income,age,town', rows.join('\n'), '', 'Source: made up'));

  test('the results are alike', async () => {
    expect(await expectAlike(() => previewFile(source, {}), 5000)).toBeGreaterThan(69_000);
    expect(await expectAlike(() => importTable(source, named('age', 'town')), 5000)).toBeGreaterThan(69_000);
  });

  test.each([45_299, 45_300])('a limit of %d combinations falls alike', async (maxCombinations) => {
    const read = () => importTable(source, named('age', 'town'), limited({ maxCombinations }));
    await expectAlike(read, 50_000);
    expect((await outcomeOf(read())).code).toBe(maxCombinations < 300 * 151 ? 'LIMIT_EXCEEDED' : undefined);
  });
});

test.each([
  [39, 'LIMIT_EXCEEDED'],
  [40, 'BAD_USER_INPUT'],
])('with room for %d combinations, a bad cell after 40 of them gives %s', async (maxCombinations, code) => {
  const rows = Array.from({ length: 60 }, (_, row) => `${row === 40 ? 'old' : row % 2},v${row}`);
  const options = { attributes: [{ name: 'age', bins: { cuts: [1] } }, { name: 'town' }] };
  const read = () => importTable(sourceOf(lines('age,town', ...rows)), options, limited({ maxCombinations }));
  await expectAlike(read, 30);
  expect((await outcomeOf(read())).code).toBe(code);
});

test('real threads count a block as this one does', async () => {
  const { startBlockThreads } = await import('../../../dist/ingest/formats/plain/block-threads.js');
  const shape = { delimiter: ',', width: 2, positions: [1], isWatched: false, nameSketches: new Set() };
  const threads = await startBlockThreads(2);
  const counted = await threads.countBlock({ shape, texts: ['F,north\nM,south\n', 'M,north\n\nF,east\n', 'F,west\n'] });
  await threads.end();
  expect(counted).toMatchObject({ rows: 3, lastRow: 'M,north\n', textsBegun: 2, rest: '\nF,east\n' });
  expect(counted.newCells.join(' ')).toBe('0,north,0 0,south,1');
  expect([...counted.weights]).toEqual([2, 1]);
});
