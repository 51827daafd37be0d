import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readOrCreateSecret } from '../../runtime/data-folder.js';
import { syncFolder } from '../sync-folder.js';
import { accountFor, handOver, pathFromInside } from './account.js';
import { PROGRAM_ENV, programPath, usableInstallation, type Program } from './binaries.js';
import type { Order } from './messages.js';
import { LOOPBACK } from './port.js';

const USER = 'lacuna';
const DATABASE = 'lacuna';
const DRAFT_PREFIX = 'data-draft-';

/** A folder of Postgres data, ready to be served. */
export interface Cluster {
  readonly data: string;
  readonly log: string;
  readonly temporary: boolean;
  urlAt(port: number): string;
  spawnPostgres(options: string[], stdio: StdioOptions): ChildProcess;
}

type Spawner = (program: Program, data: string, options: string[], stdio: StdioOptions) => ChildProcess;

/** Opens the cluster in a folder that this process has claimed, first making it if there is none. */
export async function openCluster({ folder, temporary }: Order): Promise<Cluster> {
  const data = join(folder, 'data');
  const account = accountFor(data);
  let installation = usableInstallation(account);
  const spawnIn: Spawner = (program, cwd, options, stdio) => {
    // A copy among temporary files may have been swept away since the last start.
    if (!existsSync(programPath(installation, program))) installation = usableInstallation(account);
    handOver(cwd, account);
    const env = { ...PROGRAM_ENV, PGDATA: pathFromInside(cwd, account) };
    return spawn(programPath(installation, program), options, { ...account, cwd, stdio, env, windowsHide: true });
  };

  // The folder is ours, and is closed to others. Without /proc, another account must be able to pass through it.
  chmodSync(folder, account.uid !== undefined && pathFromInside(data, account) === data ? 0o711 : 0o700);
  const passwordFile = join(folder, 'password');
  const newPassword = (): string => randomBytes(24).toString('hex');
  if (!existsSync(data)) await create(folder, data, readOrCreateSecret(passwordFile, newPassword), spawnIn);
  // Postgres insists on this, and a copy of the folder may not have kept it.
  chmodSync(data, 0o700);
  if (!existsSync(passwordFile)) {
    const replacement = newPassword();
    await runAlone(spawnIn, data, [setPassword(replacement)]);
    readOrCreateSecret(passwordFile, () => replacement);
  }
  const password = readOrCreateSecret(passwordFile, newPassword);

  const log = join(folder, 'postgres.log');
  if (existsSync(log)) renameSync(log, join(folder, 'postgres.previous.log'));
  return {
    data,
    log,
    temporary,
    // Saying so keeps a PGSSLMODE that is meant for other databases from applying.
    urlAt: (port) => `postgresql://${USER}:${password}@${LOOPBACK}:${port}/${DATABASE}?sslmode=disable`,
    spawnPostgres: (options, stdio) => spawnIn('postgres', data, options, stdio),
  };
}

const setPassword = (password: string): string => `ALTER ROLE ${USER} PASSWORD '${password}'`;

/** The data gets its name only once it is whole, so an interrupted first start leaves nothing to trip over. */
async function create(folder: string, data: string, password: string, spawnIn: Spawner): Promise<void> {
  for (const name of readdirSync(folder).filter((name) => name.startsWith(DRAFT_PREFIX))) {
    rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 10 });
  }
  const draft = mkdtempSync(join(folder, DRAFT_PREFIX));
  const text = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  await finish(spawnIn('initdb', draft, [`--username=${USER}`, '--auth=reject', ...text], 'pipe'), '');
  await runAlone(spawnIn, draft, [setPassword(password), `CREATE DATABASE ${DATABASE}`]);
  writeFileSync(join(draft, 'pg_hba.conf'), `host all all ${LOOPBACK}/32 scram-sha-256\n`, { flush: true });
  renameSync(draft, data);
  // Were a power cut to undo the renaming, the next start would take the data for a draft.
  syncFolder(folder);
}

/** Runs statements with no server, so that the password is in no argument and no file of another account. */
function runAlone(spawnIn: Spawner, data: string, statements: string[]): Promise<void> {
  const options = ['--single', '-c', 'exit_on_error=on', '-c', 'log_min_error_statement=panic', 'postgres'];
  return finish(spawnIn('postgres', data, options, 'pipe'), `${statements.join('\n')}\n`);
}

async function finish(child: ChildProcess, input: string): Promise<void> {
  let complaints = '';
  child.stderr?.on('data', (chunk) => (complaints += chunk));
  child.stdout?.resume();
  child.stdin?.on('error', () => {}).end(input);
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(complaints.trim() || 'setting up its data was interrupted.');
}
