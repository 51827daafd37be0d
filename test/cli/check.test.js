import { readFileSync } from 'node:fs';
import { startServer } from '../support/server.js';
import { args, csvOf, expectRefusal, identityCsv, MAIN, scratchFiles, startNode } from '../support/program.js';
import { warmProgram } from './warm-program.js';

const { lacuna, lacunaJson } = warmProgram();
const file = scratchFiles();
const HOSTILE = '<b>&"\x01]]>';
// At a threshold of 3: west is a gap in both, F at south becomes one, and east vanishes.
const common = { 'F,north': 5, 'M,north': 4, 'M,south': 4, 'M,west': 2 };
const first = file('1.csv', csvOf('sex,site', { ...common, 'F,south': 3, 'F,east': 3, 'M,east': 3 }));
const second = file('2.csv', csvOf('sex,site', { ...common, 'F,south': 1 }));
// The same, but west now has enough rows, none of them F.
const third = file('3.csv', csvOf('sex,site', { ...common, 'F,south': 1, 'M,west': 3 }));
const decide = (pattern, verdict) => ({ pattern, verdict, rationale: 'An example' });
const waivers = file('waivers.json', [
  decide({ site: 'west' }, 'IMMATERIAL'),
  decide({ site: 'east' }, 'IMMATERIAL'),
  decide({ sex: 'F', site: 'south' }, 'IMMATERIAL'),
  decide({ sex: 'F', site: 'west' }, 'MATERIAL'),
]);

let server;
let env;
beforeAll(async () => {
  server = await startServer();
  env = { LACUNA_URL: server.url, LACUNA_KEY: server.key };
  for (const dataset of ['plain', 'reviewed']) {
    for (const version of [first, second]) await server.upload(dataset, readFileSync(version));
  }
  for (const version of [first, second, third]) await server.upload('grown', readFileSync(version));
  await lacunaJson(args`decisions record reviewed --file ${waivers}`, { env });
});
afterAll(() => server?.stop());

const onFile = args`--file ${second} --previous-file ${first}`;

describe.each([
  ['a file', onFile, args`${onFile} --decisions ${waivers}`, args`--file ${third} --previous-file ${first}`],
  ['a dataset', ['plain'], ['reviewed'], args`grown --previous-version 1`],
])('lacuna check on %s', (_, plain, reviewed, grown) => {
  const east = { pattern: { site: 'east' }, level: 1, coverage: 0, deficit: 3 };
  const west = { pattern: { site: 'west' }, level: 1, coverage: 2, deficit: 1 };
  const south = { pattern: { sex: 'F', site: 'south' }, level: 2, coverage: 1, deficit: 2 };

  test('fails each condition, with its offenders', async () => {
    const command = args`check ${plain} -t 3 --min-covered-level 1 --max-open-mups 2 --no-new-open-mups`;
    const newOnes = [
      { ...east, previousCoverage: 6 },
      { ...south, previousCoverage: 3 },
    ];
    expect(await lacunaJson(command, { env, code: 1 })).toMatchObject({
      passed: false,
      conditions: [
        { condition: 'min-covered-level', passed: false, actual: 0, offenderCount: 2, offenders: [east, west] },
        { condition: 'max-open-mups', passed: false, actual: 3, offenderCount: 3, offenders: [east, west, south] },
        { condition: 'no-new-open-mups', passed: false, actual: 2, offenderCount: 2, offenders: newOnes },
      ],
    });
  });

  test('passes once the gaps are waived', async () => {
    const command = args`check ${reviewed} -t 3 --min-covered-level 1 --max-open-mups 0 --no-new-open-mups`;
    expect(await lacuna(command, { env })).toMatchObject({ code: 0, stdout: expect.stringMatching(/Passed: 3 cond/) });
  });

  test('names a material gap that hides under a waived MUP', async () => {
    const { code, stdout } = await lacuna(args`check ${reviewed} -t 3 --min-covered-level 2`, { env });
    expect(code).toBe(1);
    expect(stdout).toMatch(/FAIL {2}min-covered-level.*\n.*Pattern\n.* sex = F, site = west\n\nFailed: 1 of 1/);
  });

  test('tells lost coverage from a gap that only came to light', async () => {
    const command = args`check ${grown} -t 3 --no-new-open-mups --no-lost-coverage`;
    expect((await lacunaJson(command, { env, code: 1 })).conditions).toMatchObject([
      { offenders: [east, { pattern: { sex: 'F', site: 'west' }, previousCoverage: 0 }, south] },
      { condition: 'no-lost-coverage', passed: false, offenders: [east, south] },
    ]);
  });

  test('still fails when it lists no offender', async () => {
    const { conditions } = await lacunaJson(args`check ${plain} -t 3 --no-new-open-mups --limit 0`, { env, code: 1 });
    expect(conditions).toMatchObject([{ offenderCount: 2, offenders: [] }]);
  });
});

