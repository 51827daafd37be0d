import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Running } from './messages.js';

const PREFIX = 'claim-';
const PATIENCE_MS = 120_000;
const ANSWER_WITHIN_MS = 5000;
const WINDOWS = process.platform === 'win32';

export interface Claim {
  /** Tells later comers where Postgres is, where until now they were told to wait. */
  announce(running: Running): void;
  release(): void;
}

/**
 * Takes the working folder for this process alone, or says who has it, waiting for a holder that is starting or stopping.
 * A claim is a listening socket: unlike a pid in a file, it cannot seem alive once its process is dead. Each contender
 * stakes its claim before it looks for others, so two cannot both find none. Names are relative, as a socket's path is short.
 */
export async function claimFolder(dismissal: AbortSignal): Promise<Claim | { holder: Running }> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    const name = PREFIX + randomBytes(8).toString('hex');
    const claim = await stake(name, dismissal);
    const others = readdirSync('.').filter((other) => other.startsWith(PREFIX) && other !== name);
    const answers = await Promise.all(others.map(ask));
    if (answers.every((answer) => answer === 'dead')) return claim;
    claim.release();
    const holder = answers.find((answer) => typeof answer === 'object');
    if (holder) return { holder };
    await sleep(20 + Math.random() * 100, undefined, { signal: dismissal });
  }
  throw new Error(
    'another Lacuna process has been starting or stopping it for two minutes. Try again, or end that one.',
  );
}

const addressOf = (name: string): string => (WINDOWS ? `\\\\.\\pipe\\lacuna-${name}` : name);

async function stake(name: string, dismissal: AbortSignal): Promise<Claim> {
  let announced: Running | undefined;
  const server = createServer((socket) => {
    socket.on('error', () => {});
    // A turn later, so that an owner's death just before this question is already known.
    setImmediate(() => socket.end(JSON.stringify(announced && !dismissal.aborted ? announced : 'busy')));
  });
  // The name appears only once the socket listens, or a rival would take it for dead.
  const draft = `new-${name}`;
  await once(server.listen(WINDOWS ? addressOf(name) : draft), 'listening');
  if (WINDOWS) writeFileSync(name, '');
  else renameSync(draft, name);
  return {
    announce: (running) => (announced = running),
    release: () => {
      rmSync(name, { force: true });
      server.close();
    },
  };
}

async function ask(name: string): Promise<Running | 'busy' | 'dead'> {
  try {
    return JSON.parse(await text(connect({ path: addressOf(name), signal: AbortSignal.timeout(ANSWER_WITHIN_MS) })));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A claim that root left behind is closed to the folder's owner, who cannot tell whether it is alive.
    if (code === 'EACCES')
      throw new Error(`another user has claimed it. If no Lacuna runs there, remove ${name}.`, { cause: error });
    if (code !== 'ECONNREFUSED' && code !== 'ENOENT' && code !== 'ENOTSOCK') return 'busy';
    rmSync(name, { force: true });
    return 'dead';
  }
}
