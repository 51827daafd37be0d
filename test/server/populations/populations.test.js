import { openAsBlob } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { decide, importCounts, readDataset, readRun, refusal, setRules, startRun } from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { describeWithRealData, realFile } from '../../support/real-data.js';
import { clientOf, startServer } from '../../support/server.js';

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

// Synthetic. A tenth of the trial is 65 or over, against 40% of the census, which also has children.
const TRIAL = { 'Female,30': 450, 'Male,30': 450, 'Female,70': 5, 'Male,70': 95 };
const CENSUS = 'sex,age,county,n\nF,10,A,50\nM,10,A,50\nF,30,A,100\nF,50,B,150\nM,50,A,250\nF,70,A,200\nM,90+,B,200';
const MAPPINGS = [
  { attribute: 'sex', from: 'F', to: 'Female' },
  { attribute: 'sex', from: 'M', to: 'Male' },
];
const SOURCE = 'A synthetic census';

async function trial(dataset, cuts = [65], labels = ['young', 'old']) {
  await importCounts(server, dataset, 'sex,age', TRIAL, {
    attributes: [{ name: 'sex' }, { name: 'age', bins: { cuts, labels } }],
  });
  return (await startRun(server, { dataset, threshold: 30 })).id;
}

const TABLES =
  'tables { origin fileName weightColumn sampleSize version { number } mappings { from } attributes { matched } }';

async function setPopulation(dataset, tables, more = {}, client = server) {
  const { populationSet } = await client.graphql(
    `mutation ($input: PopulationSetInput!) { populationSet(input: $input) { population { number floor warnings ${TABLES} } } }`,
    { input: { dataset, source: SOURCE, tables, ...more } },
  );
  return populationSet.population;
}

const setCensus = (dataset) => setPopulation(dataset, [{ csv: CENSUS, weightColumn: 'n', mappings: MAPPINGS }]);

async function preview(dataset, tables) {
  const { populationPreview } = await server.graphql(
    `query ($input: PopulationSetInput!) { populationPreview(input: $input) { problem warnings tables { columns weightColumn
      ignoredColumns attributes { attribute column matched onlyInPopulation { value share nearest } onlyInData { value share nearest } } } } }`,
    { input: { dataset, source: '', tables } },
  );
  return populationPreview;
}

async function postTables(dataset, route, options, files) {
  const body = new FormData();
  body.set('options', JSON.stringify(options));
  for (const [name, file] of Object.entries(files)) body.append('file', new Blob([file]), name);
  const response = await server.request(`/datasets/${dataset}/${route}`, { method: 'POST', body });
  return { status: response.status, body: JSON.parse(await response.text()) };
}

/** The shortfalls in words, and the share in gaps. */
async function standing(id, client = server) {
  const { representation } = await readRun(
    client,
    id,
    'representation { shareInGaps shortfalls { nodes { pattern { text } coverage expected status } } }',
  );
  return (
    representation && [
      ...representation.shortfalls.nodes.map(
        ({ pattern, coverage, expected, status }) =>
          `${pattern.text}: ${coverage} of ${expected.toFixed(1)}, ${status}`,
      ),
      representation.shareInGaps && Number(representation.shareInGaps.toFixed(4)),
    ]
  );
}

