import { expectRefusal, warning } from '../support.js';
import { columnOf, rowsOf, scan } from './support.js';
import { odsCell, odsFrom, workbookOf, xlsxFrom, zipOf } from './writers/workbooks.js';

const under = (...cells) => [['a'], ...cells.map((cell) => [cell])];
const HEADER = { header: true };
/** 2024-03-01 in the 1900 system. */
const DAY = 45_352;

describe.each([
  ['xlsx', (format, number) => xlsxFrom(under(`<c s="1"><v>${number}</v></c>`), { formats: [format] })],
  ['xls', (z, v) => workbookOf(under({ t: 'n', v, z }))],
])('a number in %s', (_, fileOf) => {
  test.each([
    ['m/d/yyyy', DAY, '2024-03-01'],
    ['[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', DAY + 0.75, '2024-03-01'],
    ['dd.mm.yy hh:mm;@', DAY + 0.75, '2024-03-01 18:00:00'],
    ['yyyy"年"m"月"d"日"', DAY, '2024-03-01'],
    ['mmm-yy', DAY + 14, '2024-03'],
    ['yyyy', DAY, '2024'],
    ['d-mmm', DAY, '1-Mar'],
    ['dddd', DAY, 'Friday'],
    ['yyyy-mm-dd', 1, '1900-01-01'],
    ['h:mm AM/PM', DAY + 0.75, '18:00:00'],
    ['h:mm', 0, '00:00:00'],
    ['[h]:mm', 36.5 / 24, '36:30'],
    ['[h]:mm:ss', 36.5 / 24, '36:30:00'],
    ['mm:ss', 330 / 86_400, '05:30'],
    ['00000', 2134, '02134'],
    ['00000', 90210, 90210],
    ['000\\-00\\-0000', 12_345_678, '012-34-5678'],
    ['"P"000', 7, 'P007'],
    ['000.0', 3.1, '003.1'],
    ['00', 2.5, 2.5],
    ['0.00', 2.345, 2.345],
    ['#,##0 "days"', 1234, 1234],
    ['0.00E+00', 1234, 1234],
    ['0%', 0.25, 0.25],
    ['[Red]General', 7, 7],
  ])('with the format %s, %d reads as %j', async (format, number, shown) => {
    expect(await columnOf(fileOf(format, number), HEADER)).toEqual([shown]);
  });
});

describe('xlsx', () => {
  test.each([
    ['1', '2024-03-01', 0],
    ['true', '2024-03-01', 1],
    ['false', '2020-02-29', 0],
  ])('date1904="%s" gives %s', async (flag, date, corrections) => {
    const settings = `<workbookPr date1904="${flag}"/>`;
    const result = await scan(xlsxFrom(under(`<c s="1"><v>${DAY - 1462}</v></c>`), { formats: [14], settings }));
    expect([result.rows, result.corrections.length]).toEqual([[[date]], corrections]);
  });

  test('a truth value has two spellings', async () => {
    const file = xlsxFrom(under(...['1', 'true', '0', 'false'].map((value) => `<c t="b"><v>${value}</v></c>`)));
    expect(await columnOf(file)).toEqual(['true', 'true', 'false', 'false']);
  });

  test('ISO dates, times and durations are read as they are written', async () => {
    const cells = [
      [0, '2024-03-01T00:00:00'],
      [0, '2024-03-31T02:30:00Z'],
      [0, '09:30:00'],
      [1, '2024-03-01T23:00'],
      [2, 'PT36H30M'],
    ];
    const file = xlsxFrom(under(...cells.map(([style, text]) => `<c t="d" s="${style}"><v>${text}</v></c>`)), {
      formats: [14, 46],
    });
    expect(await columnOf(file)).toEqual(['2024-03-01', '2024-03-31 02:30:00', '09:30:00', '2024-03-01', '36:30:00']);
  });

  test('a cell without an address follows the one before it', async () => {
    const file = xlsxFrom([
      ['a', 'b', 'c'],
      ['<c r="B2"><v>1</v></c>', 2],
      ['<c/>', 3],
    ]);
    expect(await rowsOf(file)).toEqual([
      ['', 1, 2],
      ['', 3, ''],
    ]);
  });

  test('a string is all its runs, without the guide to its pronunciation', async () => {
    const strings =
      '<si><r><t>東</t></r>\n<r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si><si><t>a_x000A_&#x1F600;&amp;<![CDATA[<]]></t></si>';
    const file = xlsxFrom(under('<c t="s"><v>0</v></c>', '<c t="s"><v>1</v></c>'), { strings });
    expect(await columnOf(file)).toEqual(['東京', 'a\n😀&<']);
    await expectRefusal(scan(xlsxFrom(under('<c t="s"><v>2</v></c>'), { strings })), /cell A2 refers to no text/);
  });

  describe('a formula whose stored result is 0', () => {
    const formula = (result) => `<c><f>A1</f><v>${result}</v></c>`;
    const rows = [
      ['never', 'given', 'plain'],
      [formula(0), formula(0), 0],
      [formula(0), formula(5), 0],
    ];

    test.each(['1', 'true'])('is missing under fullCalcOnLoad="%s", unless its column has results', async (flag) => {
      expect(await scan(xlsxFrom(rows, { settings: `<calcPr fullCalcOnLoad="${flag}"/>` }))).toMatchObject({
        rows: [
          ['', 0, 0],
          ['', 5, 0],
        ],
        warnings: [warning(/without a result.*"A2", "A3"\./)],
        corrections: [warning(/never calculated/)],
      });
    });

    test('is 0 in a workbook that was calculated', async () => {
      expect(await scan(xlsxFrom(rows))).toMatchObject({
        rows: [
          [0, 0, 0],
          [0, 5, 0],
        ],
        warnings: [],
        corrections: [],
      });
    });
  });
});

