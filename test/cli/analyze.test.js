import { mkdtempSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { args, csvOf, example, expectRefusal, identityCsv, MAIN, scratchFiles, startNode } from '../support/program.js';
import { warmProgram } from './warm-program.js';

const { lacuna, lacunaJson } = warmProgram();
const file = scratchFiles();
const PEOPLE = csvOf('sex,site', { 'F,north': 5, 'F,south': 1, 'M,north': 4, 'M,south': 4, 'M,west': 2 });
const people = file('people.csv', PEOPLE);

describe('lacuna analyze', () => {
  test('prints a table', async () => {
    const command = args`analyze - --attributes sex,site --threshold 3`;
    const { headline, highlights } = await lacunaJson(command, { input: PEOPLE });
    expect(highlights[0].text).toContain('west');
    expect(await lacuna(command, { input: PEOPLE })).toEqual({
      code: 0,
      stderr: '',
      stdout: `Standard input: 16 rows, threshold 3
Attributes: sex, site
Enough is 3 rows: ±57 points on a group's rate.

${headline}
${highlights.map(({ text }, at) => ` ${at + 1}. ${text}\n`).join('')}
Level  Rows  Short by  Status      Pattern
    1     2         1  unreviewed  site = west
    2     1         2  unreviewed  sex = F, site = south

Level  MUPs
    1     1
    2     1

By kind: 1 rare, 0 unexpected, 1 thin.
2 MUPs, 2 open. 33.3% of all patterns are uncovered.
Maximum covered level: 0. Some single value has fewer than 3 rows, and is neither waived nor ruled out.
`,
    });
  });

  test('prints JSON of the documented shape', async () => {
    const statuses = (UNREVIEWED) => ({ UNREVIEWED, MATERIAL: 0, IMMATERIAL: 0, INFEASIBLE: 0 });
    const printed = await lacunaJson(
      args`analyze ${people} --threshold-rate 0.15 --max-level 1 --algorithm deep-diver`,
    );
    const expected = {
      file: people,
      rowCount: 16,
      contentHash: expect.stringMatching(/[0-9a-f]{64}$/),
      attributes: ['sex', 'site'],
      threshold: 3,
      thresholdRate: 0.15,
      maxLevel: 1,
      algorithm: 'DEEP_DIVER',
      mupCount: 1,
      levels: [{ level: 1, mupCount: 1, statuses: statuses(1) }],
      statuses: statuses(1),
      coverageGap: 1 / 6,
      maxCoveredLevel: 0,
      rules: [],
      form: expect.objectContaining({ format: 'DELIMITED', delimiter: ',', header: true }),
      lines: { read: 17, counted: 16, skipped: [{ reason: 'header', count: 1, firstLine: 1 }] },
      warnings: [],
      unit: 'ROWS',
      thresholdAdvice: { marginOfError: expect.closeTo(0.566), rareEventRate: expect.closeTo(0.632) },
      kinds: ['RARE', 'UNEXPECTED', 'THIN'].map((kind, at) => ({
        kind,
        mupCount: Number(!at),
        openCount: Number(!at),
      })),
      headline: expect.any(String),
      highlights: expect.arrayContaining([{ topic: 'RARE', text: expect.any(String), patterns: [{ site: 'west' }] }]),
      dependencies: [],
      mups: [
        {
          pattern: { site: 'west' },
          level: 1,
          coverage: 2,
          deficit: 1,
          valueCount: '2',
          status: 'UNREVIEWED',
          rules: [],
          rationale: null,
          kind: 'RARE',
          expected: null,
          pValue: null,
          populationShare: null,
        },
      ],
    };
    expect(printed).toEqual(expected);
    expect([printed, printed.mups[0]].map(Object.keys)).toEqual([expected, expected.mups[0]].map(Object.keys));
  });

  test('takes every way of reading and defining attributes from flags', async () => {
    const input = gzipSync(Buffer.from('junk\n1,5|é, a|2\n30|b|3\n?|c|4\n', 'latin1'));
    const { mups, rowCount } = await lacunaJson(
      args`analyze - --skip-lines 1 --no-header --column-names age,kind,n --delimiter | --encoding windows-1252
        --decimal-separator , --missing-values ? --count-column n -a age -a kind --bins AGE=2 --bin-labels age=low,high
        --group ${'kind=x:é\\, a,b'} --values kind=none -t 5 --max-level 1`,
      { input },
    );
    expect(rowCount).toBe(9);
    expect(mups.map(({ pattern, coverage }) => [pattern, coverage])).toEqual([
      [{ kind: 'none' }, 0],
      [{ age: 'low' }, 2],
      [{ age: 'high' }, 3],
      [{ kind: 'c' }, 4],
      [{ age: '(missing)' }, 4],
    ]);
  });

  test('searches some of an options file, while rules may speak of the rest', async () => {
    const options = file('options.json', { attributes: [{ name: 'sex' }, { name: 'site', values: ['east'] }] });
    const rule = (sex) => ({
      clauses: [
        { attribute: 'site', values: ['east'] },
        { attribute: 'sex', values: [sex] },
      ],
    });
    const rules = file(
      'utf16.json',
      Buffer.from(`\ufeff${JSON.stringify({ rules: [rule('F'), rule('M')] })}`, 'utf16le'),
    );
    const result = await lacunaJson(args`analyze ${people} --options ${options} -a site -t 2 --rules ${rules}`);
    expect(result).toMatchObject({
      attributes: ['site'],
      maxCoveredLevel: 1,
      mups: [{ pattern: { site: 'east' }, status: 'INFEASIBLE', rules: [1, 2] }],
    });
  });

  test('applies decisions, filters the list and plans', async () => {
    const decisions = file('waive.json', [{ pattern: { site: 'west' }, verdict: 'immaterial', rationale: 'Closed' }]);
    const command = args`analyze ${people} -t 3 --decisions ${decisions} --plan-level 2`;
    const { mups, plan, mupCount } = await lacunaJson([...command, '--status', 'immaterial']);
    expect(mupCount).toBe(2);
    expect(mups).toMatchObject([{ pattern: { site: 'west' }, rationale: 'Closed' }]);
    expect(plan).toMatchObject({ totalRows: 2, lowerBound: 2, items: [{ pattern: { sex: 'F', site: 'south' } }] });
    const { stdout } = await lacuna([...command, '--limit', '1']);
    expect(stdout).toContain('site = west  [Closed]\n... and 1 more.');
    expect(stdout).toContain(
      'Collect 2 rows to close 1 gap. No plan can do with fewer.\nLeft out: 0 infeasible, 3 waived.',
    );
  });

  test('the example files work together', async () => {
    const { plan, statuses } = await lacunaJson(
      args`analyze ${example('trial-enrolment-1.csv')} --options ${example('trial-options.json')} --plan-level 2 -t 15
        --rules ${example('trial-rules.json')} --decisions ${example('trial-decisions.json')}
        --costs ${example('trial-costs.json')}`,
    );
    expect(Math.min(...Object.values(statuses))).toBeGreaterThan(0);
    expect(plan.totalCost).toBeGreaterThan(plan.totalRows);
  });

  test("keeps users' text from acting on a terminal or a spreadsheet, and unchanged in JSON", async () => {
    const value = '=1\x1b[2J\x9b31m\u202ex';
    const hostile = file(
      'hostile.json',
      `[{"__proto__": ${JSON.stringify(value)}}, {"__proto__": "a"}, {"__proto__": "a"}]`,
    );
    const command = args`analyze ${hostile} -a __proto__ -t 2`;
    const [text, json, csv] = await Promise.all(
      [[], ['--json'], ['--csv']].map((more) => lacuna([...command, ...more])),
    );
    expect(text.stdout).toContain('__proto__ = =1\\u001b[2J\\u009b31m\\u202ex\n');
    expect(json.stdout).toMatch(/^[ -~\n]+$/);
    expect(Object.entries(JSON.parse(json.stdout).mups[0].pattern)).toEqual([['__proto__', value]]);
    expect(csv.stdout).toContain(`'${value}`);
  });

  describe('with more MUPs than a pipe holds', () => {
    const command = args`analyze ${file('identity.csv', identityCsv(14))} -t 8 -a ${identityCsv(14).split('\n')[0]}`;

    test('streams them all', async () => {
      const { mups } = await lacunaJson(command);
      expect(new Set(mups.map(({ pattern }) => JSON.stringify(pattern))).size).toBe(14 + 3432);
    });

    test('ends quietly when its reader leaves', async () => {
      const { child, ended } = startNode([MAIN, ...command]);
      child.stdout.once('data', () => child.stdout.destroy());
      expect(await ended).toMatchObject({ code: 0, stderr: '' });
    });
  });

  test.each([
    [args`${file('absent.csv')}`, /^NOT_FOUND: Cannot read ".*absent.csv": no such file/],
    [args`${mkdtempSync(file('empty'))}`, /folder/],
    [args`${people} -a sexx`, /no column "sexx". Did you mean "sex"\?.* set --column-names/],
    [args`${people} -t 0`, /--threshold .* whole number from 1/],
    [args`${people} -t 3 --threshold-rate 0.1`, /cannot be used with/],
    [args`${people} -a sex --bins sex=1`, /[Ll]ine 2/],
    [args`${people} -a sex --values sx=F`, /--values speaks of "sx".* Did you mean "sex"/],
    [args`${people} --rules ${file('broken.json', '[{\n')}`, /broken.json is not JSON/],
    [
      args`${people} --rules ${file('typo.json', [{ clauses: [{ attribute: 'sex', values: ['F'], negated: true }] }])}`,
      /typo.json: rules\[0\].clauses\[0\]: .*"negated"/,
    ],
    [args`${people} --options ${file('typo-options.json', { skiplines: 1 })}`, /Did you mean "skipLines"/],
    [args`${people} --method greedy`, /needs a goal/],
    [args`${people} --max-level 1 --plan-level 2`, /Level 2 is above the run's --max-level of 1/],
    [args`- --rules -`, /Only one file can be "-"/],
  ])('refuses in one line: case %#', async (more, message) => {
    expectRefusal(await lacuna(['analyze', ...more], { input: '[]' }), message);
  });
});

describe('lacuna inspect', () => {
  const rows = Array.from({ length: 200 }, (_, row) => `p${row};${['', 'F', '', 'M'][row % 4]};${20 + (row % 61)}.5`);
  const survey = file('survey.csv', ['id;sex, stated;age', ...rows].join('\r\n'));

  test('describes the columns', async () => {
    const printed = await lacunaJson(args`inspect ${survey}`);
    expect(Object.keys(printed).join(' ')).toMatch(/^file form lines rowCount columns suggestedAttributes warnings/);
    expect(printed).toMatchObject({
      rowCount: 200,
      form: { delimiter: ';' },
      columns: [{ kind: 'IDENTIFIER' }, { kind: 'CATEGORY', missingCells: 100 }, { kind: 'MEASUREMENT' }],
    });
  });

  test('suggests flags that analyze takes', async () => {
    const { stdout } = await lacuna(args`inspect ${survey}`);
    const flags = stdout
      .match(/--attributes.*/g)
      .flatMap((line) => line.match(/'[^']*'|\S+/g))
      .map((word) => word.replaceAll("'", ''));
    expect((await lacunaJson(args`analyze ${survey} ${flags}`)).attributes).toEqual(['sex, stated', 'age']);
  });
});
