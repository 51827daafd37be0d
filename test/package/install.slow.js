// Installs Lacuna in each way that a user may, from the registry. It takes minutes: `npm run test:package`.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { csvOf } from '../support/program.js';
import { cleanEnv } from '../support/server.js';

const SLOW = 15 * 60_000;
const PEOPLE = 'people.csv';
const GAPS = [{ pattern: { sex: 'F', site: 'south' }, coverage: 1 }];

// Closed to others, like a home folder.
const home = mkdtempSync(join(tmpdir(), 'lacuna-package-'));
const repository = join(home, 'repository');
const clone = join(home, 'a clone');
const attempts = join(home, 'download-attempts');

/** A user's environment: nothing that `npm run` or a developer's Lacuna settings added. */
const envIn = (folder) => ({
  ...Object.fromEntries(
    Object.entries(cleanEnv()).filter(([name]) => !/^(npm_(?!config_(registry|cache|cafile))|NODE_ENV$)/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  NODE_OPTIONS: `--require "${resolve('test/package/forbid-downloads.cjs')}"`,
  DOWNLOAD_ATTEMPTS: attempts,
  npm_config_prefer_offline: 'true',
  LACUNA_DATA_DIR: join(folder, '.lacuna'),
});

const run = (cwd, program, ...args) =>
  promisify(execFile)(program, args, { cwd, env: envIn(cwd), maxBuffer: 1 << 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });

/** Runs a server as a terminal would, lends its URL, and ends it, by default with Ctrl-C. */
async function whileServing(cwd, [program, ...args], use, end = (pid) => process.kill(-pid, 'SIGINT')) {
  const child = spawn(program, args, { cwd, env: { ...envIn(cwd), PORT: '0' }, detached: true });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  try {
    let url;
    while (!(url = /ready at (\S+)\n/.exec(output)?.[1])) {
      if (child.exitCode !== null) throw new Error(`The server ended:\n${output}`);
      await sleep(100);
    }
    await use(url);
  } finally {
    if (child.exitCode === null) end(child.pid);
    await closed;
  }
  expect(existsSync(join(cwd, '.lacuna/postgres/data/PG_VERSION'))).toBe(true);
  expect(existsSync(join(cwd, '.lacuna/postgres/data/postmaster.pid'))).toBe(false);
}

async function expectPage(url) {
  const page = await fetch(url, { headers: { accept: 'text/html' } });
  const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map((match) => match[1]);
  expect(assets.length).toBeGreaterThan(0);
  for (const asset of assets) {
    const response = await fetch(new URL(asset, url));
    expect((await response.text()).length).toBeGreaterThan(0);
    expect(response.headers.get('content-type')).toMatch(/javascript|css/);
  }
}

beforeAll(async () => {
  // The work tree rather than its last commit, so that a change can be tried before it is committed.
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    encoding: 'utf8',
  });
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.org', 'commit', '-m', 'Snapshot');
  await run(home, 'git', 'clone', repository, clone);
});
beforeEach(() => writeFileSync(attempts, ''));
afterEach(() => expect(readFileSync(attempts, 'utf8')).toBe(''));
afterAll(() => rmSync(home, { recursive: true, force: true }), SLOW);

test('a download would be noticed', async () => {
  // Our own server, at a loopback address that the guard takes for another machine's.
  const elsewhere = createServer((_, response) => response.end());
  await once(elsewhere.listen(0, '127.0.0.2'), 'listening');
  const download = run(home, 'node', '-e', `fetch('http://127.0.0.2:${elsewhere.address().port}')`);
  await expect(download.finally(() => elsewhere.close())).rejects.toThrow('Refused to connect');
  expect(readFileSync(attempts, 'utf8')).toContain('127.0.0.2');
  writeFileSync(attempts, '');
});

describe('a fresh clone', () => {
  test(
    'npm start installs, builds and serves, and stops on a signal to npm alone',
    async () => {
      await whileServing(clone, ['npm', 'start'], expectPage);
      await whileServing(clone, ['npm', 'start'], expectPage, (pid) => process.kill(pid, 'SIGTERM'));
      expect((await run(clone, 'git', 'status', '--porcelain')).stdout).toBe('');
    },
    SLOW,
  );

  test(
    'a plain npm ci is not followed by a second install',
    async () => {
      const { stderr } = await run(clone, 'npm', 'ci');
      expect(stderr).not.toContain('Preparing dependencies');
      expect(await run(clone, 'npm', 'run', '--silent', 'build')).toEqual({ stdout: '', stderr: '' });
    },
    SLOW,
  );
});

async function packClone() {
  rmSync(join(clone, 'dist'), { recursive: true, force: true });
  const [{ filename, files }] = JSON.parse((await run(clone, 'npm', 'pack', '--json')).stdout);
  expect(files.filter(({ path }) => /^(\.lacuna|src|test)\//.test(path))).toEqual([]);
  return join(clone, filename);
}

describe.each([
  ['its tarball', async () => ['--engine-strict', '--ignore-scripts', await packClone()]],
  ['a git URL', async () => [`git+${pathToFileURL(repository)}`]],
])('installed from %s', (source, installArguments) => {
  const project = join(home, `from ${source}`);
  const program = join(project, 'node_modules/.bin/lacuna');
  const lacuna = async (...args) => JSON.parse((await run(project, program, ...args, '--json')).stdout);

  beforeAll(async () => {
    mkdirSync(project);
    cpSync('test/package/consumer', project, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(project, PEOPLE), csvOf('sex,site', { 'F,north': 3, 'F,south': 1, 'M,north': 3, 'M,south': 3 }));
    await run(project, 'npm', 'install', ...(await installArguments()));
  }, SLOW);

  test('brings no tool that only developers need', () => {
    const tools = ['prisma', '@prisma/engines', 'react', 'typescript', 'esbuild', 'jest'];
    expect(tools.filter((name) => existsSync(join(project, 'node_modules', name)))).toEqual([]);
  });

  test('lacuna serve gives the dashboard, and imports, runs, plans and reports', async () => {
    await whileServing(project, [program, 'serve', '--sample'], async (url) => {
      await expectPage(url);
      await expectPage(`${url}/graphiql`);
      await lacuna('import', 'people', PEOPLE, '--attributes', 'sex,site');
      expect(await lacuna('run', 'people', '--threshold', '3')).toMatchObject({ mups: GAPS });
      const { id, totalRows } = await lacuna('plan', 'people', '--level', '2');
      expect(totalRows).toBe(2);
      expect(await lacuna('reports', 'publish', 'people', '--plan', id)).toMatchObject({ number: 1 });
    });
  });

  test('lacuna analyze finds gaps and plans', async () => {
    const analysis = await lacuna(
      'analyze',
      PEOPLE,
      '--attributes',
      'sex,site',
      '--threshold',
      '3',
      '--plan-level',
      '2',
    );
    expect(analysis).toMatchObject({ mups: GAPS, plan: { totalRows: 2 } });
  });

  test("the library is typed, and works with the server's code taken away", async () => {
    await run(
      project,
      'node',
      resolve('node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      'use-library.ts',
    );
    for (const name of ['lacuna/dist/server', '@prisma', '@apollo', 'express', 'pg']) {
      rmSync(join(project, 'node_modules', name), { recursive: true });
    }
    expect(JSON.parse((await run(project, 'node', 'use-library.js')).stdout)).toEqual({
      gaps: [{ site: 'south' }],
      rows: 2,
    });
  });
});
