import {
  cancelRun,
  decide,
  importCounts,
  readDataset,
  readRun,
  refusal,
  startEndlessRun,
  startRun,
  where,
} from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { compasAttributes, describeWithRealData, realFile } from '../../support/real-data.js';
import { startServer } from '../../support/server.js';

// Synthetic. Fathers are almost never female, "other" is a rare sex, and three thin gaps lie in the north.
const FAMILIES = {
  'F,mother,south': 900,
  'F,child,south': 400,
  'F,father,south': 1,
  'M,father,south': 800,
  'M,child,south': 400,
  'F,mother,north': 9,
  'F,child,north': 4,
  'M,father,north': 8,
  'M,child,north': 4,
  'other,child,south': 2,
};

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

async function families(dataset, settings) {
  await importCounts(server, dataset, 'sex,role,region', FAMILIES);
  return (await startRun(server, { dataset, threshold: 10, ...settings })).id;
}

const textsOf = ({ nodes }) => nodes.map(({ pattern }) => pattern.text);

const byPriority = async (id, args = '') =>
  (
    await readRun(
      server,
      id,
      `mups(orderBy: PRIORITY ${args}) { totalCount pageInfo { endCursor hasNextPage } nodes { pattern { text } } }`,
    )
  ).mups;

const addRules = async (dataset, rules) =>
  (
    await server.graphql(
      'mutation ($input: OracleRulesAddInput!) { oracleRulesAdd(input: $input) { oracle { number rules { text } } } }',
      { input: { dataset, rules } },
    )
  ).oracleRulesAdd.oracle;

const PRIORITY = [
  'sex = other',
  'sex = M, role = mother',
  'sex = F, role = father',
  'role = mother, region = north',
  'role = child, region = north',
  'role = father, region = north',
];

test('MUPs are counted, filtered and ordered by kind, in the API and the CSV', async () => {
  const id = await families('kinds');
  const { kinds, rare, unexpected, finding, covered } = await readRun(
    server,
    id,
    `kinds { kind mupCount openCount }
     rare: mups(kind: [RARE]) { nodes { kind expected pValue populationShare } }
     unexpected: mups(kind: [UNEXPECTED], orderBy: DEFICIT) { nodes { pattern { text } expected } }
     finding(pattern: [{ attribute: "sex", value: "F" }, { attribute: "role", value: "father" }]) { kind expected }
     covered: finding(pattern: [{ attribute: "sex", value: "F" }]) { kind }`,
  );
  expect(kinds.map(Object.values)).toEqual([
    ['RARE', 1, 1],
    ['UNEXPECTED', 2, 2],
    ['THIN', 3, 3],
  ]);
  expect(rare.nodes).toEqual([{ kind: 'RARE', expected: null, pValue: null, populationShare: null }]);
  expect(textsOf(unexpected)).toEqual(PRIORITY.slice(1, 3));
  expect(unexpected.nodes[0].expected).toBeCloseTo((1212 * 909) / 2528, 9);
  expect(finding).toEqual({ kind: 'UNEXPECTED', expected: expect.closeTo((1314 * 809) / 2528, 9) });
  expect(covered.kind).toBeNull();
  expect(textsOf(await byPriority(id))).toEqual(PRIORITY);

  const csv = await server.download(`/runs/${id}/mups.csv?kind=rare,UNEXPECTED&orderBy=PRIORITY`);
  expect(csv.split('\n').map((line) => line.split(',').slice(0, 9).join())).toEqual([
    'sex,role,region,level,coverage,deficit,value_count,status,kind',
    'other,,,1,2,8,6,UNREVIEWED,RARE',
    'M,mother,,2,0,10,2,UNREVIEWED,UNEXPECTED',
    'F,father,,2,1,9,2,UNREVIEWED,UNEXPECTED',
    '',
  ]);
  const refused = await server.request(`/runs/${id}/mups.csv?kind=ODD`);
  expect([refused.status, (await refused.json()).error.message]).toEqual([
    400,
    'kind takes RARE, UNEXPECTED or THIN, not "ODD".',
  ]);
});