test('a stored run follows the population and the decisions of today, with no new run', async () => {
  const id = await trial('follows');
  expect(await standing(id)).toBeNull();
  expect(await setCensus('follows')).toMatchObject({ number: 1, floor: 0.8, warnings: [] });
  expect(await standing(id)).toEqual(['age = old: 100 of 400.0, UNREVIEWED', 0.2]);

  const { mups, representation } = await readRun(
    server,
    id,
    `mups { nodes { populationShare } } representation { comparableAttributes low: shareInGaps(level: 1)
      shares(attributes: ["age", "sex"], first: 3) { totalCount nodes { pattern { text } ratio { mean } } } }`,
  );
  expect(mups.nodes).toEqual([{ populationShare: 0.2 }]);
  expect(representation).toMatchObject({ comparableAttributes: [['sex', 'age']], low: 0, shares: { totalCount: 4 } });
  expect(representation.shares.nodes.map(({ ratio }) => ratio.mean)).toEqual(
    [1.5, 0.025, 1.5].map((ratio) => expect.closeTo(ratio, 9)),
  );
  expect(await server.download(`/runs/${id}/mups.csv`)).toMatch(/population_share\nFemale,old,.*,0\.2\n$/);

  await decide(server, 'follows', { age: 'old' }, 'IMMATERIAL');
  expect(await standing(id)).toEqual(['age = old: 100 of 400.0, IMMATERIAL', 0]);
  await decide(server, 'follows', { age: 'old', sex: 'Female' }, 'MATERIAL');
  expect((await readDataset(server, 'follows', 'trend { nodes { shareInGaps } }')).trend.nodes).toEqual([
    { shareInGaps: 0.2 },
  ]);
  const open = await readRun(server, id, 'representation { shortfalls(status: [UNREVIEWED]) { totalCount } }');
  expect(open.representation.shortfalls.totalCount).toBe(0);
});

test('each version reads the population with its own bins, and one that it does not fit says why', async () => {
  const first = await trial('rebinned');
  await setCensus('rebinned');
  const second = await trial('rebinned', [18, 65], ['child', 'adult', 'old']);
  expect(await standing(first)).toEqual(['age = old: 100 of 400.0, UNREVIEWED', 0.2]);
  expect(await standing(second)).toEqual([
    'age = old: 100 of 400.0, UNREVIEWED',
    'age = child: 0 of 100.0, UNREVIEWED',
    0.3,
  ]);
  await importCounts(server, 'rebinned', 'site', { urban: 50, rural: 50 }, { attributes: [{ name: 'site' }] });
  expect(await standing((await startRun(server, { dataset: 'rebinned', threshold: 1 })).id)).toBeNull();
  expect((await readDataset(server, 'rebinned', 'population { warnings }')).population.warnings).toEqual([
    expect.stringMatching(/does not fit version 3.*no attribute in common/),
  ]);
});

test('rules and decisions can name a value that only the population has', async () => {
  await importCounts(server, 'wider', 'region', { north: 500, south: 500 });
  const { id } = await startRun(server, { dataset: 'wider' });
  const onIsles = [{ clauses: [{ attribute: 'region', values: ['isles'] }] }];
  await expect(setRules(server, 'wider', onIsles)).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'no value "isles"'));
  await setPopulation('wider', [{ csv: 'region,percent\nnorth,45\nsouth,45\nisles,10', weightColumn: 'percent' }]);
  expect(await standing(id)).toEqual(['region = isles: 0 of 100.0, UNREVIEWED', 0.1]);

  const decision = await decide(server, 'wider', { region: 'isles' }, 'MATERIAL', {}, 'coverage');
  const { finding } = await readRun(
    server,
    id,
    `finding(pattern: [{ attribute: "region", value: "isles" }]) { coverage status kind expected populationShare
      parents { coverage } decision { id } share { expected decision { id } ownDecision { id } } }`,
  );
  const own = { id: decision.id };
  expect([decision.coverage, finding]).toEqual([
    0,
    {
      coverage: 0,
      status: 'MATERIAL',
      kind: 'RARE',
      expected: null,
      populationShare: 0.1,
      parents: [{ coverage: 1000 }],
      decision: own,
      share: { expected: 100, decision: own, ownDecision: own },
    },
  ]);
  const history = 'patternHistory(pattern: [{ attribute: "region", value: "isles" }]) { versions { coverage } }';
  expect(await readDataset(server, 'wider', history)).toEqual({ patternHistory: { versions: [{ coverage: 0 }] } });
  await expect(
    setRules(server, 'wider', [{ clauses: [{ attribute: 'region', values: ['north', 'isles'], negate: true }] }]),
  ).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'Only the population has "isles"'));
  expect((await setRules(server, 'wider', onIsles, 'rules { applies violatingRows }')).rules).toEqual([
    { applies: true, violatingRows: 0 },
  ]);
  expect(await standing(id)).toEqual([0]);
});

