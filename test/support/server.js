import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openAsBlob, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createDatabase } from './postgres.js';
import { MAIN, TEST_ENV } from './program.js';

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'lacuna-test-'));

/** This process's environment, without the settings that would point a test at someone's own server. */
export const cleanEnv = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(LACUNA_|DATABASE_URL$|PORT$|HOST$)/.test(name)),
  );

/** Runs `lacuna` until its output matches `ready`. `stop` gives its exit code. */
export async function startProgram(args, env, ready) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    env: { ...cleanEnv(), ...TEST_ENV, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  const exited = once(child, 'exit');
  const killOnExit = () => child.kill('SIGKILL');
  process.setMaxListeners(0).once('exit', killOnExit);
  child.stderr.on('data', (text) => (output.stderr = (output.stderr + text).slice(-2_000_000)));
  const match = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => ready.test((output.stdout += text)) && resolve(ready.exec(output.stdout)));
    child.on('close', (code) => reject(new Error(`lacuna ${args[0]} ended with code ${code}:\n${output.stderr}`)));
  });
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal);
    const [code] = await exited;
    process.off('exit', killOnExit);
    return code;
  };
  return { pid: child.pid, output, match, stop };
}

export const startWorker = (databaseUrl, env) =>
  startProgram(['worker'], { DATABASE_URL: databaseUrl, ...env }, /taking jobs/);

/** Calls a server with one key. */
export function clientOf(url, key, headers = {}) {
  const request = (path, init = {}) =>
    fetch(url + path, { ...init, headers: { authorization: `Bearer ${key}`, ...headers, ...init.headers } });
  /** The whole answer, with any errors. */
  const send = async (query, variables) => {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    };
    return JSON.parse(await (await request('/graphql', init)).text());
  };
  /** The data. An error is thrown, with its `code`. */
  const graphql = async (query, variables) => {
    const { data, errors } = await send(query, variables);
    if (errors) throw Object.assign(new Error(errors[0].message), { code: errors[0].extensions?.code });
    return data;
  };
  /** `file` is text, bytes or `{ path }`. Gives `{ status, body }`. */
  const postFile = async (path, file, options) => {
    const body = new FormData();
    if (options) body.set('options', JSON.stringify(options));
    body.set('file', file.path ? await openAsBlob(file.path) : new Blob([file]), 'data');
    const response = await request(path, { method: 'POST', body });
    return { status: response.status, body: JSON.parse(await response.text()) };
  };
  /** The new version. A refusal is thrown, with its `code` and `status`. */
  const upload = async (dataset, file, options) => {
    const { status, body } = await postFile(`/datasets/${encodeURIComponent(dataset)}/versions`, file, options);
    if (status !== 201) throw Object.assign(new Error(body.error.message), { code: body.error.code, status });
    return body;
  };
  const download = async (path) => {
    const response = await request(path);
    if (!response.ok) throw new Error(`${path} gave ${response.status}: ${await response.text()}`);
    return response.text();
  };
  return { url, key, request, send, graphql, postFile, upload, download };
}

/**
 * A real `lacuna serve` on a free port, with a database and data folder of its own unless `env` names them.
 * `DATABASE_URL: ''` gives it an embedded Postgres.
 */
export async function startServer({ env = {}, args = [] } = {}) {
  const database = env.DATABASE_URL === undefined ? await createDatabase() : undefined;
  const settings = {
    PORT: '0',
    DATABASE_URL: database?.url,
    LACUNA_DATA_DIR: env.LACUNA_DATA_DIR ?? temporaryFolder(),
    LACUNA_ADMIN_KEY: randomBytes(16).toString('hex'),
    ...env,
  };
  const { pid, output, match, stop } = await startProgram(['serve', ...args], settings, /ready at (\S+)[^]*GraphQL/);
  return {
    ...clientOf(match[1], settings.LACUNA_ADMIN_KEY),
    pid,
    output,
    /** Starting another server with this gives a restart, or a replica. */
    env: settings,
    dataDir: settings.LACUNA_DATA_DIR,
    databaseUrl: settings.DATABASE_URL,
    /** Ends the process and keeps what it stored. */
    kill: stop,
    async stop() {
      await stop();
      await database?.drop();
      if (!env.LACUNA_DATA_DIR) rmSync(settings.LACUNA_DATA_DIR, { recursive: true, force: true });
    },
  };
}