test('a run opens on sentences, and its suggested rules close the gaps that they were made for', async () => {
  const id = await families('opened');
  const read = () =>
    readRun(
      server,
      id,
      `headline highlights { topic text patterns { text } } dependencies { attribute } kinds { openCount }
       suggestedRules { key source mupCount violatingRows clauses { attribute values } violations { pattern { text } coverage } }`,
    );
  const { headline, highlights, suggestedRules } = await read();
  expect(headline).toMatch(/1 rare.*2 unexpected/);
  const told = highlights.flatMap(({ topic, patterns }) => patterns.map(({ text }) => `${topic} ${text}`));
  expect(told).toEqual(expect.arrayContaining(['RARE sex = other', 'UNEXPECTED sex = F, role = father']));
  expect(suggestedRules.flatMap(({ violations }) => violations)).toEqual([
    { pattern: { text: 'sex = F, role = father, region = south' }, coverage: 1 },
  ]);

  const [accepted, ...left] = suggestedRules;
  await addRules('opened', [{ clauses: accepted.clauses }]);
  const after = await read();
  expect(after.suggestedRules).toEqual(left);
  expect(after.kinds.map(({ openCount }) => openCount)).toEqual([1, 1, 3]);
});

test('an attribute that another determines is named, with the gaps that dropping it would remove', async () => {
  const counts = { 'a,north': 200, 'b,north': 200, 'c,south': 200, 'd,south': 200 };
  await importCounts(server, 'nested', 'town,region', counts);
  const { dependencies } = await startRun(
    server,
    { dataset: 'nested' },
    'dependencies { attribute determinedBy mupsRemoved }',
  );
  expect(dependencies).toEqual([{ attribute: 'region', determinedBy: 'town', mupsRemoved: 4 }]);
});

test('the gaps at other thresholds are those that a run would find', async () => {
  const id = await families('swept');
  const { gapsAtThresholds, usual } = await readRun(
    server,
    id,
    'gapsAtThresholds(thresholds: [2, 10]) { mupCount kinds { mupCount } } usual: gapsAtThresholds { threshold }',
  );
  const other = await startRun(server, { dataset: 'swept', threshold: 2 }, 'mupCount kinds { mupCount }');
  expect(other).toMatchObject(gapsAtThresholds[0]);
  expect(gapsAtThresholds[1].mupCount).toBe(6);
  expect(usual).toContainEqual({ threshold: 10 });
});

test('a run that has no result has no findings', async () => {
  const { id } = await startEndlessRun(server);
  await cancelRun(server, id);
  expect(
    await readRun(
      server,
      id,
      `headline highlights { text } kinds { kind } suggestedRules { key } dependencies { text } coverageProgress { text }
       gapsAtThresholds { threshold } representation { warnings } mups(orderBy: PRIORITY, kind: [RARE]) { totalCount }`,
    ),
  ).toEqual({
    headline: null,
    highlights: [],
    kinds: [],
    suggestedRules: [],
    dependencies: [],
    coverageProgress: null,
    gapsAtThresholds: [],
    representation: null,
    mups: { totalCount: 0 },
  });
});

test('a cursor by priority skips nothing when the gaps before it are decided', async () => {
  const id = await families('paged');
  const first = await byPriority(id, 'first: 2');
  await decide(server, 'paged', { sex: 'other' }, 'IMMATERIAL');
  await decide(server, 'paged', { sex: 'M', role: 'mother' }, 'MATERIAL');
  const rest = await byPriority(id, `after: "${first.pageInfo.endCursor}"`);
  expect([textsOf(rest), rest.pageInfo.hasNextPage]).toEqual([[...PRIORITY.slice(2), PRIORITY[0]], false]);
  const open = await byPriority(id, 'status: [MATERIAL, UNREVIEWED], skip: 1, first: 1');
  expect([textsOf(open), open.totalCount, open.pageInfo.hasNextPage]).toEqual([[PRIORITY[2]], 5, true]);
});

test("a decision's payload reaches the MUPs that it changed, and each can be fetched by its id", async () => {
  const id = await families('reached');
  const { mups } = await decide(
    server,
    'reached',
    { region: 'north' },
    'IMMATERIAL',
    {},
    'mups { nodes { id status } }',
  );
  expect(mups.nodes.map(({ status }) => status)).toEqual(new Array(3).fill('IMMATERIAL'));
  const nodeOf = async (wanted) =>
    (await server.graphql('query ($id: ID!) { node(id: $id) { id ... on Mup { status } } }', { id: wanted })).node;
  expect(await nodeOf(mups.nodes[0].id)).toEqual(mups.nodes[0]);
  for (const none of [':', ':0-0', ':0-9', ':0-2.0-2', ':7-0', ':0-2.', ':-'])
    expect(await nodeOf(id + none)).toBeNull();
});