test('a gap that nobody in the population belongs to is offered as a rule', async () => {
  const id = await trial('nobody');
  await setPopulation('nobody', [{ csv: 'sex,age,n\nFemale,young,45\nMale,young,45\nMale,old,10', weightColumn: 'n' }]);
  expect((await readRun(server, id, 'suggestedRules { text source mupCount violatingRows }')).suggestedRules).toEqual([
    { text: 'sex is Female and age is old', source: 'POPULATION', mupCount: 1, violatingRows: 5 },
  ]);
});

test('a preview shows what matches and what saving would refuse, and saves nothing', async () => {
  await trial('previewed');
  const unmapped = await preview('previewed', [{ csv: CENSUS, weightColumn: 'n' }]);
  expect(unmapped.problem).toContain('"sex" has no value in common');
  expect(unmapped.tables[0]).toMatchObject({ weightColumn: 'n', ignoredColumns: ['county'] });
  expect(unmapped.tables[0].attributes[0].onlyInPopulation).toEqual([
    { value: 'F', share: 0.5, nearest: 'Female' },
    { value: 'M', share: 0.5, nearest: 'Male' },
  ]);
  expect(
    await postTables('previewed', 'population-previews', { tables: [{ file: 0, weightColumn: 'n' }] }, { a: CENSUS }),
  ).toEqual({
    status: 200,
    body: unmapped,
  });

  const renamed = { csv: 'gender,n\nF,1\nM,1', mappings: MAPPINGS };
  expect(await preview('previewed', [renamed])).toMatchObject({
    problem: expect.stringContaining('no column in common'),
    tables: [{ columns: ['gender', 'n'], attributes: [] }],
  });
  expect(await preview('previewed', [{ ...renamed, columns: [{ attribute: 'sex', column: 'gender' }] }])).toMatchObject(
    {
      problem: null,
      tables: [{ attributes: [{ attribute: 'sex', column: 'gender', matched: ['Female', 'Male'] }] }],
    },
  );
  expect(await readDataset(server, 'previewed', 'population { id }')).toEqual({ population: null });
});

test('files in any format make a population, whose tables a later one can keep', async () => {
  const id = await trial('uploaded');
  const files = {
    'sex.json': JSON.stringify([
      { sex: 'F', share: 0.5 },
      { sex: 'M', share: 0.5 },
    ]),
    'age.csv.gz': gzipSync('age,people\n20 to 64 years,600\n65+,400\n'),
  };
  const tables = [
    { file: 1, weightColumn: 'people' },
    { file: 0, weightColumn: 'share', mappings: MAPPINGS, sampleSize: 5000 },
  ];
  expect(await postTables('uploaded', 'populations', { source: SOURCE, tables }, files)).toMatchObject({
    status: 201,
    body: { number: 1, warnings: [] },
  });
  expect(await standing(id)).toEqual(['age = old: 100 of 400.0, UNREVIEWED', null]);

  const next = await setPopulation('uploaded', [{ keep: 1 }, { csv: 'age,%\nyoung,90\nold,10' }], { supersedes: 1 });
  expect(next.tables).toMatchObject([
    { origin: 'FILE', fileName: 'sex.json', sampleSize: 5000, attributes: [{ matched: ['Female', 'Male'] }] },
    { origin: 'TEXT', weightColumn: '%', sampleSize: null },
  ]);
  expect(await standing(id)).toEqual([null]);
  await expect(setPopulation('uploaded', [{ keep: 0 }], { supersedes: 1 })).rejects.toMatchObject(refusal('CONFLICT'));
  expect(await readDataset(server, 'uploaded', 'populations { nodes { number } }')).toEqual({
    populations: { nodes: [{ number: 2 }, { number: 1 }] },
  });

  for (const [options, cause] of [
    [{ source: SOURCE, tables: [{ file: 0, nope: 1 }] }, 'options.tables.0: Field "nope"'],
    [{ source: SOURCE, tables: [{ file: 0 }] }, 'No table uses file 1'],
    [{ tables }, 'source is blank'],
  ]) {
    const { status, body } = await postTables('uploaded', 'populations', options, files);
    expect([status, body.error.message]).toEqual([400, expect.stringContaining(cause)]);
  }
});

