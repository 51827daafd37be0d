import fc from 'fast-check';
import { stringify } from 'csv-stringify/sync';
import { expectRefusal, lines, warning } from '../support.js';
import { columnOf, rowsOf, scan, skippedOf } from './support.js';
import { xlsxFrom } from './writers/workbooks.js';

const split = (...texts) => texts.map((text) => text.split('|'));
const importIds = (...ids) => ids.map((id) => JSON.stringify({ ImportId: id }));
const PEOPLE = split('1|F|30', '2|M|41', '3|F|52', '4|M|30');
const RESPONSES = split('R_1a|F|North', 'R_2b|M|North', 'R_3c|F|South', 'R_4d|M|South');

describe.each([
  ['text', (rows) => stringify(rows)],
  ['a workbook', (rows) => xlsxFrom(rows)],
])('in %s', (_, fileOf) => {
  test.each([
    ['SurveyMonkey', split('Respondent ID|Sex|Age', '|Response|Open-Ended Response'), PEOPLE],
    ['SurveyMonkey without its respondents', split('Site|Sex|Region', 'Response|Response|Response'), RESPONSES],
    ['SurveyMonkey in another language', split('ID|Sexo|Región', '|Respuesta|Respuesta'), RESPONSES],
    [
      'Qualtrics',
      [...split('ResponseId|Q1|Q2', 'Antwort-ID|Geschlecht|Wohnort'), importIds('_recordId', 'QID1', 'QID2')],
      RESPONSES,
    ],
    ['Qualtrics with embedded data', [...split('id|arm|age', 'id|arm|age'), importIds('id', 'arm', 'age')], PEOPLE],
    ['Qualtrics without its third row', split('ResponseId|Q1|Q2', '回答ID|性別|地域'), RESPONSES],
    [
      'the census',
      split('GEO_ID|NAME|B01_001E', 'Geography|Geographic Area Name|Estimate!!Total:'),
      split('04US01|Alabama|(X)'),
    ],
    ['codes over labels', split('SERIAL|SEX|AGEP', 'Number of the household|Sex of person|Age in years'), PEOPLE],
    ['codes over questions', split('id|Q1|Q2', 'Respondent|What is your sex?|Where do you live?'), RESPONSES],
    ['units', split('name|weight|height', '|kg|cm'), split('Ann|60|170', 'Bo|80|182', 'Cy|71|175')],
    ['HXL tags', split('Number|Sex|Age', '#meta+id|#sex|'), PEOPLE],
  ])('the header of %s is found, whatever is asked for', async (_, header, body) => {
    for (const wanted of [[], header[0].slice(1)]) {
      const result = await scan(fileOf([['Enrolment'], [''], ...header, ...body]), {}, { wanted });
      expect(result).toMatchObject({ names: header[0], rows: body, form: { headerRows: header.length } });
      expect(skippedOf(result)).toEqual({ title: 1, blank: 1, header: header.length });
      expect(result.warnings).toContainEqual(warning(/header was taken to be \w+ 3 to .*"headerRows"/));
      expect(result.corrections).toEqual([`the header takes ${header.length} rows`]);
    }
  });

  test("a question's columns, one for each answer, are one column that declares them", async () => {
    const { names, rows, facts } = await scan(
      fileOf(
        split(
          'ID|Sex||||Pets||Rate||||Town|',
          '|F|M|X|Other (please specify)|Cat|Dog|Food - Good|Food - Bad|Bed - Good|Bed - Bad|Response|Why?',
          '1|F||||Cat|Dog|Good|||Bad|Lyon|Work',
          '2||M||||Dog||Bad|Good||Nice|',
          '3||||Agender|||||||Lyon|',
        ),
      ),
    );
    expect(names).toEqual(['ID', 'Sex', 'Pets', 'Rate: Food', 'Rate: Bed', 'Town', 'Town: Why?']);
    expect(rows).toEqual(
      split('1|F|Cat;Dog|Good|Bad|Lyon|Work', '2|M|Dog|Bad|Good|Nice|', '3|Other (please specify)||||Lyon|'),
    );
    expect(facts.slice(1, 3)).toEqual([
      { values: ['F', 'M', 'X', 'Other (please specify)'] },
      { values: ['Cat', 'Dog'], separator: ';' },
    ]);
  });

  test.each([
    ['a rule', split('---', 'Dataset: deaths', 'Suppressed below ten', '---')],
    ['a source', split('Source: the registry')],
    ['a source in another language', split('', 'Quelle: Destatis', '© 2024')],
    ['footnotes', split('* Provisional figures', '', '(1) Ages are at entry')],
    ['a sentence', split('The figures are provisional and may change.')],
    ['two cells', split('', 'Source:|The registry')],
  ])('notes that start with %s are skipped', async (_, notes) => {
    const result = await scan(fileOf([['id', 'sex', 'age'], ...PEOPLE, ...notes]));
    expect(result.rows).toEqual(PEOPLE);
    expect(skippedOf(result).footer).toBe(notes.filter(([text]) => text).length);
    expect(result.warnings).toEqual([warning(/^Skipped .* of notes under the table, from \w+ [67]/)]);
  });
});

