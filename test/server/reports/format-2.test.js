import { generateKeyPairSync } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { canonicalJson } from '../../../dist/report/signing/digest.js';
import { seal } from '../../../dist/report/signing/envelope.js';
import { CENSUS, CENSUS_FLAGS, HOUSEHOLDS } from '../../cli/households.js';
import { warmProgram } from '../../cli/warm-program.js';
import {
  decide,
  decideMany,
  importCounts,
  publish,
  refusal,
  setRules,
  startPlan,
  startRun,
  where,
} from '../../support/actions.js';
import { args, csvOf, scratchFiles } from '../../support/program.js';
import { clientOf, startServer } from '../../support/server.js';

const { lacunaJson } = warmProgram();
const save = scratchFiles();
const { privateKey: stranger } = generateKeyPairSync('ed25519');
const [households, census] = [save('households.csv', HOUSEHOLDS), save('census.csv', CENSUS)];

let server, env, run, report, json;
const command = (argv) => lacunaJson(argv, { env });
const markdownOf = async ({ id }) => (await server.download(`/reports/${id}.md`)).replaceAll('\\', '');
const zipOf = async ({ id }, client = server) =>
  Buffer.from(await (await client.request(`/reports/${id}.zip`)).arrayBuffer());
const problemOf = async (...argv) => (await lacunaJson(['verify', ...argv], { code: 1 })).problem;

/** A report with a change, and a sound signature by another key. */
function resealed(change, text = json) {
  const { content } = JSON.parse(text);
  change(content);
  return save('resealed.json', canonicalJson(seal('lacuna-report', content, stranger)));
}

async function reportOn(dataset, threshold) {
  const { id } = await publish(server, { run: (await startRun(server, { dataset, threshold })).id });
  return save(`${dataset}.json`, await server.download(`/reports/${id}.json`));
}

beforeAll(async () => {
  server = await startServer();
  env = { LACUNA_URL: server.url, LACUNA_KEY: server.key };
  const withNotes = save('homes.csv', HOUSEHOLDS.replace(/\n/g, ',remark\n'));
  await command(args`import homes ${withNotes} -a sex,role,site`);
  await command(args`population set homes ${census} ${CENSUS_FLAGS} --source ${'A synthetic census'}`);
  await command(args`standard set homes -t 30 --rationale ${'As the example protocol asks'}`);
  run = await startRun(server, { dataset: 'homes' }, 'headline highlights { text }');
  await decide(server, 'homes', { site: 'island' }, 'MATERIAL');
  await decide(server, 'homes', { sex: 'M', role: 'single' }, 'MATERIAL');
  const plan = await startPlan(server, { run: run.id, level: 3, budget: 20 });
  const input = { run: run.id, plan: plan.id, purpose: 'An example survey', enrolmentAttributes: ['site', 'sex'] };
  report = await publish(server, input, 'formatVersion headline highlights population { number }');
  json = await server.download(`/reports/${report.id}.json`);
});
afterAll(() => server?.stop());

test("page one has the purpose, the dashboard's highlights and the threshold's reason", async () => {
  const today = (await server.graphql(`{ run(id: "${run.id}") { headline highlights { text } } }`)).run;
  const highlights = today.highlights.map(({ text }) => text);
  expect(report).toMatchObject({ formatVersion: 2, headline: today.headline, highlights, population: { number: 1 } });
  const [pageOne, rest] = (await markdownOf(report)).split('\n### Gaps that matter\n');
  for (const words of [
    'An example survey',
    '1,439 rows of homes.csv',
    ...highlights,
    '±18 points',
    'As the example protocol asks',
  ]) {
    expect(pageOne).toContain(words);
  }
  expect(pageOne).not.toMatch(/\blevel\b|MUP/);
  expect(rest).toContain('| 10 rows: ±31 points | 1 | 2 | 0 |');
  expect(pageOne).toContain('**Gaps that matter:** 2');
  expect(rest).toContain('| sex = M, role = single | 128 | 331 | An example');
  expect(rest).toContain('**Columns left out:** remark.');
  expect(rest).toContain('| island | 0 (0) | ▼ 3 (144) | ▼ 3 (144) |');
  expect(rest).toMatch(/which this plan leaves open\n\n.*\n.*\n\| site = island \| 3 \| 27 \|/);
});

