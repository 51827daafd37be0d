import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../support/server.js';
import { args, example, expectRefusal, identityCsv, MAIN, scratchFiles, startNode } from '../support/program.js';
import { warmProgram } from './warm-program.js';

const { lacuna, lacunaJson } = warmProgram();
const file = scratchFiles();
let server;
let env;
const text = (argv, more) => lacuna(argv, { env: { ...env, ...more } });
const json = (argv, more) => lacunaJson(argv, { env: { ...env, ...more } });

beforeAll(async () => {
  server = await startServer();
  env = { LACUNA_URL: server.url, LACUNA_KEY: server.key };
});
afterAll(() => server?.stop());

describe('from a file to a report', () => {
  const dataset = 'trial';
  const source = args`${example('trial-enrolment-1.csv')} --options ${example('trial-options.json')}`;
  const [rules, decisions, costs] = ['rules', 'decisions', 'costs'].map((name) => example(`trial-${name}.json`));
  const local = args`analyze ${source} --rules ${rules} --decisions ${decisions}`;
  const ORIGIN = ['dataset', 'version', 'runId', 'file', 'form', 'lines', 'warnings', 'rules'];
  const shared = (result) => Object.entries(result).filter(([field]) => !ORIGIN.includes(field));
  let planId;

  test('import and run give what analyze gives', async () => {
    const expected = await json(args`analyze ${source} -t 15`);
    const { rowCount, contentHash, attributes, lines } = expected;
    expect(await json(args`import ${dataset} ${source}`)).toMatchObject({ version: 1, contentHash, attributes, lines });
    expect(await json(['datasets'])).toMatchObject({ datasets: [{ name: dataset, version: 1, rowCount, attributes }] });
    expectRefusal(await text(args`mups ${dataset}`), /has no finished run/);
    expect(shared(await json(args`run ${dataset} -t 15 --version 1`))).toEqual(shared(expected));
  });

  test('rules can be tried, set and read back', async () => {
    expect((await json(args`rules set ${dataset} ${rules} --dry-run`)).infeasibleMupCount).toBeGreaterThan(0);
    expect(await json(args`rules list ${dataset}`)).toMatchObject({ number: 0, rules: [] });
    const saved = await json(args`rules set ${dataset} ${rules} --supersedes 0`);
    const printed = file('printed-rules.json', saved);
    expectRefusal(await text(args`rules set ${dataset} ${printed} --supersedes 0`), /^CONFLICT/);
    expect(await json(args`rules set ${dataset} ${printed}`)).toMatchObject({ number: 2, rules: saved.rules });
  });

  test('under the same rules and decisions, mups prints what analyze prints', async () => {
    await json(args`decisions record ${dataset} --file ${decisions}`);
    const listed = file('listed.json', await json(args`decisions list ${dataset}`));
    for (const format of [[], ['--csv'], args`--csv --status infeasible`]) {
      const here = await text(args`${local} --decisions ${listed} -t 15 ${format}`);
      const there = await text(args`mups ${dataset} ${format}`);
      expect(there.stdout).toMatch(/infeasible/i);
      expect(there.stdout.replace(/.*/, '')).toBe(here.stdout.replace(/.*/, ''));
    }
  });

  test('a plan is the one that analyze makes, and exports as CSV', async () => {
    const how = args`--method greedy --costs ${costs}`;
    const { plan } = await json(args`${local} -t 15 --plan-level 3 ${how}`);
    const made = await json(args`plan ${dataset} --level 3 ${how}`);
    expect(plan.items.length).toBeGreaterThan(1);
    expect(made).toMatchObject(plan);
    planId = made.id;
    expect((await json(args`plans list ${dataset}`)).plans).toMatchObject([{ id: planId, totalRows: plan.totalRows }]);
    const csv = await text(args`plans show ${planId} --csv`);
    expect(csv.stdout).toBe((await text(args`${local} -t 15 --plan-level 3 ${how} --csv`)).stdout);
  });

  test('a report is published, listed and downloaded byte for byte', async () => {
    const report = await json(args`reports publish ${dataset} --plan ${planId} --note ${'An example'}`);
    expect(report).toMatchObject({ number: 1, version: 1, planId, note: 'An example' });
    expect((await text(args`reports list ${dataset}`)).stdout).toContain(report.verdict);
    const direct = async (format) => {
      const headers = { authorization: `Bearer ${server.key}` };
      return (await fetch(`${server.url}/reports/${report.id}.${format}`, { headers })).text();
    };
    expect((await text(args`reports download ${dataset}`)).stdout).toBe(await direct('json'));
    expect((await text(args`reports download ${dataset} 1 -o ${file('report.html')}`)).code).toBe(0);
    expect(readFileSync(file('report.html'), 'utf8')).toBe(await direct('html'));
    expectRefusal(await text(args`reports download ${dataset} 2`), /has no report 2/);
  });

  test("a new version is not planned from the old version's run", async () => {
    const input = readFileSync(example('trial-enrolment-2.csv'));
    expect(await lacunaJson(args`import ${dataset} - --append`, { env, input })).toMatchObject({ version: 2 });
    expectRefusal(await text(args`plan ${dataset} --level 1`), /Version 2 .* has no finished run/);
  });
});

