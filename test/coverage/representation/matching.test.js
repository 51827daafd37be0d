import { MISSING } from '../../../src/coverage/pattern.js';
import { likelyMatch, spellingOf } from '../../../src/coverage/representation/likely-match.js';
import { checkPopulation, matchValues, tableFromShares } from '../../../src/coverage/representation/matching.js';
import { tableOfLines } from '../findings/runs.js';

const attributes = [
  { name: 'sex', values: ['Female', 'Male', MISSING] },
  { name: 'race', values: ['Black', 'Hispanik', 'White'] },
];
const shares = (attribute, weights) =>
  tableFromShares(
    attribute,
    Object.entries(weights).map(([value, weight]) => ({ value, weight })),
  );
const letters = shares('sex', { F: 51, M: 49 });
const mappings = [
  { attribute: 'sex', from: 'F', to: 'Female' },
  { attribute: 'sex', from: 'M', to: 'Male' },
];

test('a preview offers likely matches, and applies none', () => {
  expect(matchValues(letters, attributes, mappings.slice(1))).toEqual([
    {
      attribute: 'sex',
      matched: ['Male'],
      onlyInData: [{ value: 'Female', nearest: 'F' }],
      onlyInPopulation: [{ value: 'F', share: 0.51, nearest: 'Female' }],
    },
  ]);
});

test.each([
  ['M', ['Female', 'Male'], 'Male'],
  ['african american', ['Asian', 'African-American'], 'African-American'],
  ['White', ['Non-Hispanic Black', 'Non-Hispanic White'], 'Non-Hispanic White'],
  ['Quebec', ['Ontario', 'Québec'], 'Québec'],
  ['18 to 44', ['18-39', '18-44'], '18-44'],
  ['Male', ['Female'], null],
  ['Hispanic', ['Non-Hispanic White'], null],
  ['18-39', ['18-44'], null],
  ['<50K', ['>50K'], null],
])('%s among %j is %s', (value, candidates, match) => {
  expect(likelyMatch(spellingOf(value), candidates.map(spellingOf))).toBe(match);
});

test('mappings rename and merge values, and other columns are summed out', () => {
  const table = tableOfLines(
    ['state', 'sex'],
    [
      ['OH', 'F', 1.5],
      ['NY', 'Woman', 2],
      ['NY', 'M', 3],
      ['NY', '9', 1],
    ],
  );
  const more = [
    ...mappings,
    { attribute: 'sex', from: 'Woman', to: 'Female' },
    { attribute: 'sex', from: '9', to: MISSING },
  ];
  const { population, warnings } = checkPopulation(
    { tables: [{ ...table, mappings: more, sampleSize: 40 }] },
    attributes,
  );
  expect(population).toMatchObject({ floor: 0.8, tables: [{ attributes: [attributes[0]], sampleSize: 40 }] });
  expect([[...population.tables[0].counts], warnings]).toEqual([[3.5, 3, 1], []]);
});

test('what does not line up gets a warning', () => {
  const race = shares('race', { Black: 13, Hispanic: 19, White: 68 });
  expect(checkPopulation({ tables: [race, race] }, attributes).warnings).toEqual([
    expect.stringContaining(
      'the population lacks "Hispanik" (its nearest spelling is "Hispanic"), so that value gets no ratio',
    ),
    'In "race", only the population has "Hispanic" (19%), so it counts as a group with no rows.',
    'Table 2 of the population is not used, since table 1 has all of its attributes and comes first.',
  ]);
});

const valid = { ...letters, mappings };

test.each([
  [{ tables: [letters] }, 'the population has "F" and "M", and the dataset has "Female" and "Male"'],
  [{ tables: [valid, shares('height', { tall: 1 })] }, 'Table 2: The population has no attribute in common'],
  [{ tables: [shares('sex', { Female: 0, Male: 0 })] }, 'add up to nothing'],
  [{ tables: [shares('sex', { Female: 0, [MISSING]: 5 })] }, 'add up to nothing'],
  [
    {
      tables: [
        tableOfLines(
          ['sex'],
          [
            ['Female', 5],
            ['Male', -1],
          ],
        ),
      ],
    },
    'cannot be negative',
  ],
  [{ tables: [{ ...valid, sampleSize: 0.5 }] }, 'sampleSize must be a whole number'],
  [{ tables: [valid], floor: 80 }, 'give 0.8'],
  [{ tables: [] }, 'no tables'],
  [{ tables: [{ ...letters, mappings: [{ attribute: 'sex', from: 'f', to: 'Female' }] }] }, 'Did you mean "F"?'],
  [{ tables: [{ ...letters, mappings: [{ attribute: 'sex', from: 'F', to: 'Femal' }] }] }, 'Did you mean "Female"?'],
  [
    { tables: [{ ...letters, mappings: [...mappings, { attribute: 'sex', from: 'F', to: 'Male' }] }] },
    'mapped to two values',
  ],
])('refusal %#', (given, cause) => {
  expect(() => checkPopulation(given, attributes)).toThrow(cause);
});

test('typed shares are checked', () => {
  expect(() => shares('sex', { F: -5 })).toThrow('The share of "F" in "sex" is -5');
  expect(() => shares('sex', { F: 5, ' F': 6 })).toThrow('twice');
});