test('an unreviewed run does not read as a clean bill, and warnings give an auditor no advice on options', async () => {
  await server.upload('unreviewed', '1,0\n0,1\n1,1\n0,0\n', {});
  const page = await markdownOf(await publish(server, { run: (await startRun(server, { dataset: 'unreviewed' })).id }));
  expect(page).toContain('**Gaps that matter:** Undecided');
  expect(page).toContain('so the columns are named by number.\n');
});

test('every material gap is listed, however many', async () => {
  const names = Array.from({ length: 130 }, (_, at) => `v${at}`);
  await importCounts(server, 'many', 'kind', Object.fromEntries(names.map((name) => [name, 1])), {
    attributes: [{ name: 'kind' }],
  });
  await decideMany(
    server,
    'many',
    names.map((kind) => ({ pattern: where({ kind }), verdict: 'MATERIAL', rationale: 'An example' })),
  );
  const page = await markdownOf(await publish(server, { run: (await startRun(server, { dataset: 'many' })).id }));
  expect(page.match(/^\| kind = v\d+ \| 1 \| 29 \| An example/gm)).toHaveLength(130);
});

test('a preview saves nothing, and its fingerprint signs only what it showed', async () => {
  await importCounts(server, 'draft', 'sex', { F: 1, M: 40 });
  const input = { run: (await startRun(server, { dataset: 'draft' })).id, note: 'An example' };
  const preview = async () =>
    (
      await server.graphql(
        'query ($input: ReportPublishInput!) { reportPreview(input: $input) { markdown fingerprint } }',
        { input },
      )
    ).reportPreview;
  const stale = await preview();
  await decide(server, 'draft', { sex: 'F' }, 'MATERIAL');
  await expect(publish(server, { ...input, fingerprint: stale.fingerprint })).rejects.toMatchObject(
    refusal('CONFLICT', 'Preview it again'),
  );

  const { markdown, fingerprint } = await preview();
  const published = await publish(server, { ...input, fingerprint });
  const body = (page) => page.slice(page.indexOf('### '), page.lastIndexOf('### '));
  expect(published.number).toBe(1);
  expect(markdown).toContain('Preview, not signed');
  expect(body(await server.download(`/reports/${published.id}.md`))).toBe(body(markdown));
});

test('a report says what changed since the last, and tells lost coverage from gaps that came into view', async () => {
  const dataset = 'changing';
  const next = async (settings = { threshold: 3 }) =>
    publish(server, { run: (await startRun(server, { dataset, ...settings })).id });
  await importCounts(server, dataset, 'sex,site', {
    'F,north': 5,
    'M,north': 5,
    'F,south': 4,
    'M,south': 4,
    'M,west': 1,
  });
  await decide(server, dataset, { site: 'west' }, 'MATERIAL');
  expect(await markdownOf(await next())).not.toContain('What changed');

  await importCounts(server, dataset, 'sex,site', {
    'F,north': 5,
    'M,north': 5,
    'F,south': 1,
    'M,south': 4,
    'M,west': 6,
  });
  await setRules(server, dataset, [
    {
      clauses: [
        { attribute: 'sex', values: ['F'] },
        { attribute: 'site', values: ['west'] },
      ],
    },
  ]);
  const second = await markdownOf(await next());
  for (const words of [
    'What changed since report 1',
    'from 19 rows in version 1 to 21 rows in version 2',
    '1 gap closed. 1 group that had enough rows became a gap.',
    '1 narrower gap came into view',
    '| sex = F, site = south | 4 | 1 |',
    '| site = west | 1 | 6 | Yes |',
    '| Ruled out |',
  ]) {
    expect(second).toContain(words);
  }
  expect(await markdownOf(await next({ threshold: 5 }))).toMatch(
    /The data is the same.\n- The threshold went from 3 to 5.\n.*cannot be compared/,
  );
});

test('reports that are published at once each follow the one before', async () => {
  await importCounts(server, 'race', 'sex', { F: 1, M: 40 });
  const { id } = await startRun(server, { dataset: 'race' });
  const all = await Promise.all([1, 2, 3].map(() => publish(server, { run: id }, 'document')));
  all.sort((a, b) => a.number - b.number);
  expect(all.map(({ document }) => document.content.changes?.before.number)).toEqual([undefined, 1, 2]);
  expect(all[2].previousHash).toBe(all[1].hash);
});

