import { domainOf, expectRefusal, lines, named, preview, read, warning } from './support.js';

/** The rows with yes, no and missing on each attribute. */
const answersOf = (result) =>
  Object.fromEntries(
    result.data.table.attributes.map(({ name }, at) => {
      const rows = Object.fromEntries(domainOf(result, at));
      return [name, [rows.yes, rows.no, rows['(missing)'] ?? 0]];
    }),
  );
const split = (more = {}, options = {}) => ({ attributes: [{ name: 'pets', separator: ';', ...more }], ...options });
const PETS = lines('id,pets', '1,Cat', '2,Cat; dog', '3,Dog;Fish;Dog', '4,', '5,Dog');

describe('a cell that lists options', () => {
  test('gives a yes/no attribute for each, and an empty cell is missing in all', async () => {
    expect(answersOf(await read(PETS, split()))).toEqual({
      'pets: Cat': [2, 2, 1],
      'pets: Dog': [3, 1, 1],
      'pets: Fish': [1, 3, 1],
    });
  });

  test('takes declared options, groups and missing codes', async () => {
    const given = { values: ['Horse'], groups: [{ label: 'Furry', values: ['Cat', 'Dog'] }], missingValues: ['Fish'] };
    expect(answersOf(await read(PETS, split(given)))).toEqual({ 'pets: Horse': [0, 4, 1], 'pets: Furry': [4, 0, 1] });
  });

  test('keeps a declared option whole although it holds the separator', async () => {
    const file = lines('id,pets', '1,"Cat, Fish, tropical"', '2,Cat');
    expect(answersOf(await read(file, split({ separator: ',', values: ['Fish, tropical'] })))).toEqual({
      'pets: Fish, tropical': [1, 1, 0],
      'pets: Cat': [2, 0, 0],
    });
  });

  test('cannot make an attribute whose name is taken', () => {
    const attributes = [
      { name: 'pets', separator: ';' },
      { name: 'pets: Cat', column: 'id' },
    ];
    return expectRefusal(read(PETS, { attributes }), /"pets: Cat" is asked for twice/);
  });

  test('may be a list in JSON', async () => {
    const file = JSON.stringify([{ pets: ['Cat', 'Dog, large'] }, { pets: [] }, { pets: null }]);
    expect(answersOf(await read(file, split({ separator: ',' })))).toEqual({
      'pets: Cat': [1, 1, 1],
      'pets: Dog, large': [1, 1, 1],
    });
  });

  test('is yes for a person if any row has it, and that is no conflict', async () => {
    const result = await read(lines('id,pets', '1,Cat', '1,Dog', '2,', '2,Cat'), split({}, { entityColumn: 'id' }));
    expect([answersOf(result), result.warnings]).toEqual([{ 'pets: Cat': [2, 0, 0], 'pets: Dog': [1, 1, 0] }, []]);
  });

  test('is noticed where no separator is given, but a name with a comma is not', async () => {
    const file = lines('id,pets', '1,Cat', '2,Dog', '3,Cat|Dog');
    expect((await read(file, named('pets'))).warnings).toEqual([warning(/set the attribute's "separator" to "\|"/)]);
    expect((await preview(file)).columns[1].suggestedSeparator).toBe('|');
    expect(
      (await read(lines('id,race', '1,"White, not Hispanic"', '2,"Black, not Hispanic"', '3,Hispanic'), named('race')))
        .warnings,
    ).toEqual([]);
  });
});

describe('a later version', () => {
  const MORE = lines('id,pets', '6,Bird;cat');

  test('keeps the options that it lacks, and gains those that are new', async () => {
    const { data: previous } = await read(PETS, split());
    const next = await read(MORE, {}, { previous });
    expect(answersOf(next)).toEqual({
      'pets: Cat': [1, 0, 0],
      'pets: Dog': [0, 1, 0],
      'pets: Fish': [0, 1, 0],
      'pets: Bird': [1, 0, 0],
    });
    expect(next.warnings).toEqual([warning(/new in this version.*"pets: Bird"/)]);
  });

  test('that is appended knows that the earlier rows did not list a new option', async () => {
    const { data: previous } = await read(PETS, split({}, { label: { name: 'id' } }));
    const next = await read(MORE, { append: true }, { previous });
    expect(answersOf(next)).toMatchObject({ 'pets: Cat': [3, 2, 1], 'pets: Bird': [1, 4, 1] });
    expect(next.data.label.table.attributes.map(({ name }) => name).slice(-2)).toEqual(['pets: Bird', 'id']);
  });

  test("takes a plan's rows, which have a column for each attribute", async () => {
    const { data: previous } = await read(PETS, split());
    const file = lines('pets: Cat,pets: Dog,pets: Fish,rows', 'yes,no,yes,10');
    expect(answersOf(await read(file, { append: true, countColumn: 'rows' }, { previous }))['pets: Fish']).toEqual([
      11, 3, 1,
    ]);
  });

  test('may keep only some options, and the next then takes no others', async () => {
    const { data: first } = await read(PETS, split());
    const { data: previous } = await read(PETS, named('pets: Dog'), { previous: first });
    expect(Object.keys(answersOf(await read(MORE, {}, { previous })))).toEqual(['pets: Dog']);
  });
});

describe('checkbox columns', () => {
  test.each([
    ['REDCap', 'pets___1,pets___2', ['1,0', '1,1', '0,0', ','], ['1', '2']],
    [
      'REDCap with labels',
      'Pets (choice=Cat),Pets (choice=Dog)',
      ['Checked,Unchecked', 'Checked,Checked', 'Unchecked,Unchecked', ','],
      ['Cat', 'Dog'],
    ],
    ['Kobo', 'pets/cat,pets/dog', ['True,False', 'True,True', 'False,False', ','], ['cat', 'dog']],
  ])('of %s are found by their question', async (_, header, rows, [a, b]) => {
    const result = await read(lines(`id,${header}`, ...rows.map((row, id) => `${id},${row}`)), named('pets'));
    expect(answersOf(result)).toEqual({ [`pets: ${a}`]: [2, 1, 1], [`pets: ${b}`]: [1, 2, 1] });
  });

  test('that are empty unless ticked mean no, where the row has some tick', async () => {
    const result = await read(lines('id,Q5_1,Q5_2', '1,Cat,', '2,Cat,Dog', '3,,'), named('Q5'));
    expect(answersOf(result)).toEqual({ 'Q5: 1': [2, 0, 1], 'Q5: 2': [1, 1, 1] });
  });

  test('are refused where a column holds other answers', () =>
    expectRefusal(
      read(lines('id,Q5_1,Q5_2', '1,1,2', '2,2,1'), named('Q5')),
      /"Q5_1" is no checkbox.*both "1" and "2"/,
    ));

  test('are missing in the rows of a file that did not have them', async () => {
    const { data: previous } = await read(lines('id,pets___1,pets___2', '1,1,0'), named('pets'));
    const next = await read(lines('id,pets___1,pets___3', '2,0,1'), { append: true }, { previous });
    expect(answersOf(next)).toEqual({ 'pets: 1': [1, 1, 0], 'pets: 2': [0, 1, 1], 'pets: 3': [1, 0, 1] });
    expect(next.warnings).toContainEqual(warning(/no checkbox for "pets: 2"/));
  });
});
