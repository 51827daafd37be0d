import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Papa from 'papaparse';
import { sourceFromBytes } from '../../../dist/ingest/source.js';
import { canonicalJson } from '../../../dist/report/signing/digest.js';
import { seal } from '../../../dist/report/signing/envelope.js';
import { verifyReport } from '../../../dist/report/verify.js';
import { verifyAgainstData } from '../../../dist/report/verifying/data.js';
import { warmProgram } from '../../cli/warm-program.js';
import { decide, newKey, publish, refusal, setRules, startPlan, startRun } from '../../support/actions.js';
import { identityCsv, scratchFiles } from '../../support/program.js';
import { startServer } from '../../support/server.js';

const SCRIPT = '<script>alert(1)</script>';
const HOSTILE = Papa.unparse([
  ['=name()', 'level'],
  [SCRIPT, '=1+1'],
  ['@sum', '[x](javascript:y) | z'],
  ['-two\nlines', '=1+1'],
  ...new Array(6).fill(['plain', 'plain']),
]);

let server, run, plan, report, json;
const { lacuna } = warmProgram();
const save = scratchFiles();

beforeAll(async () => {
  server = await startServer();
  const dataset = '<b>"hostile" é';
  const author = await newKey(server, '<img src=x>', 'EDITOR');
  await author.upload(dataset, HOSTILE, { attributes: [{ name: '=name()' }, { name: 'level' }] });
  run = await startRun(author, { dataset, threshold: 3 });
  await decide(author, dataset, { '=name()': '@sum' }, 'IMMATERIAL', { rationale: `${SCRIPT}\n# heading` });
  await setRules(author, dataset, [
    { description: SCRIPT, clauses: [{ attribute: '=name()', values: ['-two\nlines'] }] },
  ]);
  plan = await startPlan(author, { run: run.id, level: 1 });
  report = await publish(author, { run: run.id, plan: plan.id, note: `# ${SCRIPT} ![x](https://example.org/x)` });
  json = await server.download(`/reports/${report.id}.json`);
});
afterAll(async () => {
  await server.stop();
});

