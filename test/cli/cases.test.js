// Small synthetic files in the shapes that surveys, registries and warehouses write, each with its known answer.
import { existsSync, readdirSync } from 'node:fs';
import { args, lacuna as ownProcess } from '../support/program.js';
import { hasRealData, realFile } from '../support/real-data.js';
import { warmProgram } from './warm-program.js';

const { lacuna, lacunaJson } = warmProgram();
const caseFile = (name) => realFile(`../cases/${name}`);
const words = (text) => text.split(' ').filter(Boolean);
const analyze = (name, flags, options) => lacunaJson(args`analyze ${caseFile(name)} ${words(flags)}`, options);

/** The rows of each value. Every value is a gap at a threshold of all the rows, unless it has them all. */
async function countsIn(name, flags) {
  const { mups, rowCount, warnings } = await analyze(name, `${flags} --threshold-rate 1 --max-level 1`);
  const counts = Object.fromEntries(
    mups.map(({ pattern, coverage }) => [Object.entries(pattern)[0].join('='), coverage]),
  );
  return { rowCount, counts, warnings: warnings.join('\n') };
}

const hasCases = hasRealData && existsSync(caseFile(''));
if (!hasCases) process.stderr.write('Skipping the known cases: no folder "cases" lies beside LACUNA_REAL_DATA.\n');

