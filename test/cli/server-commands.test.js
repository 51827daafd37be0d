import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { json as jsonOf } from 'node:stream/consumers';
import { buildSchema, graphql } from 'graphql';
import { setTimeout as sleep } from 'node:timers/promises';
import { readDataset } from '../support/actions.js';
import { startServer } from '../support/server.js';
import { args, example, expectRefusal, identityCsv, MAIN, scratchFiles, startNode } from '../support/program.js';
import { CENSUS, CENSUS_FLAGS, HOUSEHOLDS } from './households.js';
import { warmProgram } from './warm-program.js';

const { lacuna, lacunaJson } = warmProgram();
const file = scratchFiles();
let server;
let env;
const text = (argv, more) => lacuna(argv, { env: { ...env, ...more } });
const json = (argv, more) => lacunaJson(argv, { env: { ...env, ...more } });

const ORIGIN = ['dataset', 'version', 'runId', 'exploratory', 'file', 'form', 'lines', 'warnings', 'rules'];
const shared = (result) => Object.entries(result).filter(([field]) => !ORIGIN.includes(field));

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
    expect(Object.keys(made).join(' ')).toMatch(
      /^id dataset version runId .* createdAt items targets excludedTargets /,
    );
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
      (response) => response.writeHead(413).end('<h1>Too large</h1>'),
    ];
    const other = createServer((_, response) => answers.shift()(response)).listen(0, '127.0.0.1');
    await once(other, 'listening');
    const there = { LACUNA_URL: `http://127.0.0.1:${other.address().port}` };
    const [answered, tooLarge] = [await text(['datasets'], there), await text(['datasets'], there)];
    await once(other.close(), 'close');
    expectRefusal(answered, /^UNAVAILABLE: .* did not answer as a Lacuna server does \(HTTP 404\)/);
    expectRefusal(tooLarge, /^LIMIT_EXCEEDED: A proxy at .* too large/);
    expectRefusal(await text(['datasets'], there), /^UNAVAILABLE: Cannot reach a server at .*ECONNREFUSED/);
  });
});

describe('a dataset with a standard and a population', () => {
  const [households, census] = [file('households.csv', HOUSEHOLDS), file('census.csv', CENSUS)];

  test('the standard is what check and mups use, and any other run is an exploration', async () => {
    await json(args`import homes ${households}`);
    expect((await text(args`standard show homes`)).stdout).toMatch(/has no standard/);
    const { standard, runId } = await json(args`standard set homes --margin-of-error 0.25 --rationale ${'An example'}`);
    expect(standard).toMatchObject({ number: 1, threshold: 16 });
    expect((await text(args`standard show homes`)).stdout).toMatch(/16 rows: ±2\d points\n +Why +An example/);
    await json(args`import homes ${households}`);
    const viewer = { LACUNA_KEY: (await json(args`keys create gate --role viewer`)).secret };
    const checked = await json(args`check homes --max-open-mups 3`, viewer);
    expect(checked).toMatchObject({ version: 2, threshold: 16, standard: 1 });

    expect((await text(args`run homes -t 1 -a sex`)).stdout).toContain('This run is an exploration');
    expect(await json(args`mups homes`)).toMatchObject({ runId: checked.runId });
    expect(await json(args`mups homes --version 1`)).toMatchObject({ runId });
    expect(await lacunaJson(args`check homes --max-open-mups 3 --max-level 3`, { env, code: 1 })).toMatchObject({
      threshold: 30,
    });
  });

  test('a population is tried and set, and mups then gives what analyze gives', async () => {
    const tried = await text(args`population set homes ${census} --weight-column people --dry-run`);
    expect(tried.stdout).toMatch(/would be refused[^]*Only in the population: .*Female \(45%, perhaps F\)/);
    expectRefusal(await text(args`population set homes ${census} ${CENSUS_FLAGS}`), /--source/);
    expect((await json(args`population show homes`)).population).toBeNull();
    await json(args`population set homes ${census} ${CENSUS_FLAGS} --source Synthetic`);

    const closer = args`-t 30 --order priority --kind rare,thin --suggest-rules --compare-thresholds 10 --shares-by site`;
    const there = await json(args`run homes ${closer}`);
    expect(there.representation.shareInGaps).toBeCloseTo(0.2, 12);
    const here = await json(args`analyze ${households} --population ${census} ${CENSUS_FLAGS} ${closer}`);
    expect(shared(there)).toEqual(shared(here));
    expect((await text(args`check homes -t 30 --max-share-in-gaps 0.1`)).code).toBe(1);
  });

  test('typed shares and another dataset can be added to it', async () => {
    await server.upload('traffic', HOUSEHOLDS, { attributes: [{ name: 'role' }] });
    const { stdout } = await text(
      args`population set homes --add --from-dataset traffic --shares sex=F:50,M:50 --source Several`,
    );
    expect(stdout).toMatch(/Table 1: traffic, version 1[^]*Table 2: typed figures[^]*Table 3: census.csv/);
  });
});