test("users' text stays text in every export", async () => {
  expect(JSON.parse(json).content.version.attributes[0].values).toContain(SCRIPT);
  const html = await server.download(`/reports/${report.id}.html`);
  expect(html).toContain('&lt;script&gt;alert(1)&lt;/script&gt;');
  expect(html).not.toMatch(/<(script|img|link|a)\b|<b>"/);

  const markdown = await server.download(`/reports/${report.id}.md`);
  expect(markdown).toContain('\\[x\\](javascript:y) \\| z');
  expect(markdown).not.toMatch(/<|^# |[^\\]\]\(/m);

  for (const path of [`/reports/${report.id}.csv`, `/runs/${run.id}/mups.csv`, `/plans/${plan.id}.csv`]) {
    const rows = Papa.parse((await server.download(path)).trimEnd()).data;
    expect(rows.flat()).toEqual(expect.arrayContaining(["'=name()", "'=1+1", SCRIPT]));
    expect(rows.flat().filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
    expect(new Set(rows[0]).size).toBe(rows[0].length);
    expect(new Set(rows.map(({ length }) => length)).size).toBe(1);
  }
});

test('the JSON is canonical, and a change to any one character is caught', () => {
  expect(canonicalJson(JSON.parse(json))).toBe(json);
  expect(verifyReport(json).hash).toBe(report.hash);
  fc.assert(
    fc.property(
      fc.oneof(fc.nat(json.length), fc.integer({ min: json.length - 450, max: json.length })),
      fc.constantFrom(...'0aZ="} \n'),
      fc.boolean(),
      (at, character, insert) => {
        const changed = json.slice(0, at) + character + json.slice(insert ? at : at + 1);
        fc.pre(changed !== json);
        expect(() => verifyReport(changed)).toThrow();
      },
    ),
    { numRuns: 1500 },
  );
  expect(() => verifyReport(json.replace('{"content":{', '{"content":{"verdict":"All is well",'))).toThrow(
    'reformatted or added to',
  );
  expect(() => verifyReport(canonicalJson({ ...JSON.parse(json), approved: true }))).toThrow('added');
});

test('lacuna verify tells a sound report from an altered or forged one, before and after a rotation', async () => {
  const verify = async (...args) => (await lacuna(['verify', ...args])).code;
  const sound = save('sound.json', json);
  const data = ['--data', save('data.csv', HOSTILE)];
  const { content } = JSON.parse(json);
  content.findings.mups.pop();
  const forged = save(
    'forged.json',
    canonicalJson(seal('lacuna-report', content, generateKeyPairSync('ed25519').privateKey)),
  );
  const publicKeys = async (name) => [
    '--public-key',
    save(name, (await lacuna(['signing-key', 'show'], { env: server.env })).stdout),
  ];
  const old = await publicKeys('old.pem');

  expect(await verify(sound, ...old, ...data)).toBe(0);
  expect(await verify(save('altered.json', json.replace('"threshold":3', '"threshold":2')))).toBe(1);
  expect(await verify(sound, '--data', save('other.csv', `${HOSTILE}\r\nplain,plain`))).toBe(1);
  expect([await verify(forged), await verify(forged, ...old), await verify(forged, ...data)]).toEqual([0, 1, 1]);
  expect(await verify(save('absent.json'))).toBe(2);

  expect((await lacuna(['signing-key', 'rotate'], { env: server.env })).code).toBe(0);
  const next = save('next.json', await server.download(`/reports/${(await publish(server, { run: run.id })).id}.json`));
  const both = await publicKeys('both.pem');
  expect([await verify(next, ...old), await verify(next, ...both), await verify(sound, ...both)]).toEqual([1, 0, 0]);
  const keys = join(server.dataDir, 'signing-keys');
  expect(readdirSync(keys).map((name) => statSync(join(keys, name)).mode & 0o777)).toEqual([0o600, 0o600]);
});

test.each([
  ['verdict', (content) => (content.verdict = 'No open gap was found.')],
  ['rowCount', ({ version }) => (version.rowCount = 9000)],
  ['attributes', ({ version }) => version.attributes[0].rowCounts[0]++],
  ['threshold', ({ run }) => (run.thresholdRate = 0.9)],
  ['maxCoveredLevel', ({ findings }) => delete findings.maxCoveredLevel],
])('the data exposes a false %s, whoever signed it', async (name, falsify) => {
  const { content } = JSON.parse(json);
  falsify(content);
  await expect(verifyAgainstData(content, [sourceFromBytes(Buffer.from(HOSTILE))])).rejects.toThrow(`states: ${name}.`);
});

test('replicas can share a signing key through their settings', async () => {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  const replica = await startServer({
    env: {
      ...server.env,
      LACUNA_SIGNING_KEY: privateKey.export({ type: 'pkcs8', format: 'pem' }).replaceAll('\n', '\\n'),
    },
  });
  try {
    const { id, hash } = await publish(replica, { run: run.id });
    expect(verifyReport(await server.download(`/reports/${id}.json`), [publicKey]).hash).toBe(hash);
  } finally {
    await replica.stop();
  }
});

test('appended files are each read again in their own way', async () => {
  const files = ['age,town\n30,Ely\n70,?\n', 'Years;town;n\n"40,5";ELY;3\n'];
  const attributes = (column) => [{ name: 'band', column, bins: { cuts: [50] } }, { name: 'town' }];
  await server.upload('appended', files[0], { attributes: attributes('age'), missingValues: ['?'] });
  await server.upload('appended', files[1], { attributes: attributes('Years'), append: true, countColumn: 'n' });
  const { id } = await publish(server, { run: (await startRun(server, { dataset: 'appended', threshold: 2 })).id });
  const data = files.flatMap((text, at) => ['--data', save(`part-${at}.csv`, text)]);
  expect(
    await lacuna(['verify', save('appended.json', await server.download(`/reports/${id}.json`)), ...data]),
  ).toMatchObject({ code: 0, stderr: '' });
});

test('a large run gives a small report whose digest binds the whole list', async () => {
  await server.upload('large', identityCsv(18));
  const large = await startRun(server, { dataset: 'large', threshold: 10 });
  await expect(publish(server, { run: large.id, plan: plan.id })).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'was made on run'),
  );
  const { id } = await publish(server, { run: large.id });
  const text = await server.download(`/reports/${id}.json`);
  const { findings } = JSON.parse(text).content;
  expect([findings.mupCount, findings.mups.length]).toEqual([18 + 48_620, 500]);
  expect((await server.download(`/reports/${id}.html`)).length).toBeLessThan(30_000);
  expect((await server.download(`/reports/${id}.csv`)).split('\n')).toHaveLength(findings.mupCount + 2);
  expect((await lacuna(['verify', save('large.json', text), '--data', save('large.csv', identityCsv(18))])).code).toBe(
    0,
  );
});

test.each([
  [{ threshold: 100 }, 'The whole dataset has fewer than 100 rows, so no group in it has enough.'],
  [{ threshold: 3 }, 'Some groups defined by a single attribute have fewer than 3 rows. 1 gap is open in all.'],
  [
    { threshold: 2 },
    'Every group defined by one attribute has at least 2 rows. Some groups defined by 2 attributes have fewer. 2 gaps are open in all.',
  ],
  [
    { threshold: 2, maxLevel: 1 },
    'Every group defined by one attribute has at least 2 rows. No open gap was found. Groups defined by more than 1 attribute were not examined.',
  ],
  [{ threshold: 1 }, 'Every group defined by up to 2 attributes has at least 1 row. No open gap was found.'],
])('the verdict at %j is in plain words', async (settings, verdict) => {
  await server.upload('verdicts', 'a,b,n\nx,p,5\nx,q,5\ny,p,1\ny,q,1', { countColumn: 'n' });
  const { id } = await startRun(server, { dataset: 'verdicts', ...settings });
  expect((await publish(server, { run: id }, 'verdict')).verdict).toBe(verdict);
});
