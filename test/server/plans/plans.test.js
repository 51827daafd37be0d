// A plan's choices through the API, the command line and a report. The planning itself is tested in coverage/planning.
import { readFileSync } from 'node:fs';
import { warmProgram } from '../../cli/warm-program.js';
import { decide, importCounts, publish, readRun, refusal, startPlan, startRun } from '../../support/actions.js';
import { args, expectRefusal, scratchFiles } from '../../support/program.js';
import { clientOf, startServer } from '../../support/server.js';

const { lacuna, lacunaJson } = warmProgram();
const file = scratchFiles();
const attributes = [
  { name: 'age', bins: { cuts: [80], labels: ['young', 'old'] } },
  { name: 'pregnant' },
  { name: 'site' },
];
const COUNTS = { '30,no,north': 50, '30,no,south': 50, '85,no,north': 2, '30,yes,north': 2 };
const POOL = [
  'id,age,pregnant,site,note',
  ...Array.from(
    { length: 40 },
    (_, at) => `p${at},${at < 20 ? 80 + at : 30},${at >= 37 ? 'yes' : 'no'},north,"-${at}, seen"`,
  ),
].join('\n');

let server, env, run, rated;
beforeAll(async () => {
  server = await startServer();
  env = { LACUNA_URL: server.url, LACUNA_KEY: server.key };
  await importCounts(server, 'trial', 'age,pregnant,site', COUNTS, { attributes });
  await server.upload('candidates', POOL, { attributes });
  await decide(server, 'trial', { age: 'old', pregnant: 'yes' }, 'IMMATERIAL');
  await decide(server, 'trial', { age: 'old', site: 'south' }, 'MATERIAL');
  rated = await startRun(server, { dataset: 'trial', thresholdRate: 0.1 });
  run = await startRun(server, { dataset: 'trial', threshold: 10 });
});
afterAll(() => server?.stop());

const plan = (input, fields) => startPlan(server, { run: run.id, ...input }, fields);
const GAPS = '{ nodes { pattern { text } deficit poolRows } }';

test('a plan with only the released inputs is as small as ever, and says what is wrong with it', async () => {
  const fields = `totalRows rowsInWaivedGroups targetsClosed warnings budgetCurve { budget } materialGapsLeftOpen ${GAPS}
    items { nodes { rarityText unseen waived } }`;
  expect(await plan({ level: 1 }, fields)).toMatchObject({
    totalRows: 8,
    rowsInWaivedGroups: 8,
    targetsClosed: 2,
    budgetCurve: [],
    warnings: [
      expect.stringMatching(/1 material gap/),
      expect.stringMatching(/in a waived group/),
      expect.stringMatching(/nobody has seen/),
    ],
    materialGapsLeftOpen: { nodes: [{ pattern: { text: 'age = old, site = south' }, deficit: 10 }] },
    items: { nodes: [{ rarityText: 'never seen', unseen: true, waived: true }] },
  });
});

test('a budget goes to the material gap first, and the report says what the plan does', async () => {
  expect(await readRun(server, run.id, 'materialGapCount')).toEqual({ materialGapCount: 1 });
  const fields = `goal totalRows targetsClosed sentences budgetCurve { budget targetsClosed } materialGapsLeftOpen { totalCount }
    targets(obstacle: [BUDGET]) { totalCount }`;
  const made = await plan({ level: 2, budget: 10, avoidWaived: true }, fields);
  expect(made).toMatchObject({
    goal: 'level 2, within 10 rows',
    targetsClosed: 3,
    sentences: ['Collect 10 rows to close 3 of 8 gaps.', 'No plan within the budget closes more.'],
    materialGapsLeftOpen: { totalCount: 0 },
    targets: { totalCount: 5 },
  });
  expect(made.budgetCurve).toContainEqual({ budget: 10, targetsClosed: 3 });
  expect(made.budgetCurve.at(-1)).toEqual({ budget: 36, targetsClosed: 8 });
  const report = await publish(server, { run: run.id, plan: made.id });
  expect(await server.download(`/reports/${report.id}.md`)).toContain('Collect 10 rows to close 3 of 8 gaps.');
});

test('the command line gives a server and a file the same plan, and warns where a rate will not hold', async () => {
  const data = file(
    'trial.csv',
    ['age,pregnant,site,n', ...Object.entries(COUNTS).map((line) => line.join())].join('\n'),
  );
  const here = args`analyze ${data} --options ${file('options.json', { attributes, countColumn: 'n' })} --threshold-rate 0.1 --plan-level 1`;
  const there = args`plan trial --run ${rated.id} --level 1`;
  for (const command of [here, there]) {
    expect((await lacuna(command, { env })).stderr).toMatch(
      /raise the threshold to 12.* Plan again with --hold-rate\./,
    );
  }
  const { plan: local } = await lacunaJson([...here, '--hold-rate']);
  expect(local).toMatchObject({ totalRows: 10, threshold: 12, missedThreshold: null });
  // Only the server has decisions.
  const decided = ['warnings', 'items', 'materialGapsLeftOpen', 'rowsInWaivedGroups'];
  const alike = Object.fromEntries(Object.entries(local).filter(([name]) => !decided.includes(name)));
  expect(await lacunaJson([...there, '--hold-rate'], { env })).toMatchObject(alike);
});