describe('importing a later version', () => {
  test('flags refine the inherited attributes and label, and keep the others', async () => {
    const table = file('later.csv', 'sex,age,outcome\nF,20,yes\nM,50,no\n');
    expectRefusal(await text(args`import later ${table} --values sex=F,M,X`), /--attributes/);
    await json(args`import later ${table} -a sex,age --bins age=30 --label outcome`);
    await json(args`import later ${table} --values sex=F,M,X --bin-labels age=young,old --values outcome=yes,no,lost`);
    const { dataset } = await server.graphql(
      '{ dataset(name: "later") { version { attributes { name declaredValues bins { cuts labels } } label { declaredValues } } } }',
    );
    expect(dataset.version).toMatchObject({
      attributes: [
        { name: 'sex', declaredValues: ['F', 'M', 'X'] },
        { name: 'age', bins: { cuts: [30], labels: ['young', 'old'] } },
      ],
      label: { declaredValues: ['yes', 'no', 'lost'] },
    });
  });

  test('--count-empty-rows counts a row of empty cells', async () => {
    const table = file('empty-row.csv', 'sex,race\nF,a\n,\nM,b\n');
    expect((await json(args`import sparse ${table}`)).rowCount).toBe(2);
    expect((await json(args`import sparse ${table} --count-empty-rows`)).rowCount).toBe(3);
    expect((await json(args`analyze ${table} --count-empty-rows`)).rowCount).toBe(3);
  });

  test('a report verifies against files whose count column was inherited, or was not', async () => {
    const table = file('counted.csv', 'sex,patients\nF,300\nM,500\n');
    await json(args`import counted ${table} --count-column patients`);
    expect((await json([...args`import counted ${table} --append --count-column`, ''])).rowCount).toBe(802);
    expect((await json(args`import counted ${table} --append`)).rowCount).toBe(1602);
    await json(args`run counted -t 5`);
    await json(args`reports publish counted`);
    const report = file('counted-report.json');
    await text(args`reports download counted --format json -o ${report}`);
    expect(await text(args`verify ${report} --data ${table} --data ${table} --data ${table}`)).toMatchObject({
      code: 0,
    });
  });
});

