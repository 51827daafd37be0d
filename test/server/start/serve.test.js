import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readRun, startEndlessRun, untilRunning } from '../../support/actions.js';
import { lacuna } from '../../support/program.js';
import { clientOf, startServer } from '../../support/server.js';

test('the sample is loaded only when asked for, and only once', async () => {
  const plain = await startServer({ env: { LACUNA_ADMIN_KEY: '' } });
  try {
    const keyFile = join(plain.dataDir, 'admin-key');
    const key = readFileSync(keyFile, 'utf8').trim();
    const count = async ({ url }) =>
      (await clientOf(url, key).graphql('{ datasets { nodes { versions { totalCount } } } }')).datasets.nodes;
    expect(statSync(keyFile).mode & 0o777).toBe(0o600);
    expect(plain.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(plain.output.stdout).not.toContain(key);
    expect(await count(plain)).toEqual([]);

    for (const first of [true, false]) {
      const server = await startServer({ env: plain.env, args: ['--sample'] });
      expect(await count(server)).toEqual([{ versions: { totalCount: 2 } }]);
      expect(await server.kill('SIGINT')).toBe(0);
      expect(server.output.stdout).toContain(`${server.url}/#key=${key}`);
      expect(server.output.stdout.includes('0 rows   ethnicity = Pacific Islander')).toBe(first);
    }
  } finally {
    await plain.stop();
  }
});

test('a server that stops answers those who are waiting', async () => {
  const server = await startServer();
  const { id } = await startEndlessRun(server);
  const waiting = readRun(server, id, 'status', 60);
  await untilRunning(server, id);
  await readRun(server, id, 'status', 1);
  await server.stop();
  expect(await waiting).toEqual({ status: 'RUNNING' });
});

test('a bad setting stops the start with one line that names it', async () => {
  const server = await startServer({ env: { LACUNA_WORKERS: '0' } });
  try {
    const cases = {
      PORT: new URL(server.url).port,
      LACUNA_MAX_MUPS: 'many',
      LACUNA_MAX_UPLOAD_BYTES: '-1',
      LACUNA_CORS_ORIGINS: '*',
      LACUNA_SIGNING_KEY: 'secret',
      LACUNA_LOG_LEVEL: 'loud',
    };
    for (const [name, value] of Object.entries(cases)) {
      const { code, stderr } = await lacuna(['serve'], { env: { ...server.env, [name]: value } });
      expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(name)]]);
    }
  } finally {
    await server.stop();
  }
});
