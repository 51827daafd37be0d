import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expectRefusal, lines, named, read, readCounts, warning } from './support.js';

const sexAndRace = named('sex', 'race');
const COUNTS = { 'F|Black': 2, 'M|White': 1 };
const BODY = ['F,Black', 'M,White', 'F,Black'];

describe('forms', () => {
  test.each([
    ['titles of several cells', lines('Enrolment, 2024', 'Site,North', '', 'sex,race', ...BODY)],
    ['titles padded by a spreadsheet', lines('Enrolment,', ',', 'sex,race', ...BODY, ',')],
    ['a title that names a column', lines('Sex', 'sex,race', ...BODY)],
    ['columns aligned with spaces', lines('  sex   race ', '  F     Black', '  M     White', '  F     Black')],
    ['a separator at the end of the rows alone', lines('sex,race', ...BODY.map((row) => `${row},`))],
    ['a separator at the end of the header alone', lines('sex,race,', ...BODY)],
    ['an unnamed index column', lines(',sex,race', ...BODY.map((row, at) => `${at},${row}`))],
    ['two files joined', lines('sex,race', BODY[0], '\ufeffsex,race', ...BODY.slice(1))],
    ['a comment among the rows', lines('sex,race', BODY[0], '# second site', ...BODY.slice(1))],
    ['doubled carriage returns', ['sex,race', ...BODY].join('\r\r\n')],
    ['a repeated name that is not asked for', lines('x,sex,x,race', '1,F,2,Black', '1,M,2,White', '1,F,2,Black')],
    ['UTF-32', iconv.encode(lines('sex,race', ...BODY), 'utf-32le', { addBOM: true })],
    ['two gzip members', Buffer.concat([gzipSync(lines('sex,race', BODY[0])), gzipSync(lines(...BODY.slice(1)))])],
  ])('%s', async (_, file) => expect(await readCounts(file, sexAndRace)).toEqual(COUNTS));

  test('titles are found without attributes to go by', async () => {
    const file = lines('Enrolment, 2024', '', 'sex,race,arm', ...BODY.map((row) => `${row},A`));
    expect((await read(file)).data.definitions).toEqual(named('sex', 'race', 'arm').attributes);
  });

  test('single spaces keep an empty cell', async () => {
    expect(await readCounts(lines('a b c', 'x  z', 'x y z'), named('b'))).toEqual({ '(missing)': 1, y: 1 });
  });

  test('one column is not split at spaces or decimal commas, and a quoted empty cell is a row', async () => {
    const file = lines('marital status', 'Never married', '""', '', 'Never married');
    expect(await readCounts(file, named('marital status'))).toEqual({ 'Never married': 2, '(missing)': 1 });
    const attributes = [{ name: 'dose', bins: { cuts: [2] } }];
    expect(await readCounts(lines('dose', '1,5', '2,5'), { attributes })).toEqual({ 'under 2': 1, '2 and over': 1 });
  });

  test('a header in brackets is no JSON', async () => {
    expect(await readCounts(lines('[sex],[race]', ...BODY))).toEqual(COUNTS);
  });

  test('two separators that fit alike are settled by "delimiter"', async () => {
    const file = lines('a,b;c', 'x,y;z');
    await expectRefusal(read(file), /"," or at ";".*"delimiter"/);
    expect(await readCounts(file, { delimiter: ';' })).toEqual({ 'x,y|z': 1 });
  });

  test('every line is accounted for', async () => {
    const file = lines('"junk', 'sep=;', 'Title', 'sex;note', 'F;"two', 'lines"', '', ' ', 'M;x');
    const result = await read(file, { ...named('sex'), skipLines: 1 });
    expect(result.form).toEqual({ format: 'DELIMITED', gzip: false, encoding: 'utf-8', delimiter: ';', header: true });
    expect(result.lines).toEqual({
      read: 8,
      counted: 2,
      skipped: [
        { reason: 'skipLines', count: 1, firstLine: 1 },
        { reason: 'separator hint', count: 1, firstLine: 2 },
        { reason: 'title', count: 1, firstLine: 3 },
        { reason: 'header', count: 1, firstLine: 4 },
        { reason: 'blank', count: 2, firstLine: 7 },
      ],
    });
  });

  test.each([
    [[...BODY, 'Total,3'], /last row \(line 5, "Total"\) looks like a total/],
    [[',', ...BODY], /every cell empty were skipped as blank, from line 2/],
    [[...BODY, 'F,Black,'], /extra empty cells on line 5/],
  ])('a doubtful row is warned about: %j', async (rows, message) => {
    expect((await read(lines('sex,race', ...rows), sexAndRace)).warnings).toContainEqual(warning(message));
  });

  test('a clean file has no warning', async () => {
    expect((await read(lines('sex,race', ...BODY))).warnings).toEqual([]);
  });
});