test.each([
  [/negative|below 0/, [{ csv: 'sex,n\nFemale,-1\nMale,2', weightColumn: 'n' }]],
  ['add up to nothing', [{ csv: 'sex,n\nFemale,0\nMale,0', weightColumn: 'n' }]],
  ['no column in common', [{ csv: 'colour,n\nred,1\nblue,1', weightColumn: 'n' }]],
  ['the population has "F" and "M", and the dataset has "Female" and "Male"', [{ csv: CENSUS, weightColumn: 'n' }]],
  [/no value "Femal".*Female/, [{ csv: CENSUS, mappings: [{ attribute: 'sex', from: 'F', to: 'Femal' }] }]],
  ['no value "W"', [{ csv: CENSUS, mappings: [...MAPPINGS, { attribute: 'sex', from: 'W', to: 'Female' }] }]],
  ['two values', [{ csv: CENSUS, mappings: [...MAPPINGS, { attribute: 'sex', from: 'f', to: 'Male' }] }]],
  ['sampleSize', [{ csv: CENSUS, mappings: MAPPINGS, sampleSize: 0 }]],
  ['Table 2: The current population has no table 0', [{ csv: CENSUS, mappings: MAPPINGS }, { keep: 0 }]],
  ['exactly one of', [{ csv: CENSUS, dataset: 'refused' }]],
  ['does not go with dataset', [{ dataset: 'refused', weightColumn: 'n' }]],
  ['upload routes', [{ file: 0 }]],
  ['no tables', []],
])('the refusal %s saves nothing', async (cause, tables) => {
  if (!(await readDataset(server, 'refused', 'id'))) await trial('refused');
  await expect(setPopulation('refused', tables)).rejects.toMatchObject(refusal('BAD_USER_INPUT', cause));
  expect(await readDataset(server, 'refused', 'population { id }')).toEqual({ population: null });
});

test('another dataset serves as the population only for keys that may read it, and until it is erased', async () => {
  const id = await trial('training');
  await importCounts(server, 'traffic', 'Gender,age', { 'F,young': 700, 'M,young': 500, 'F,old': 400, 'M,old': 400 });
  const table = { dataset: 'traffic', columns: [{ attribute: 'sex', column: 'Gender' }], mappings: MAPPINGS };
  expect((await setPopulation('training', [table])).tables).toMatchObject([
    { origin: 'DATASET', sampleSize: 2000, version: { number: 1 } },
  ]);
  await importCounts(server, 'traffic', 'Gender,age', { 'F,young': 1 });
  expect(await standing(id)).toEqual(['age = old: 100 of 400.0, UNREVIEWED', 0.2]);
  await server.graphql(
    'mutation { datasetVersionWithdraw(input: { dataset: "traffic", version: 1, reason: "A test" }) { warnings } }',
  );
  expect((await readRun(server, id, 'representation { warnings }')).representation.warnings).toEqual([
    expect.stringContaining('version 1 of another dataset, and that version has been withdrawn'),
  ]);

  const expectUnused = async (client) => {
    expect(await standing(id, client)).toBeNull();
    const { population, trend, version } = await readDataset(
      client,
      'training',
      `population { warnings ${TABLES} } trend { nodes { shareInGaps } }
       version { latestRun { mups(orderBy: PRIORITY) { nodes { populationShare } } } }`,
    );
    expect(population).toMatchObject({
      warnings: [expect.stringContaining('was erased, or that this key may not read')],
      tables: [{ version: null, sampleSize: null, mappings: [], attributes: [] }],
    });
    expect([trend.nodes, version.latestRun.mups.nodes]).toEqual([[{ shareInGaps: null }], [{ populationShare: null }]]);
    expect(await client.download(`/runs/${id}/mups.csv`)).toMatch(/,\n$/);
    await expect(setPopulation('training', [{ keep: 0 }], {}, client)).rejects.toMatchObject(refusal('BAD_USER_INPUT'));
    await expect(setPopulation('training', [table], {}, client)).rejects.toMatchObject(refusal('NOT_FOUND'));
  };
  const { apiKeyCreate } = await server.graphql(
    'mutation { apiKeyCreate(input: { name: "limited", role: EXPERT, datasets: ["training"] }) { secret } }',
  );
  await expectUnused(clientOf(server.url, apiKeyCreate.secret));
  await server.graphql(
    'mutation { datasetErase(input: { dataset: "traffic", reason: "A test" }) { event { action } } }',
  );
  await expectUnused(server);
});