(hasCases ? describe : describe.skip)('the known cases', () => {
  test.each([
    ['subtotals.csv', '-a race,sex --count-column n', 75, { 'race=B': 20 }, /5 lines of totals/],
    ['decimal-income.parquet', '-a income --bins income=100000', 10, [5, 5]],
    ['decimal-code.parquet', '-a code', 6, [3, 3]],
    ['binary.parquet', '-a g', 6, [3, 3]],
    ['joined-shards.parquet', '-a sex', 8, {}],
    ['date-1904.xlsx', '-a dob', 2, { 'dob=2024-03-01': 1, 'dob=2024-03-02': 1 }],
    ['sentinel.csv', '-a age --bins age=40,65', 10, {}, /8888.*9999|9999.*8888/],
    ['footer-notes.tsv', '-a Race,Sex --count-column Deaths', 75, {}, /lines of notes/],
    ['attr-list.txt', '-a Glasses,Hat', 6, { 'Hat=1': 1 }],
    ['nan.json', '-a g', 7, { 'g=k': 4, 'g=m': 2, 'g=(missing)': 1 }],
    ['no-cell-references.xlsx', '-a a', 2, {}],
    ['interval.parquet', '', 1, {}],
    ['suppressed.csv', '-a race,sex --count-column n --missing-values Suppressed', 150, {}, /B, F.*unknown.*as 0/],
    ['top-coded.csv', '-a age --bins age=40,65', 12, [4, 4, 4]],
    [
      'age-units.csv',
      '-a age --bins age=18,50',
      6,
      { 'age=under 18': 1, 'age=18 to under 50': 3, 'age=50 and over': 2 },
    ],
    ['dates.csv', '-a born --bins born=1970,1990', 6, [1, 2, 3]],
    ['dates.csv', '-a born --bins born=1970-01-01,1990-01-01', 6, { 'born=before 1970': 2, 'born=1990 and later': 1 }],
    ['shards', '-a sex', 8, {}],
    ['visits.csv', '-a group --entity-column patient_id', 7, { 'group=Rare': 1, 'group=Common': 6 }],
    ['visits.csv', '-a group', 12, [6, 6], /"entityColumn" to "patient_id"/],
    ['events.csv', '-a sex --entity-column record_id', 4, { 'sex=F': 2, 'sex=M': 2 }],
    ['events.csv', '-a sex --where redcap_event_name=baseline_arm_1', 4, { 'sex=F': 2, 'sex=M': 2 }],
    [
      'multi-select.csv',
      '-a race --separator race=;',
      11,
      { 'race: Red=yes': 8, 'race: Blue=yes': 6, 'race: Green=yes': 2 },
    ],
    ['checkboxes.csv', '-a race,sex', 12, { 'race: 1=yes': 7, 'race: 2=yes': 4, 'race: 3=yes': 2 }],
    [
      'missing-per-column.csv',
      '-a age,income_band --missing income_band=99',
      6,
      { 'age=99': 2, 'income_band=(missing)': 1 },
    ],
  ])('%s %s', async (name, flags, rowCount, counts, warning = /^/) => {
    const found = await countsIn(name, flags);
    const sizes = Object.values(found.counts).sort((a, b) => a - b);
    expect({ ...found, counts: Array.isArray(counts) ? sizes : found.counts }).toMatchObject({
      rowCount,
      counts,
      warnings: expect.stringMatching(warning),
    });
  });

  test.each([
    ['two-headers.csv', '-a Sex,Region -t 3', { rowCount: 12, mupCount: 0 }],
    ['three-headers.csv', '-a Q1,Q2 -t 3', { rowCount: 12, mupCount: 0 }],
    ['three-headers-age.csv', '-a Q1,Q3 --bins Q3=50 -t 3', { rowCount: 12, mupCount: 0 }],
    [
      'two-headers-expanded.csv',
      '-a Sex,Region -t 2',
      { rowCount: 10, mups: [{ pattern: { Sex: 'Male', Region: 'South' }, coverage: 1 }] },
    ],
    ['zip-codes.xlsx', '-a zip --values zip=02134 -t 1', { mupCount: 0 }],
    ['one-column-multi.csv', '', { rowCount: 3, attributes: ['race'] }],
    [
      'uncalculated.xlsx',
      '-a b --values b=0 -t 1',
      {
        mups: [{ pattern: { b: '0' }, coverage: 0 }],
        warnings: expect.arrayContaining([expect.stringMatching(/without a result/)]),
      },
    ],
  ])('%s %s', async (name, flags, answer) => expect(await analyze(name, flags)).toMatchObject(answer));

  test.each(['people.csv.zip', 'people.xls', 'people.ods', 'people.sav', 'people.xpt', 'people.dta', 'people-114.dta'])(
    '%s has the gaps of people.csv',
    async (name) => {
      const gapsIn = async (file) => {
        const { rowCount, mups } = await analyze(file, '-a sex,region -t 3');
        return { rowCount, mups };
      };
      expect(await gapsIn(name)).toEqual(await gapsIn('people.csv'));
    },
  );

  test.each([
    ['people.sas7bdat', '', /sas7bdat.*(csv|transport)/is],
    ['tiny.arff', '', /ARFF.*csv/is],
    ['top-coded.csv', '-a age --bins age=40,95', /both sides of the cut at 95/],
  ])('%s %s is refused', async (name, flags, reason) => {
    const { code, stderr } = await lacuna(args`analyze ${caseFile(name)} ${words(flags)}`);
    expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
  });

  test('totals do not make a check pass', async () => {
    const flags = words('-a race,sex --count-column n --min-covered-level 1');
    expect((await lacuna(args`check --file ${caseFile('subtotals.csv')} ${flags}`)).code).toBe(1);
  });

  test('shards may be named one by one', async () => {
    const files = readdirSync(caseFile('shards')).map((name) => caseFile(`shards/${name}`));
    expect((await lacunaJson(args`analyze ${files} -a sex -t 4`)).rowCount).toBe(8);
  });

  test('a column of dates is suggested with bins', async () => {
    const { suggestedAttributes } = await lacunaJson(args`inspect ${caseFile('dates-as-categories.csv')}`);
    expect(suggestedAttributes).toContainEqual({ name: 'visit_date', bins: expect.any(Object) });
  });

  test('ISO dates do not depend on the time zone', async () => {
    const argv = args`analyze ${caseFile('iso-dates.xlsx')} -a dt --json`;
    const { stdout } = await ownProcess(argv, { env: { TZ: 'Europe/Berlin' } });
    expect(JSON.parse(stdout).contentHash).toBe((await analyze('iso-dates.xlsx', '-a dt')).contentHash);
    expect(Object.keys((await countsIn('iso-dates.xlsx', '-a dt')).counts)).toContain('dt=2024-03-01');
  });
});