describe('the zip', () => {
  test('holds every format, and verifies alone and against the trail', async () => {
    const zip = await zipOf(report);
    const files = Object.fromEntries(
      Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]),
    );
    for (const [name, ending] of [
      ['report.json', 'json'],
      ['report.html', 'html'],
      ['report.md', 'md'],
      ['gaps.csv', 'csv'],
    ]) {
      expect(files[name]).toBe(await server.download(`/reports/${report.id}.${ending}`));
    }
    expect(files['README.txt']).toContain(report.hash);
    expect(JSON.parse(files['checkpoint.json'])).toMatchObject({ format: 'lacuna-checkpoint', formatVersion: 1 });
    const path = save('report.zip', zip);
    expect(
      await lacunaJson(
        args`verify ${path} --public-key ${save('key.pem', files['public-key.pem'])} --data ${households} --population ${census}`,
      ),
    ).toMatchObject({
      zipChecked: true,
      keyChecked: true,
      wordingChecked: true,
      populationFileChecked: true,
      representationChecked: true,
    });
    expect(await command(args`audit verify --report ${path}`)).toMatchObject({ intact: true });
  });

  test.each([
    ['report.html was altered', (files) => (files['report.html'] = Buffer.from('All is well'))],
    ['summary.html was added', (files) => (files['summary.html'] = Buffer.from('All is well'))],
    ['lacks gaps.csv', (files) => delete files['gaps.csv']],
    ['lacks manifest.json', (files) => delete files['manifest.json']],
    ['not that of this report', (files) => (files['manifest.json'] = files['checkpoint.json'])],
  ])('fails where %s', async (problem, change) => {
    const files = unzipSync(await zipOf(report));
    change(files);
    expect(await problemOf(save('changed.zip', Buffer.from(zipSync(files))))).toContain(problem);
  });

  test('fails when it is cut short', async () => {
    expect(await problemOf(save('short.zip', (await zipOf(report)).subarray(0, 5000)))).toContain('damaged');
  });

  test("tells a limited key nothing of the trail's later length", async () => {
    const { secret } = await command(args`keys create auditor --role viewer --datasets homes`);
    const { 'checkpoint.json': checkpoint } = unzipSync(await zipOf(report, clientOf(server.url, secret)));
    expect(JSON.parse(Buffer.from(checkpoint)).content.audit).toEqual(JSON.parse(json).content.audit);
  });
});