describeWithRealData('published trials through the server', () => {
  const names = ['Gender', 'Age_Group', 'Race_or_Ethnicity', 'Education'];
  const rounded = ({ nodes }) =>
    nodes.map(({ pattern, coverage, expected }) => [
      pattern.conditions.map(({ value }) => value).join(),
      coverage,
      expected.toFixed(1),
    ]);

  test('ACCORD has four shortfalls against diabetes, and three once the young are ruled out', async () => {
    const options = { attributes: names.map((name) => ({ name })), countColumn: 'user_n', missingValues: ['NA'] };
    await server.upload('accord', { path: realFile('trials/ACCORD.csv') }, options);
    const { id } = await startRun(server, { dataset: 'accord' });
    const file = await openAsBlob(realFile('trials/nhanes_diabetes.csv'));
    const tables = [{ file: 0, weightColumn: 'background_n' }];
    expect((await postTables('accord', 'populations', { source: 'NHANES', tables }, { file })).status).toBe(201);
    const read = async () => {
      const levels = [1, 2, 3, 4].map((level) => `at${level}: shareInGaps(level: ${level})`);
      const fields = `${levels} shortfalls { nodes { pattern { conditions { value } } coverage expected } }`;
      const { shortfalls, ...shares } = (await readRun(server, id, `representation { ${fields} }`)).representation;
      return [rounded(shortfalls), Object.values(shares).map((share) => share.toFixed(4))];
    };
    expect(await read()).toEqual([
      [
        ['18-44', 26, '1504.3'],
        ['Hispanic', 737, '1894.4'],
        ['<HSG', 1521, '2208.4'],
        ['Female,64+', 1239, '1768.1'],
      ],
      ['0.1464', '0.1464', '0.1511', '0.1826'],
    ]);
    await setRules(server, 'accord', [{ clauses: [{ attribute: 'Age_Group', values: ['18-44'] }] }]);
    expect(await read()).toEqual([
      [
        ['64+', 3504, '4869.9'],
        ['Hispanic', 727, '1701.5'],
        ['<HSG', 1519, '2210.0'],
      ],
      ['0.0000', '0.0000', '0.0055', '0.0424'],
    ]);
  });
});

test("the audit trail vouches for every population's weights", async () => {
  const verify = async () => (await server.graphql('{ auditVerification { intact problem } }')).auditVerification;
  await trial('audited');
  await setCensus('audited');
  expect(await verify()).toEqual({ intact: true, problem: null });
  await query(
    server.databaseUrl,
    `SET session_replication_role = replica; UPDATE population_blocks SET data = data || '\\x00'`,
  );
  expect(await verify()).toEqual({ intact: false, problem: expect.stringContaining('weights were altered') });
});