test('rationales come back once each, the latest first', async () => {
  await families('reasons');
  await decide(server, 'reasons', { sex: 'other' }, 'IMMATERIAL', { rationale: 'Out of scope' });
  await decide(server, 'reasons', { role: 'child' }, 'MATERIAL', { rationale: 'Served' });
  await decide(server, 'reasons', { region: 'north' }, 'IMMATERIAL', { rationale: 'Out of scope' });
  await decide(server, 'reasons', { sex: 'F' }, 'IMMATERIAL', { rationale: 'A slip' });
  await decide(server, 'reasons', { sex: 'F' }, 'UNDECIDED', { rationale: 'Withdrawn' });
  const fields = 'rationales { text verdict decisionCount } material: rationales(verdict: MATERIAL) { text }';
  expect(await readDataset(server, 'reasons', fields)).toEqual({
    rationales: [
      { text: 'Out of scope', verdict: 'IMMATERIAL', decisionCount: 2 },
      { text: 'Served', verdict: 'MATERIAL', decisionCount: 1 },
    ],
    material: [{ text: 'Served' }],
  });
});

test('rules are added to those there are, once each, and never so as to leave nothing', async () => {
  await families('ruled');
  const against = (values) => ({
    clauses: where(values).map(({ attribute, value }) => ({ attribute, values: [value] })),
  });
  await Promise.all([{ sex: 'other' }, { region: 'north' }].map((values) => addRules('ruled', [against(values)])));
  // The next version lacks what the first rule names, which must not stand in the way.
  await importCounts(server, 'ruled', 'sex,role,region', { 'F,mother,south': 9, 'M,father,north': 9 });
  const oracle = await addRules('ruled', [against({ sex: 'F', role: 'father' }), against({ region: 'north' })]);
  expect([oracle.number, oracle.rules.length]).toEqual([3, 3]);
  expect(await addRules('ruled', [against({ role: 'father', sex: 'F' })])).toEqual(oracle);
  await expect(addRules('ruled', [against({ region: 'south' })])).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'no valid combination'),
  );
});

test('a threshold comes from a margin or a rare event, and says what it buys', async () => {
  const id = await families('advised', { threshold: undefined, rareEventRate: 0.01 });
  expect((await readRun(server, id, 'threshold')).threshold).toBe(299);
  expect(
    await server.graphql(
      `{ usual: thresholdAdvice { brief } close: thresholdAdvice(marginOfError: 0.05, unit: PEOPLE) { brief } }`,
    ),
  ).toEqual({ usual: { brief: '30 rows: ±18 points' }, close: { brief: '385 people: ±5 points' } });
  await expect(server.graphql('{ thresholdAdvice(marginOfError: 10) { threshold } }')).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'give 0.1'),
  );
});

test('runs that find the same MUPs share their blocks, within a dataset only', async () => {
  const ids = [await families('twins'), await families('twins'), await families('apart')];
  const blocks = await query(server.databaseUrl, 'SELECT run_id FROM mup_blocks WHERE run_id = ANY($1)', [ids]);
  expect(blocks.map(({ run_id: id }) => id).sort()).toEqual([ids[0], ids[2]].sort());
  expect(textsOf(await byPriority(ids[1]))).toEqual(PRIORITY);
  expect((await readRun(server, ids[1], 'mups { nodes { coverage } }')).mups.nodes).toHaveLength(6);
  expect(await server.graphql('{ auditVerification { intact } }')).toEqual({ auditVerification: { intact: true } });
});

describeWithRealData('kinds through the server', () => {
  test('COMPAS has three unexpected gaps, and one is the married under 21', async () => {
    await server.upload('compas', { path: realFile('compas.csv') }, { attributes: compasAttributes });
    const { kinds, mups } = await startRun(
      server,
      { dataset: 'compas', threshold: 10 },
      'kinds { mupCount } mups(kind: [UNEXPECTED]) { nodes { pattern { text } coverage expected pValue } }',
    );
    expect(kinds.map(({ mupCount }) => mupCount)).toEqual([0, 3, 62]);
    expect(mups.nodes).toContainEqual({
      pattern: { text: 'age = under 21, marital_status = Married' },
      coverage: 1,
      expected: expect.closeTo(24, 1),
      pValue: expect.closeTo(1.6e-10, 11),
    });
  });
});