describe('verify --data', () => {
  const data = ['--data', households];

  test.each([
    ['kinds', ({ figures }) => figures.kinds[1].openCount--],
    ['gaps', ({ figures }) => (figures.gaps[1].expected *= 1.001)],
    ['gaps', ({ figures }) => figures.gaps.shift()],
    ['thresholds', ({ figures }) => figures.thresholds[0].kinds[2].mupCount++],
    ['progress', ({ figures }) => figures.progress.openCount--],
    ['representation', ({ representation }) => (representation.shareInGaps = 0.02)],
    ['representation', ({ representation }) => representation.shortfalls.pop()],
    ['representation', ({ representation }) => (representation.enrolment.rows.at(-1).expected = 5)],
    ['representation', ({ representation }) => representation.materialShortfalls.pop()],
    ['sentences', ({ wording }) => (wording.headline = 'All is well.')],
    ['sentences', ({ wording }) => wording.highlights.shift()],
    ['unit', ({ version }) => (version.unit = 'PEOPLE')],
  ])('exposes false %s, whoever signed them', async (name, falsify) => {
    expect(await problemOf(resealed(falsify), ...data)).toContain(`states: ${name}.`);
  });

  test('passes over the last digits of a float', async () => {
    const nudged = resealed(({ figures, representation }) => {
      figures.gaps[1].pValue *= 1 + 1e-10;
      figures.gaps[1].expected *= 1 - 1e-13;
      representation.shareInGaps += 1e-15;
    });
    expect(await lacunaJson(args`verify ${nudged} ${data}`)).toMatchObject({ verified: true });
  });

  test("holds another release's report to its figures, and shows where the sentences differ", async () => {
    const older = ({ wording, figures }) => {
      Object.assign(wording, { release: '0.1.9', headline: 'Worded otherwise.' });
      figures.gaps.reverse().pop();
    };
    expect(await lacunaJson(args`verify ${resealed(older)} ${data}`)).toMatchObject({
      wordingChecked: false,
      notes: expect.arrayContaining([expect.stringContaining(report.headline)]),
    });
    const falsified = resealed((content) => (older(content), content.figures.gaps[0].coverage++));
    expect(await problemOf(falsified, ...data)).toContain('states: gaps.');
  });

  test('checks the population against its file, and needs that file for a table that it does not hold', async () => {
    const other = save('other.csv', CENSUS.replace('island,100', 'island,101'));
    expect(await problemOf(save('sound.json', json), '--population', other)).toContain('other weights');
    const without = resealed(({ population }) => (population.tables[0].cells = null));
    expect(await lacunaJson(args`verify ${without} ${data}`)).toMatchObject({
      representationChecked: false,
      wordingChecked: false,
    });
    expect(await lacunaJson(args`verify ${without} ${data} --population ${census}`)).toMatchObject({
      representationChecked: true,
    });
  });

  test('a later population changes no report', async () => {
    const before = await Promise.all(
      ['html', 'csv'].map((ending) => server.download(`/reports/${report.id}.${ending}`)),
    );
    await command(args`population set homes --shares sex=F:10,M:90 --source Later`);
    expect(
      await Promise.all(['html', 'csv'].map((ending) => server.download(`/reports/${report.id}.${ending}`))),
    ).toEqual(before);
  });

  const VISITS =
    'id,sex,arm,likes,born,age\np1,F,a,red;blue,03/04/1960,90+\np1,F,a,green,03/04/1960,90+\np2,M,b,red,05/06/1995,99\np3,M,a,,07/08/1975,41\n';
  test.each([
    ['people', VISITS, args`-a sex --entity-column id --where arm=a`],
    ['options', VISITS, args`-a likes,sex --separator likes=; --entity-column id`],
    [
      'dates',
      VISITS,
      args`-a born,age --bins born=1970-01-01,1990-06-01 --date-order dmy --bins age=65 --missing age=99`,
    ],
    ['widths', VISITS, args`-a age --bin-width age=30`],
    [
      'totals',
      'race,sex,n\nA,F,5\nA,M,7\nA,Total,12\nB,F,hidden\nB,M,2\n',
      args`-a race,sex --count-column n --count-missing-values hidden --totals skip`,
    ],
    ['headers', `Sex,Site\nResponse,Response\n${csvOf('F,x', { 'M,y': 3, 'F,x': 2 })}`, args`--header-rows 2`],
  ])('reads %s again as they were imported', async (dataset, text, flags) => {
    const path = save(`${dataset}.csv`, text);
    await command(args`import ${dataset} ${path} ${flags}`);
    await command(args`import ${dataset} ${path} --append ${flags}`);
    expect(await lacunaJson(args`verify ${await reportOn(dataset, 2)} --data ${path} --data ${path}`)).toMatchObject({
      wordingChecked: true,
      notes: [],
    });
  });

  test('takes shards one by one or as a folder, around an append and a withdrawal', async () => {
    mkdirSync(save('shards'));
    const shards = [save('shards/1.csv', 'sex\nF\nM\n'), save('shards/2.csv', 'sex\nF\nF\n')];
    await command(args`import sharded ${save('shards')} -a sex`);
    await command(args`import sharded ${shards[0]} --append`);
    await command(args`datasets withdraw sharded 2 --reason ${'An example'}`);
    await command(args`import sharded ${shards[1]} --append`);
    const signed = await reportOn('sharded', 2);
    await lacunaJson(args`verify ${signed} --data ${save('shards')} --data ${shards[1]}`);
    await lacunaJson(args`verify ${signed} --data ${shards[0]} --data ${shards[1]} --data ${shards[1]}`);
  });

  test('says so where a corrected reading is why an older report disagrees', async () => {
    const path = save('subtotals.csv', 'sex,n\nF,5\nM,7\nTotal,12\n');
    await command(args`import misread ${path} -a sex --count-column n --totals count`);
    const text = readFileSync(await reportOn('misread', 2), 'utf8');
    // As release 0.1.0 recorded the same import.
    const older = resealed(({ version: { files } }) => {
      delete files[0].options.totals;
      delete files[0].unusedColumns;
    }, text);
    expect(await problemOf(older, '--data', path)).toMatch(
      /12 rows, and the report 24 rows.*a corrected reading is why.*totals/,
    );
    expect(await problemOf(older, '--data', save('plain.csv', 'sex,n\nF,5\n'))).not.toContain('corrected');
  });
});