describe('lacuna check', () => {
  const runCount = async () =>
    (await server.graphql('{ dataset(name: "lenient") { runs { totalCount } } }')).dataset.runs.totalCount;

  test("never leans on an older version's run, or on another run's settings", async () => {
    const gate = args`check lenient -t 2 --min-covered-level 1`;
    await server.upload('lenient', readFileSync(first));
    expect((await lacuna(gate, { env })).code).toBe(0);
    expectRefusal(await lacuna(args`check lenient --no-new-open-mups`, { env }), /no version before it/);

    await server.upload('lenient', readFileSync(second));
    await lacunaJson(args`run lenient -t 2 -a sex`, { env });
    await lacunaJson(args`run lenient -t 2 --max-level 0`, { env });
    const failed = await lacunaJson(gate, { env, code: 1 });
    expect(failed).toMatchObject({ version: 2, attributes: ['sex', 'site'], maxLevel: null });

    const runs = await runCount();
    expect((await lacunaJson(gate, { env, code: 1 })).runId).toBe(failed.runId);
    expect((await lacunaJson(args`${gate} -a site,sex --max-level 2`, { env, code: 1 })).runId).toBe(failed.runId);
    expect(await runCount()).toBe(runs);
    expect(await lacunaJson(args`check lenient --max-open-mups 0`, { env, code: 1 })).toMatchObject({ threshold: 30 });
  });

  test("writes JUnit XML in which users' text stays text", async () => {
    const junit = file('out/junit.xml');
    const input = JSON.stringify([{ tag: HOSTILE }, { tag: 'a' }, { tag: 'a' }]);
    const command = args`check --file - -a tag -t 2 --min-covered-level 1 --max-open-mups 1 --junit ${junit}`;
    expect((await lacuna(command, { input })).code).toBe(1);
    const xml = readFileSync(junit, 'utf8');
    expect(xml).toContain('<testsuite name="-" tests="2" failures="1" errors="0">');
    expect(xml).toContain('tag = &#60;b&#62;&#38;&#34;\\u0001]]&#62;</failure>');
  });

  test('replaces an earlier JUnit file when it cannot run', async () => {
    const junit = file('stale.xml', '<testsuites failures="0"/>');
    expectRefusal(
      await lacuna(args`check nowhere --max-open-mups 0 --junit ${junit}`, { env }),
      /no dataset "nowhere"/,
    );
    expect(readFileSync(junit, 'utf8')).toMatch(/errors="1"[^]*<error message="NOT_FOUND/);
  });

  test('fails even if nobody reads its output', async () => {
    const wide = file('wide.csv', identityCsv(14));
    const { child, ended } = startNode([
      MAIN,
      ...args`check --file ${wide} -a ${identityCsv(14).split('\n')[0]} -t 8 --max-open-mups 0 --limit all`,
    ]);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 1, stderr: '' });
  });

  test.each([
    [args`plain`, /at least one condition/],
    [args`plain --min-covered-level 2 --max-level 1`, /cannot tell whether level 2/],
    [args`plain --min-covered-level 3`, /at most 2/],
    [args`plain --max-open-mups 0 --decisions ${waivers}`, /--decisions is only for --file/],
    [args`plain --max-open-mups 0 --version 7`, /no version 7/],
    [args`plain --no-new-open-mups --previous-version 2`, /must be below 2/],
    [args`plain --file ${first} --max-open-mups 0`, /either a dataset's name, or --file/],
    [args`--file ${first} --no-new-open-mups`, /Give --previous-file/],
  ])('cannot run: case %#', async (more, message) => {
    expectRefusal(await lacuna(['check', ...more], { env }), message);
  });
});
