import { readFileSync } from 'node:fs';
import { patternKey } from '../../../src/coverage/pattern.js';
import { highlightsOf } from '../../../src/coverage/findings/highlights.js';
import { checkPopulation } from '../../../src/coverage/representation/matching.js';
import { Representation } from '../../../src/coverage/representation/representation.js';
import { describeWithRealData, realFile } from '../../support/real-data.js';
import { gapsOf, named, readReal } from '../findings/runs.js';
import { rule } from '../statuses/cases.js';

const NAMES = ['Gender', 'Age_Group', 'Race_or_Ethnicity', 'Education'];
const POPULATIONS = { ACCORD: 'nhanes_diabetes', ALLHAT: 'nhanes_hypertension' };

const read = (name, countColumn) =>
  readReal(`trials/${name}.csv`, { attributes: named(...NAMES), countColumn, missingValues: ['NA'] });

const summaryOf = (representation) => ({
  shortfalls: representation
    .shortfalls()
    .map(
      ({ conditions, coverage, expected }) =>
        `${conditions.map(({ value }) => value).join(' ')}: ${coverage} of ${expected.toFixed(1)}`,
    ),
  inGaps: [1, 2, 3, 4].map((level) => Number(representation.shareInGaps(level).toFixed(4))),
});

describeWithRealData('representation in two trials', () => {
  const trials = {};
  const gapsIn = (trial, rules) => gapsOf(trials[trial].table, { population: trials[trial].population, rules });

  beforeAll(async () => {
    for (const [trial, source] of Object.entries(POPULATIONS)) {
      const table = await read(trial, 'user_n');
      trials[trial] = { table, ...checkPopulation({ tables: [await read(source, 'background_n')] }, table.attributes) };
    }
  });

  test('ACCORD has four shortfalls among 100 under-represented groups', () => {
    const gaps = gapsIn('ACCORD');
    const representation = new Representation(gaps);
    expect(summaryOf(representation)).toEqual({
      shortfalls: [
        '18-44: 26 of 1504.3',
        'Hispanic: 737 of 1894.4',
        '<HSG: 1521 of 2208.4',
        'Female 64+: 1239 of 1768.1',
      ],
      inGaps: [0.1464, 0.1464, 0.1511, 0.1826],
    });
    expect(representation.enrolment(NAMES).rows.filter(({ underRepresented }) => underRepresented)).toHaveLength(100);
    expect(highlightsOf(gaps, 4).map(({ patterns }) => patterns)).toEqual(
      representation.shortfalls().map(({ conditions }) => [conditions]),
    );
    expect(trials.ACCORD.warnings).toEqual([]);
  });

  test('ACCORD with 18-44 ruled out', () => {
    expect(summaryOf(new Representation(gapsIn('ACCORD', [rule(['Age_Group', ['18-44']])])))).toEqual({
      shortfalls: ['64+: 3504 of 4869.9', 'Hispanic: 727 of 1701.5', '<HSG: 1519 of 2210.0'],
      inGaps: [0, 0, 0.0055, 0.0424],
    });
  });

  test('ALLHAT has seven, one of them a value that its file lacks', () => {
    const { shortfalls, inGaps } = summaryOf(new Representation(gapsIn('ALLHAT')));
    expect(shortfalls).toHaveLength(7);
    expect(shortfalls).toContain('18-39: 0 of 4697.6');
    expect(inGaps).toEqual([0.1393, 0.1483, 0.1848, 0.2071]);
  });

  test('69 of the 90 cells of the diabetes table are over 20% from the product of their marginals', () => {
    const { rows } = new Representation(gapsIn('ACCORD')).enrolment(NAMES);
    const cells = rows.filter(({ conditions, populationShare }) => conditions.length === 4 && populationShare > 0);
    const marginal = ({ value }, at) =>
      cells.reduce((sum, cell) => sum + (cell.conditions[at].value === value ? cell.populationShare : 0), 0);
    const ratios = cells.map(({ conditions, populationShare }) =>
      conditions.reduce((ratio, one, at) => ratio / marginal(one, at), populationShare),
    );
    expect([ratios.filter((ratio) => Math.min(ratio, 1 / ratio) < 0.8).length, ratios.length]).toEqual([69, 90]);
  });

  test.each(Object.keys(POPULATIONS))("every count and share of %s's published table", (trial) => {
    const { rows } = new Representation(gapsIn(trial)).enrolment(NAMES);
    const ours = new Map(rows.map((row) => [patternKey(row.conditions), row]));
    const [header, ...lines] = readFileSync(realFile(`trials/${trial}-published.csv`), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    expect(lines.length).toBeGreaterThan(250);
    for (const line of lines) {
      const cell = (name) => line[header.indexOf(name)];
      const row = ours.get(
        patternKey(
          NAMES.filter((name) => cell(name) !== 'NA').map((attribute) => ({ attribute, value: cell(attribute) })),
        ),
      );
      expect(row.coverage).toBe(Number(cell('user_n')));
      // The population's weights are rounded to whole people, which moves a share in its seventh place.
      expect(row.populationShare).toBeCloseTo(Number(cell('Ideal_Rate')), 6);
    }
  });
});