test('a representative plan needs a population, and then aims at its floor', async () => {
  await importCounts(server, 'survey', 'sex', { F: 10, M: 90 });
  const { id } = await startRun(server, { dataset: 'survey', threshold: 5 });
  const input = { run: id, level: 1, representative: true };
  await expect(plan(input)).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'needs a population'));
  await server.graphql(
    'mutation ($input: PopulationSetInput!) { populationSet(input: $input) { population { id } } }',
    {
      input: { dataset: 'survey', source: 'An example', tables: [{ csv: 'sex,w\nF,50\nM,50', weightColumn: 'w' }] },
    },
  );
  expect(await plan(input, 'totalRows threshold items { nodes { pattern { text } rarityText } }')).toMatchObject({
    totalRows: 50,
    threshold: null,
    items: { nodes: [{ pattern: { text: 'sex = F' }, rarityText: 'about 50% of the population' }] },
  });
});

describe('a plan from a pool', () => {
  let made;
  beforeAll(async () => {
    made = await lacunaJson(args`plan trial --run ${run.id} --level 1 --pool candidates`, { env });
  });

  test('names the gaps that the pool cannot close', () => {
    expect(made).toMatchObject({ totalRows: 8, targetsClosed: 1, fromPool: true });
    expect(made.targets).toContainEqual({
      pattern: { pregnant: 'yes' },
      level: 1,
      coverage: 2,
      deficit: 8,
      obstacle: 'POOL',
      poolRows: 3,
    });
  });

  test("gives `lacuna select` the pool's own lines, which fulfil it once appended", async () => {
    const [pool, output] = [file('pool.csv', POOL), file('chosen.csv')];
    expect(await lacuna(args`select ${pool} --plan ${made.id} -o ${output}`, { env })).toMatchObject({ code: 0 });
    const [header, ...lines] = readFileSync(output, 'utf8').trimEnd().split('\n');
    expect([header, ...lines]).toEqual(POOL.split('\n').filter((line) => line === header || lines.includes(line)));
    await server.upload('trial', { path: output }, { append: true });
    const { plan: later } = await server.graphql(`{ plan(id: "${made.id}") { fulfilment { share targetsCovered } } }`);
    expect([lines.length, later.fulfilment]).toEqual([8, { share: 1, targetsCovered: 1 }]);
    expectRefusal(await lacuna(args`select ${pool} --plan ${made.id} --budget 3`, { env }), /--budget has no effect/);
  });

  test.each([
    ['trial', 'BAD_USER_INPUT', 'its own pool'],
    ['nobody', 'NOT_FOUND', 'no dataset "nobody"'],
    ['other bins', 'BAD_USER_INPUT', 'bins or groups "age" differently'],
  ])('is refused where the pool is %s', async (dataset, code, message) => {
    if (dataset === 'other bins')
      await server.upload(dataset, POOL, { attributes: attributes.with(0, { name: 'age', bins: { cuts: [65] } }) });
    await expect(plan({ level: 1, pool: { dataset } })).rejects.toMatchObject(refusal(code, message));
  });

  test('shows nothing of it to a key that may not read the pool, nor to anyone once that is erased', async () => {
    const { apiKeyCreate } = await server.graphql(
      'mutation { apiKeyCreate(input: { name: "narrow", role: EXPERT, datasets: ["trial"] }) { secret } }',
    );
    const narrow = clientOf(server.url, apiKeyCreate.secret);
    const query = `{ plan(id: "${made.id}") { pool { number } poolReading targetsClosed items { totalCount } targets ${GAPS} } }`;
    expect((await narrow.graphql(query)).plan).toEqual({
      pool: null,
      poolReading: null,
      targetsClosed: null,
      items: { totalCount: 0 },
      targets: { nodes: [] },
    });
    expect((await narrow.request(`/plans/${made.id}.csv`)).status).toBe(403);
    await expect(startPlan(narrow, { run: run.id, level: 1, pool: { dataset: 'candidates' } })).rejects.toMatchObject(
      refusal('NOT_FOUND'),
    );

    await server.graphql(
      'mutation { datasetErase(input: { dataset: "candidates", reason: "An example" }) { event { action } } }',
    );
    expect(await server.graphql(query)).toEqual(await narrow.graphql(query));
    expect((await server.request(`/plans/${made.id}.csv`)).status).toBe(404);
    expect(await lacuna(args`audit verify`, { env: { ...server.env, ...env } })).toMatchObject({ code: 0 });
  });
});
