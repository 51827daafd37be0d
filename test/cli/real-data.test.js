import { compasRules, describeWithRealData, realFile } from '../support/real-data.js';
import { args, scratchFiles } from '../support/program.js';
import { warmProgram } from './warm-program.js';

const { lacunaJson } = warmProgram();
const file = scratchFiles();
const numbered = (count) => Array.from({ length: count }, (_, at) => `c${at + 1}`).join();

describeWithRealData('lacuna analyze on real files', () => {
  const compas = args`analyze ${realFile('compas.csv')} --attributes sex,age,race,marital_status --threshold 10
    --bins age=21,41,61 --bin-labels ${'age=under 21,21-40,41-60,over 60'} --group ${'race=Other:Asian,Native American'}`;

  test('finds the 65 MUPs of COMPAS', async () => {
    const { levels, mups, coverageGap } = await lacunaJson(compas);
    expect(levels.map(({ level, mupCount }) => [level, mupCount]).join(' ')).toBe('2,19 3,24 4,22');
    expect(mups).toHaveLength(65);
    expect(mups).toContainEqual(
      expect.objectContaining({ pattern: { race: 'Hispanic', marital_status: 'Widowed' }, coverage: 2 }),
    );
    expect(coverageGap).toBeCloseTo(302 / 600, 12);
  });

  test("plans 29 rows for COMPAS under the paper's rules", async () => {
    const { levels, rules, plan } = await lacunaJson(
      args`${compas} --rules ${file('rules.json', compasRules)} --plan-level 2`,
    );
    expect(levels[0].statuses.INFEASIBLE).toBe(12);
    expect(rules.map(({ violatingRows }) => violatingRows)).toEqual([32, 3]);
    expect(plan).toMatchObject({ totalRows: 29, lowerBound: 29 });
  });

  test.each([
    ['adult.data', 32_561, 59_819, args`--column-names ${numbered(15)} -a c2,c4,c6,c7,c8,c9,c10,c14,c15 -t 1`],
    ['adult.test', 16_281, 114, args`--column-names ${numbered(15)} -a c2,c6,c9,c10 -t 30`],
    [
      'german.data',
      1000,
      126,
      args`--column-names ${numbered(21)} -a c4,c9,c15,c17 --values c4=A47 --values c9=A95 -t 10`,
    ],
    ['bank-additional.csv', 4119, 107, args`-a job,marital,education`],
    ['nursery.data', 12_960, 17_418, args`--column-names ${numbered(9)} -a ${numbered(8)} -t 30`],
  ])('reads %s untouched', async (name, rowCount, mupCount, flags) => {
    expect(await lacunaJson(args`analyze ${realFile(name)} ${flags} --limit 0`)).toMatchObject({ rowCount, mupCount });
  });
});
