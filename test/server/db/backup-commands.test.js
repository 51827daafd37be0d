import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { args, example, expectRefusal, lacuna, lacunaJson, scratchFiles } from '../../support/program.js';
import { createDatabase } from '../../support/postgres.js';
import { startServer } from '../../support/server.js';

const file = scratchFiles();
const cleanups = [];
afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

async function serve(env) {
  const server = await startServer({ env: { DATABASE_URL: '', LACUNA_ADMIN_KEY: 'the-same-key-throughout', ...env } });
  cleanups.push(server.stop);
  const options = { env: { LACUNA_URL: server.url, LACUNA_KEY: server.key } };
  return { ...server, ask: (argv) => lacunaJson(argv, options) };
}

async function succeeds(argv, env) {
  const result = await lacuna(argv, { env });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  return result.stdout;
}

const findingsOf = async (server) => ({
  mups: await server.ask(args`mups trial --limit all`),
  decisions: await server.ask(args`decisions list trial`),
  plans: await server.ask(args`plans list trial`),
  report: await server.ask(args`reports download trial 1`),
  keys: await server.graphql('{ signingKeys { id } }'),
});

test('a running embedded database moves to an external one and back, and its report still verifies', async () => {
  const original = await serve({ LACUNA_DATA_DIR: file('original') });
  await original.ask(args`import trial ${example('trial-enrolment-1.csv')} --options ${example('trial-options.json')}`);
  await original.ask(args`run trial --threshold 10`);
  await original.ask(args`rules set trial ${example('trial-rules.json')}`);
  await original.ask(args`decisions record trial --file ${example('trial-decisions.json')}`);
  const plan = await original.ask(args`plan trial --level 2`);
  const { hash } = await original.ask(args`reports publish trial --plan ${plan.id}`);
  const findings = await findingsOf(original);
  expect(findings.decisions.decisions.length).toBeGreaterThan(0);

  const keys = join(original.dataDir, 'signing-keys');
  expect(await succeeds(args`backup ${file('first')}`, { LACUNA_DATA_DIR: original.dataDir })).toContain(keys);
  expectRefusal(
    await lacuna(args`restore ${file('first')}`, { env: { LACUNA_DATA_DIR: original.dataDir } }),
    /not empty/,
  );
  await original.stop();

  const external = await createDatabase();
  cleanups.push(external.drop);
  const home = { LACUNA_DATA_DIR: file('restored') };
  await succeeds(args`restore ${file('first')}`, { DATABASE_URL: external.url });
  await succeeds(args`backup ${file('second')}`, { DATABASE_URL: external.url });
  await succeeds(args`restore ${file('second')}`, home);
  cpSync(keys, join(home.LACUNA_DATA_DIR, 'signing-keys'), { recursive: true });

  const restored = await serve(home);
  expect(await findingsOf(restored)).toEqual(findings);
  await restored.ask(args`run trial --threshold 11`);
  expect(await restored.ask(args`reports publish trial`)).toMatchObject({ number: 2, previousHash: hash });
  const verification = await restored.graphql(
    'query ($anchors: [String!]) { auditVerification(anchors: $anchors) { intact problem } }',
    { anchors: [JSON.stringify(findings.report)] },
  );
  expect(verification).toEqual({ auditVerification: { intact: true, problem: null } });
});

test('in the wrong folder, or with the wrong file, neither command makes a database', async () => {
  const env = { LACUNA_DATA_DIR: file('nowhere') };
  expectRefusal(await lacuna(args`backup ${file('unwritten')}`, { env }), /no database in .*nowhere/);
  expectRefusal(await lacuna(args`restore ${example('trial-rules.json')}`, { env }), /not a Lacuna backup/);
  expect(existsSync(env.LACUNA_DATA_DIR)).toBe(false);
});