describe('mistakes', () => {
  test('a withdrawn version is not what check compares with, and a report outlives a rename', async () => {
    for (const rows of ['F\nM\n', 'F\nF\n', 'F\nF\nF\n'])
      await server.upload('trail', `sex\n${rows}`, { attributes: [{ name: 'sex' }] });
    const gate = args`check trail -t 1 --no-lost-coverage`;
    expect((await text(gate)).code).toBe(0);
    expect(await json(args`datasets withdraw trail 2 --reason ${'An example'}`)).toMatchObject({ latestVersion: 3 });
    expect((await text(gate)).stdout).toMatch(/FAIL.* had enough rows in version 1/);

    const { runId } = await json(args`reports publish trail`);
    expect(await json(args`datasets rename trail renamed`)).toEqual({ name: 'renamed', formerNames: ['trail'] });
    await json(args`reports publish trail --run ${runId}`);
    for (const [number, dataset] of [
      [1, 'trail'],
      [2, 'renamed'],
    ]) {
      await text(args`reports download renamed ${number} -o ${file('report.zip')}`);
      expect(await json(args`verify ${file('report.zip')}`)).toMatchObject({ dataset, number, zipChecked: true });
    }
  });

  test('a dataset is erased only when its present name is repeated', async () => {
    const erase = args`datasets erase trail --reason ${'An example'}`;
    expectRefusal(await text(erase), /--confirm/);
    expectRefusal(await text(args`${erase} --confirm trail`), /Nothing was erased.*"renamed"/);
    expect(await json(args`${erase} --confirm renamed`)).toMatchObject({ dataset: 'renamed' });
    expectRefusal(await text(args`reports list renamed`), /^NOT_FOUND/);
  });
});

test('a key can expire, and be limited to some datasets', async () => {
  await server.upload('granted', 'sex\nF\n', { attributes: [{ name: 'sex' }] });
  expectRefusal(await text(args`keys create never --role viewer --expires 2999-02-31`), /Give a day/);
  const key = await json(args`keys create guest --role viewer --datasets granted --expires 2999-01-31`);
  expect(key).toMatchObject({ datasets: ['granted'], expiresAt: '2999-01-31T00:00:00.000Z' });
  expect(Object.keys(key).join(' ')).toBe('id name role createdAt revokedAt secret expiresAt datasets');
  expect((await json(['datasets'], { LACUNA_KEY: key.secret })).datasets).toMatchObject([{ name: 'granted' }]);
  const { expiresAt, createdAt } = await json(args`keys create brief --role viewer --expires 2d`);
  expect((new Date(expiresAt) - new Date(createdAt)) / 86_400_000).toBeCloseTo(2, 2);
});

test('behind a proxy with a path prefix that loses answers, each change is made once', async () => {
  const answered = new Set();
  const proxy = createServer((incoming, response) => {
    const key = incoming.headers['idempotency-key'];
    const { method, headers } = incoming;
    const passed = request(server.url + incoming.url.replace(/^\/under\/here/, ''), { method, headers }, (answer) => {
      if (!key || answered.has(key)) return answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      answer.resume();
      const outage = { errors: [{ message: 'The database is out of reach.', extensions: { code: 'UNAVAILABLE' } }] };
      if (answered.add(key).size === 4) response.end(JSON.stringify(outage));
      else if (answered.size % 2) response.destroy();
      else response.writeHead(502).end();
    });
    incoming.pipe(passed);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  try {
    const there = { LACUNA_URL: `http://127.0.0.1:${proxy.address().port}/under/here` };
    const rows = file('retried.csv', 'sex\nF\nM\n');
    await json(args`import retried ${rows} -a sex`, there);
    expect(await json(args`import retried ${rows} --append`, there)).toMatchObject({ version: 2, rowCount: 4 });
    const piped = await lacunaJson(args`import retried - --append`, { env: { ...env, ...there }, input: 'sex\nF\n' });
    expect(piped).toMatchObject({ version: 3, rowCount: 5 });
    await json(args`run retried -t 1`, there);
    const { fingerprint } = await json(args`reports preview retried`, there);
    expect(await json(args`reports publish retried --fingerprint ${fingerprint}`, there)).toMatchObject({ number: 1 });
    expect(answered.size).toBe(5);
    const counts = await readDataset(
      server,
      'retried',
      'versions { totalCount } runs { totalCount } reports { totalCount }',
    );
    expect(Object.values(counts).map(({ totalCount }) => totalCount)).toEqual([3, 1, 1]);
  } finally {
    proxy.close().closeAllConnections();
  }
});

test('a change is never sent twice to a server that ignores Idempotency-Key', async () => {
  const released = buildSchema('type Query { viewer: ID }');
  let changes = 0;
  const old = createServer(async (incoming, response) => {
    const { query } = await jsonOf(incoming);
    if (!/^\s*mutation/.test(query))
      return response.end(JSON.stringify(await graphql({ schema: released, source: query })));
    changes++;
    response.destroy();
  }).listen(0, '127.0.0.1');
  await once(old, 'listening');
  const there = { LACUNA_URL: `http://127.0.0.1:${old.address().port}` };
  const [change, read] = [await text(args`datasets rename a b`, there), await text(['datasets'], there)];
  await once(old.close(), 'close');
  expectRefusal(change, /^UNAVAILABLE: .*whether the command took effect/);
  expect(changes).toBe(1);
  expectRefusal(read, /^UNAVAILABLE: .*runs an older Lacuna/);
});