describe('headers', () => {
  const columnNames = ['sex', 'race'];

  test('"columnNames" names a file that has none, and a header that equals them is not counted', async () => {
    expect(await readCounts(lines(...BODY), { columnNames })).toEqual(COUNTS);
    expect(await readCounts(lines('Sex,Race', ...BODY), { columnNames })).toEqual(COUNTS);
    expect(await readCounts(lines('q1,q2', ...BODY), { columnNames, header: true })).toEqual(COUNTS);
  });

  test('a first row of data is counted, however empty', async () => {
    expect(await readCounts(lines('F,', ...BODY), { columnNames })).toEqual({ ...COUNTS, 'F|(missing)': 1 });
  });

  test('a first row that looks like data is counted, and the columns are named by number', async () => {
    const result = await read(lines(...BODY, 'F,White'));
    expect(result.lines.counted).toBe(4);
    expect(result.data.definitions).toEqual(named('column 1', 'column 2').attributes);
    expect(result.warnings).toEqual([warning(/"columnNames"/)]);
    await expectRefusal(read(lines(...BODY, 'F,White'), sexAndRace), /no column "sex".*no header.*"columnNames"/);
  });

  test('sorted rows with no header are not taken for a header and its copies', async () => {
    const sorted = await read(lines(...Array(40).fill('Male,Married'), 'Female,Single'));
    expect(sorted.lines.counted).toBe(41);
    const afterEmptyFiles = await read(lines('sex,race', 'sex,race', 'sex,race', ...BODY));
    expect(afterEmptyFiles.lines.counted).toBe(BODY.length);
  });

  test('a value is not taken for the name of a column', async () => {
    await expectRefusal(read(lines('sex,race', ...BODY), named('White')), /no column "White"/);
  });

  test('a repeated name must be told apart', async () => {
    const file = lines('race,race', 'Black,White');
    await expectRefusal(read(file, named('race')), /"race \(1\)", "race \(2\)"/);
    expect(await readCounts(file, { attributes: [{ name: 'race', column: 'race (2)' }] })).toEqual({ White: 1 });
  });

  test('a header alone gives a table of no rows', async () => {
    const result = await read('sex,race\n', sexAndRace);
    expect(result.data.table.counts).toHaveLength(0);
    expect(result.warnings).toEqual(['The file has no rows of data.']);
  });
});

describe('encodings', () => {
  const filler = 'x\n'.repeat(50_000);

  test('Windows-1252 is found however late it shows, with a warning', async () => {
    const result = await read(iconv.encode(`city\n${filler}Besançon\n`, 'windows-1252'));
    expect(result.data.table.attributes[0].values).toEqual(['Besançon', 'x']);
    expect(result.form.encoding).toBe('windows-1252');
    expect(result.warnings).toEqual([warning(/Windows-1252.*"encoding"/)]);
  });

  test.each([
    ['windows-1251', 'Москва'],
    ['shift_jis', '東京都'],
  ])('%s must be named', async (encoding, city) => {
    const file = iconv.encode(lines('city', city), encoding);
    await expectRefusal(read(file), /^Line 2 .*"encoding"/);
    expect(await readCounts(file, { encoding })).toEqual({ [city]: 1 });
  });

  test('a file of two encodings is refused, whichever comes first', async () => {
    const [utf8, legacy] = [Buffer.from('Orléans\n'), Buffer.from('Orléans\n', 'latin1')];
    for (const [first, last] of [
      [utf8, legacy],
      [legacy, utf8],
    ]) {
      const file = Buffer.concat([Buffer.from('city\n'), first, Buffer.from(filler), last]);
      await expectRefusal(read(file), /^Line 50003 .*"encoding"/);
    }
  });
});

describe('refusals', () => {
  test.each([
    ['half a name', lines('sex at birth,race', 'F at birth,Black'), /no column "sex"/],
    ['an unknown column', lines('sex,rase', ...BODY), /no column "race". Did you mean "rase"\?/],
    ['a short row', lines('sex,race', 'F,Black', 'M', 'F,Black'), /^Line 3 has 1 cell, but the table has 2 columns/],
    ['a long row', lines('sex,race', 'F,Black,x', ...BODY), /^Line 2 has 3 cells/],
    ['rows that are all long', lines('sex,race', 'F,Black,x', 'F,White,y'), /^Line 2 has 3 cells.*"columnNames"/],
    ['a row after a quoted line break', lines('sex,race', 'F,"a', 'b"', 'M'), /^Line 4 has 1 cell/],
    ['an open quote', lines('sex,race', ...BODY, 'M,"White', 'F,Black'), /^Line 5 has a quote/],
    ['text after a quote', lines('sex,race', ...BODY, '"M"x,"White"'), /^Line 5 has a quote/],
    ['a NUL in a value', lines('sex,race', 'F,Bl\0ack'), /^Line 2, in "race", has a NUL/],
    ['a NUL in a name', lines('sex,race,no\0te', 'F,Black,x'), /^The header has a NUL/],
    ['no bytes', '', /empty/],
    ['only blank lines', ' \n\n', /empty/],
    ['a gzip file cut short', gzipSync(lines('sex,race', ...BODY)).subarray(0, -5), /cut short/],
    ['the start of an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /workbook is damaged/],
    ['a web page', '<!DOCTYPE html><title>Sign in</title>', /web page/],
    ['bytes that are no text', Buffer.alloc(100, 1), /not text/],
  ])('%s', (_, file, message) => expectRefusal(read(file, sexAndRace), message));

  test('a ragged row is no title when no attributes are given', async () => {
    await expectRefusal(read(lines('a,b,c', '1,2')), /^Line 2 has 2 cells/);
    await expectRefusal(read(lines('a,b', 'x,y,z', 'u,v,w')), /^Line 2 has 3 cells/);
    await expectRefusal(read(lines('a', 'x', 'y,z')), /^Line 3 has 2 cells/);
  });

  test('too few "columnNames"', () =>
    expectRefusal(read(lines('1,2,3'), { columnNames: ['a', 'b'] }), /3 cells.*2 names/));
});
