import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { TEST_ENV } from '../support/program.js';

/**
 * `lacuna` and `lacunaJson` as in support/program.js, but all of a file's commands share one process, since starting
 * one costs far more than most commands do. `terminal: { columns, rows }` makes standard output a terminal.
 * A test of signals, pipes or settings that are read once needs a process of its own.
 */
export function warmProgram() {
  let child;
  let last = Promise.resolve();
  afterAll(() => child?.kill());

  async function run(argv, options) {
    if (!child?.connected) {
      const runner = fileURLToPath(new URL('command-runner.js', import.meta.url));
      child = fork(runner, { env: { PATH: process.env.PATH, ...TEST_ENV }, execArgv: [], serialization: 'advanced' });
    }
    const waiting = new AbortController();
    child.send({ argv, ...options });
    const ends = ['message', 'exit'].map((event) => once(child, event, { signal: waiting.signal }));
    const [result] = await Promise.race(ends).finally(() => waiting.abort());
    if (result?.code === undefined) throw new Error(`lacuna ${argv.join(' ')} ended its process with ${result}.`);
    return { ...result };
  }

  const lacuna = (argv, options) => (last = last.catch(() => undefined).then(() => run(argv, options)));

  async function lacunaJson(argv, { code = 0, ...options } = {}) {
    const result = await lacuna([...argv, '--json'], options);
    if (result.code !== code)
      throw new Error(`Exit code ${result.code}, not ${code}: ${result.stderr}${result.stdout}`);
    return JSON.parse(result.stdout);
  }

  return { lacuna, lacunaJson };
}