describe('keys and authors', () => {
  test("one expert replaces another's decision only by naming it", async () => {
    await server.upload('shared', 'income\n<=50K\n>50K\n', { attributes: [{ name: 'income' }] });
    const expert = { LACUNA_KEY: (await text(args`keys create ada --role expert`)).stdout.trim() };
    const record = (verdict) => args`decisions record shared income=<=50K --rationale Example --verdict ${verdict}`;
    const [{ id }] = (await json(record('material'))).decisions;
    expectRefusal(await text(record('immaterial'), expert), new RegExp(`^CONFLICT.*${id}`));
    expect((await json([...record('immaterial'), '--supersedes', id], expert)).decisions).toMatchObject([
      { pattern: { income: '<=50K' }, author: 'ada', supersedes: id },
    ]);
    expect((await text(args`decisions list shared --all`)).stdout).toMatch(/material \(superseded\)/);

    expectRefusal(await text(args`keys list`, expert), /^FORBIDDEN/);
    await json(args`keys revoke ada`);
    expect((await text(args`keys list`)).stdout).toMatch(/^ada +expert .* UTC .* UTC$/m);
    expectRefusal(await text(['datasets'], expert), /^UNAUTHENTICATED: .* does not accept the key in LACUNA_KEY/);
  });

  test('a local server needs neither address nor key', async () => {
    writeFileSync(`${server.dataDir}/admin-key`, server.key);
    const { keys } = await lacunaJson(args`keys list`, { env: { LACUNA_DATA_DIR: server.dataDir } });
    expect(keys).toContainEqual(expect.objectContaining({ role: 'ADMIN' }));
  });
});

describe('long lists and jobs', () => {
  test('MUPs are read past the first page', async () => {
    await server.upload('paged', identityCsv(14));
    const { mups } = await json(args`run paged -t 8 --level 7 --limit 2001`);
    expect(new Set(mups.map(({ pattern }) => JSON.stringify(pattern))).size).toBe(2001);
  });

  test("an item's targets are read past their first page", async () => {
    const table = file('identity.csv', identityCsv(10));
    await json(args`import served ${table}`);
    await json(args`run served -t 1 --limit 0`);
    const { plan } = await json(args`analyze ${table} -t 1 --plan-level 4 --method greedy --limit 0`);
    expect(plan.items.slice(1).some(({ targets }) => targets.length > 100)).toBe(true);
    expect((await json(args`plan served --level 4 --method greedy`)).items).toEqual(plan.items);
  });

  test('Ctrl-C cancels the run on the server', async () => {
    await server.upload('endless', identityCsv(40));
    const runs = async () =>
      (await server.graphql('{ dataset(name: "endless") { runs { nodes { status } } } }')).dataset.runs.nodes;
    const { child, ended } = startNode([MAIN, ...args`run endless -t 21 --algorithm deep-diver`], { env });
    while ((await runs()).length === 0 && child.exitCode === null) await sleep(100);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 130, stdout: '', stderr: expect.stringMatching(/was cancelled/) });
    expect(await runs()).toEqual([{ status: 'CANCELLED' }]);
  });
});

describe('failures', () => {
  test('a refused upload is one line, and stores nothing', async () => {
    const ragged = file('ragged.csv', `a,b\n${'x,y\n'.repeat(20)}x,y,z\n`);
    expectRefusal(await text(args`import refused ${ragged}`), /^BAD_USER_INPUT: .*22/);
    expectRefusal(await text(args`import refused ${file('absent.csv')}`), /^NOT_FOUND: Cannot read/);
    expectRefusal(await text(args`run refused`), /^NOT_FOUND/);
  });

  test('a rate limit is waited out; something else than a server, or nothing, is one line', async () => {
    const answers = [
      (response) => response.writeHead(429, { 'retry-after': '1' }).end(),
      (response) => response.writeHead(404).end('<h1>Not found</h1>'),
    ];
    const other = createServer((_, response) => answers.shift()(response)).listen(0, '127.0.0.1');
    await once(other, 'listening');
    const there = { LACUNA_URL: `http://127.0.0.1:${other.address().port}` };
    const answered = await text(['datasets'], there);
    await once(other.close(), 'close');
    expectRefusal(answered, /^UNAVAILABLE: .* did not answer as a Lacuna server does \(HTTP 404\)/);
    expectRefusal(await text(['datasets'], there), /^UNAVAILABLE: Cannot reach a server at .*ECONNREFUSED/);
  });
});
