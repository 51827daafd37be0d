// Each folder here was written by a release, from the synthetic sample with example decisions. None may ever be changed.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { decide, publish, readRun, startRun } from '../support/actions.js';
import { createDatabase } from '../support/postgres.js';
import { args, lacuna } from '../support/program.js';
import { startServer } from '../support/server.js';

const SCHEMA = new URL('../../schema.graphql', import.meta.url);
const releases = readdirSync(new URL('.', import.meta.url)).filter((name) => !name.endsWith('.js'));

describe.each(releases)('what release %s stored', (release) => {
  const path = (name) => fileURLToPath(new URL(`${release}/${name}`, import.meta.url));
  const text = (name) => readFileSync(path(name), 'utf8');
  const signer = ['--public-key', path('public-key.txt')];
  const succeeded = { code: 0, stderr: '' };

  test.each(['report.json', 'report.zip'].filter((name) => existsSync(path(name))))(
    'its %s verifies against its data',
    async (name) => {
      expect(await lacuna(args`verify ${path(name)} ${signer} --data ${path('data.csv')}`)).toMatchObject(succeeded);
    },
  );

  const testIfKept = existsSync(path('schema.graphql')) ? test : test.skip;
  testIfKept('nothing in its schema has been broken, and no default changed', () => {
    const [then, now] = [text('schema.graphql'), readFileSync(SCHEMA, 'utf8')].map((source) => buildSchema(source));
    expect(findBreakingChanges(then, now)).toEqual([]);
    expect(findDangerousChanges(then, now).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE')).toEqual([]);
  });

  test('its backup opens whole, and can be built on', async () => {
    const database = await createDatabase();
    const env = { DATABASE_URL: database.url };
    expect((await lacuna(args`restore ${path('backup')}`, { env })).code).toBe(0);
    const server = await startServer({ env });
    try {
      const { content, hash } = JSON.parse(text('report.json'));
      const { dataset } = content;
      expect(await server.download(`/reports/${content.id}.json`)).toBe(text('report.json'));
      expect(await server.download(`/reports/${content.id}.csv`)).toBe(text('report.csv'));
      expect(await server.download(`/reports/${content.id}.html`)).toContain(content.verdict);
      expect(await server.download(`/plans/${content.plan.id}.csv`)).toBe(text('plan.csv'));
      expect((await readRun(server, content.run.id, 'maxCoveredLevel')).maxCoveredLevel).toBe(
        content.findings.maxCoveredLevel,
      );
      expect(await lacuna(args`audit verify --report ${path('report.json')} ${signer}`, { env })).toMatchObject(
        succeeded,
      );

      expect((await server.upload(dataset, { path: path('data.csv') })).contentHash).toBe(content.version.contentHash);
      await decide(server, dataset, { site: 'Rural' }, 'MATERIAL');
      const { threshold, maxLevel } = content.run;
      const run = await startRun(server, { dataset, threshold, maxLevel }, 'mupCount');
      expect(run.mupCount).toBe(content.findings.mupCount);
      expect((await publish(server, { run: run.id })).previousHash).toBe(hash);
      expect(await lacuna(args`audit verify --report ${path('report.json')}`, { env })).toMatchObject(succeeded);
    } finally {
      await server.stop();
      await database.drop();
    }
  });
});