describe('headers of several rows', () => {
  const qualtrics = stringify([
    ...split('ResponseId|Q1|Q2', 'Response ID|Your sex?|Your home?'),
    importIds('a', 'b', 'c'),
    ...RESPONSES,
  ]);

  test('a column answers to its question too', async () => {
    const { rows, facts } = await scan(qualtrics, {}, { wanted: ['Your sex?', 'Your home?'] });
    expect([rows, facts[1]]).toEqual([RESPONSES, { aliases: ['Your sex?'] }]);
  });

  test('are skipped where files were joined', async () => {
    const result = await scan(qualtrics + qualtrics);
    expect([result.rows.length, skippedOf(result)]).toEqual([8, { header: 3, 'repeated header': 3 }]);
  });

  test('are found although the questions fill more than a chunk', async () => {
    const file = qualtrics.replace('Your sex?', `"${'Please read this first.\n'.repeat(4000)}"`);
    expect(await rowsOf(file)).toEqual(RESPONSES);
  });

  test('a comment beside one choice is a column of its own', async () => {
    const { names, rows } = await scan(lines('ID,Sex,,', ',F,M,Comment', '1,F,,Why ask', '2,,M,'));
    expect([names, rows]).toEqual([['ID', 'Sex', 'Sex: Comment'], split('1|F|Why ask', '2|M|')]);
  });

  test('answer columns are known despite a slip of case, or a column that was added later', async () => {
    const file = lines('ID,Sex,,wave', ',Female,Male,1', '7,female,,1', '8,,Male,1', '9,Female,,1');
    expect(await rowsOf(file)).toEqual(split('7|Female|1', '8|Male|1', '9|Female|1'));
  });

  test('a question that only later rows answer is joined too', async () => {
    const rows = Array.from({ length: 100 }, (_, row) => `${row},${'x'.repeat(1000)},${row < 99 ? ',' : 'Cat,Dog'}`);
    const { names, facts } = await scan(lines('ID,Essay,Pets,', ',Open-Ended Response,Cat,Dog', ...rows));
    expect([names, facts[2].separator]).toEqual([['ID', 'Essay', 'Pets'], ';']);
  });

  test('answers that were exported as numbers take their texts', async () => {
    expect(await rowsOf(lines('ID,Sex,,', ',F,M,X', '7,1,,', '8,,2,', '9,1,,'))).toEqual(split('7|F', '8|M', '9|F'));
  });

  test('a name over several columns of numbers is part of each name', async () => {
    const { names } = await scan(lines('Region,Men,,Women,', ',young,old,young,old', 'North,5,6,7,8', 'South,4,3,2,9'));
    expect(names).toEqual(['Region', 'Men: young', 'Men: old', 'Women: young', 'Women: old']);
  });

  test('doubt stops the import, and "headerRows" settles it either way', async () => {
    const file = stringify([...split('id|sex|age', 'number|gender|years'), ...PEOPLE]);
    await expectRefusal(scan(file), /^Line 2 .* may be a second row of the header.*"headerRows" to 2/);
    expect(await scan(file, { headerRows: 2 })).toMatchObject({
      names: ['id', 'sex', 'age'],
      rows: PEOPLE,
      warnings: [],
    });
    expect(await scan(file, { headerRows: 1 })).toMatchObject({ lines: { counted: 5 }, warnings: [] });
    expect(await rowsOf(file, { headerRows: 2 }, { wanted: ['gender', 'years'] })).toEqual(PEOPLE);
    expect(await scan(file, { headerRows: 2, columnNames: ['a', 'b', 'c'] })).toMatchObject({
      names: ['a', 'b', 'c'],
      rows: PEOPLE,
    });
    await expectRefusal(scan(file, { headerRows: 2, header: false }), /"headerRows".*"header"/);
  });

  test('"headerRows" counts an empty row, and no title', async () => {
    expect(
      await rowsOf(stringify([['Enrolment'], ...split('id|sex|age', '||'), ...PEOPLE]), { headerRows: 2 }),
    ).toEqual(PEOPLE);
  });
});