describe('ods', () => {
  test.each([
    ['float" office:value="2134', '02134', '02134'],
    ['float" office:value="0.5', '0.50', 0.5],
    ['percentage" office:value="0.25', '25%', 0.25],
    ['boolean" office:boolean-value="true', 'WAHR', 'true'],
    ['date" office:date-value="2024-03-01T18:00:00', '01.03.24', '2024-03-01'],
    ['date" office:date-value="2024-03-01T18:00:00', '03/01/24 06:00 PM', '2024-03-01 18:00:00'],
    ['time" office:time-value="PT18H00M00S', '06:00 PM', '18:00:00'],
    ['time" office:time-value="PT36H30M00S', '36:30', '36:30'],
    ['string', 'a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c', 'a  b\nc'],
  ])('a cell of type "%s", shown as %s, reads as %j', async (type, shown, cell) => {
    expect(await columnOf(odsFrom(under(odsCell(`office:value-type="${type}"`, shown))), HEADER)).toEqual([cell]);
  });

  const repeated = (rows, ...cells) =>
    `<table:table-row table:number-rows-repeated="${rows}">${cells.join('')}</table:table-row>`;
  const text = (shown, more = '') => odsCell(`office:value-type="string" ${more}`, shown);

  test('repeated and merged cells count on each of their rows, and comments and empty rows do not', async () => {
    const commented = text('M').replace('>', '><office:annotation><text:p>Ask</text:p></office:annotation>');
    const file = odsFrom([
      ['site', 'sex'],
      repeated(2, text('x', 'table:number-columns-repeated="2"')),
      [text('North', 'table:number-rows-spanned="2"'), 'F'],
      ['<table:covered-table-cell/>', commented],
      repeated(1_000_000, '<table:table-cell table:number-columns-repeated="16384"/>'),
    ]);
    expect(await rowsOf(file)).toEqual([
      ['x', 'x'],
      ['x', 'x'],
      ['North', 'F'],
      ['North', 'M'],
    ]);
  });

  test('an error and a formula without a result are missing, with warnings', async () => {
    const cells = [
      odsCell('office:value-type="string" calcext:value-type="error"', '#DIV/0!'),
      '<table:table-cell table:formula="of:=1"/>',
    ];
    expect(
      await scan(
        odsFrom([
          ['a', 'b', 'c'],
          [...cells, 'x'],
        ]),
      ),
    ).toMatchObject({
      rows: [['', '', 'x']],
      warnings: [warning(/error.*"A2"/), warning(/without a result.*"B2"/)],
    });
  });

  test('a cell repeated over the whole sheet is refused before it fills the memory', () =>
    expectRefusal(
      scan(odsFrom([repeated(1_000_000, text('x', 'table:number-columns-repeated="16384"'))])),
      /cells.*CSV/,
      'LIMIT_EXCEEDED',
    ));

  test('the limit on unpacking holds', () =>
    expectRefusal(
      scan(odsFrom(under('x'.repeat(5000))), {}, { limits: { maxDecompressedBytes: 5000 } }),
      /DECOMPRESSED/,
      'LIMIT_EXCEEDED',
    ));
});

describe('xls', () => {
  test('has the 1904 system, truth values and errors', async () => {
    const rows = [
      ['a', 'b', 'c'],
      [{ t: 'n', v: DAY - 1462, z: 'yyyy-mm-dd' }, true, { t: 'e', v: 7 }],
    ];
    expect(await scan(workbookOf(rows, 'xls', { date1904: true }))).toMatchObject({
      rows: [['2024-03-01', 'true', '']],
      warnings: [warning(/error.*"C2"/)],
    });
  });

  test('of Excel 95 is read', async () => {
    expect(await columnOf(workbookOf(under('x', 2), 'biff5'))).toEqual(['x', 2]);
  });
});

test.each([
  ['xlsb', () => workbookOf(under('x'), 'xlsb'), /\(xlsb\).*Save it as xlsx/],
  ['a document of Word', () => zipOf({ '_rels/.rels': '<a/>', 'word/document.xml': '<a/>' }), /Word/],
  ['a document of LibreOffice', () => zipOf({ 'content.xml': '<office:text/>' }), /no workbook/],
  [
    'an ods with a password',
    () => zipOf({ 'content.xml': '?', 'META-INF/manifest.xml': '<m:encryption-data/>' }),
    /password/,
  ],
])('%s is refused by its name', (_, fileOf, message) => expectRefusal(scan(fileOf()), message));