describe('a plain table keeps every row', () => {
  test.each([
    ['Bob|unknown|not measured', split('Ann|30|170', 'Cy|41|182', 'Di|52|175')],
    ['Total|All|Under 5', PEOPLE],
    ['Pilot|Nonbinary|30', PEOPLE],
    ['|Nonbinary|', PEOPLE],
    ['R_0z|Response|West', RESPONSES],
    ['R_0z|Other sex|Another region', RESPONSES],
    ['Why?|How?|When?', split('Who?|What?|Where?', 'Which?|Whom?|Whence?', 'So?|And?|Then?')],
  ])('whose first is %s', async (first, others) => {
    expect(await rowsOf(stringify([['name', 'sex', 'region'], ...split(first), ...others]))).toHaveLength(
      others.length + 1,
    );
  });

  test.each(['Native Hawaiian or Other Pacific Islander||', 'Other: not listed|F|', 'White||'])(
    'whose last is %s',
    async (last) => {
      const rows = split('Black|F|30', 'White|M|41', last);
      expect(await rowsOf(stringify([['race', 'sex', 'age'], ...rows]))).toEqual(rows);
    },
  );

  test('with spaces after its separators, or a blank line after each row', async () => {
    expect(await rowsOf(lines('race, sex', 'Black,F', '', 'Native Hawaiian, M'))).toHaveLength(2);
    expect(await rowsOf(['race,sex', 'Black,F', 'White,M', 'Native Hawaiian or Other,'].join('\n\n'))).toHaveLength(3);
  });

  test('whose first column is prose', async () => {
    expect(
      await rowsOf(lines('review,stars', 'It works as it should.,5', 'Update: it broke after just a week.,')),
    ).toHaveLength(2);
  });

  test('with a note-like row among the others', async () => {
    const rows = PEOPLE.toSpliced(2, 0, ...split('Site: South||'));
    expect(await rowsOf(stringify([['id', 'sex', 'age'], ...rows]))).toEqual(rows);
  });

  test('of any ordinary values', () => {
    const kinds = [
      ['F', 'M', 'Prefer not to say', ''],
      ['30', '41', '7.5', 'unknown', ''],
      ['Yes', 'No', ''],
      ['Never married', 'Married', 'Widowed'],
      ['2024-03-01', '2023-11-30', 'NA'],
    ];
    const tables = fc.array(fc.constantFrom(...kinds), { minLength: 2, maxLength: 5 }).chain((columns) =>
      fc.array(
        fc.tuple(...columns.map((values) => fc.constantFrom(...values))).filter((row) => row.some(Boolean)),
        { minLength: 1 },
      ),
    );
    return fc.assert(
      fc.asyncProperty(tables, async (rows) => {
        expect(await rowsOf(stringify([rows[0].map((_, at) => `Q${at}`), ...rows]))).toEqual(rows);
      }),
      { numRuns: 400 },
    );
  });
});

describe('under a table in text', () => {
  test('a note may have stray quotes, but no row may', async () => {
    const table = ['age,sex,n', '20,F,3', '21,M,4'];
    const notes = ['', 'Footnotes:', '1,"The group "Men+" has boys."', '2,"Age in years."'];
    const result = await scan(lines(...table, ...notes));
    expect([result.rows.length, skippedOf(result).footer]).toEqual([2, 3]);
    await expectRefusal(scan(lines(...table, ...notes, '22,F,5')), /^Line 5 has 1 cell/);
    await expectRefusal(scan(lines(...table, '22,"F"x",5')), /^Line 4 has a quote/);
  });

  const table = lines('race,sex', 'Native Hawaiian or Other,F', 'White,M');

  test('a note may have commas', async () => {
    expect(await rowsOf(table + lines('', 'Source: the registry, 2024', 'Counts, by race, are rounded'))).toHaveLength(
      2,
    );
  });

  test.each([
    ['a row that was cut short', 'Native Hawaiian or'],
    ['a word', 'Asian'],
    ['notes with a row after them', lines('Source: the registry', 'White,F')],
  ])('%s is refused', (_, rest) => expectRefusal(scan(table + rest), /^Line 4 has 1 cell/));
});

describe("CelebA's lists", () => {
  const list = ['Glasses Hat ', 'a.jpg  1 -1', 'b.jpg -1 -1', 'c.jpg -1  1'];

  test.each([[[]], [['Hat']], [['Glasses', 'Hat']]])('are read when %j is asked for', async (wanted) => {
    expect(await scan(lines('3', ...list), {}, { wanted })).toMatchObject({
      names: ['Glasses', 'Hat'],
      rows: split('1|-1', '-1|-1', '-1|1'),
    });
  });

  test('warn of a count that is wrong', async () => {
    expect((await scan(lines('202599', ...list))).warnings).toContainEqual(warning(/has 202,599 rows, but has 3/));
  });
});

describe('one column whose cells list options', () => {
  test.each([
    [['Red;Blue', 'Green;Red', 'Red;Blue']],
    [['Red', 'Red;Blue', 'Blue', 'Green;Red;Blue']],
    [['Red|Blue', 'Blue|Red']],
    [['Red;Blue', 'Red', 'Green']],
  ])('is not split: %j', async (cells) => expect(await columnOf(lines('colour', ...cells))).toEqual(cells));

  test('is not seen in a table under a title', async () => {
    expect((await scan(lines('Results', 'home;away', 'Lyon;Nice', 'Nice;Lyon'))).names).toEqual(['home', 'away']);
  });
});

test('years that go up by one are the names of a wide table', async () => {
  const { names, rows } = await scan(lines(',2019,2020,2021', 'North,31,35,38', 'South,17,19,22'));
  expect([names.slice(1), rows.length]).toEqual([['2019', '2020', '2021'], 2]);
});
