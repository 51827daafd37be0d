// Runs one command after another in this process, each with streams and settings of its own. See warm-program.js.
import http from 'node:http';
import { Readable, Writable } from 'node:stream';
import { runCommand } from '../../dist/cli/program.js';

const replace = (name, value) => Object.defineProperty(process, name, { value, configurable: true });

process.on('message', async ({ argv, env, input = '', terminal }) => {
  const output = { stdout: [], stderr: [] };
  for (const [name, chunks] of Object.entries(output)) {
    replace(name, new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) }));
  }
  if (terminal)
    Object.assign(process.stdout, { isTTY: true, getColorDepth: () => 1, hasColors: () => false }, terminal);
  replace('stdin', Readable.from([Buffer.from(input)]));
  const own = process.env;
  process.env = { PATH: own.PATH, ...env };
  const code = (await runCommand(argv))?.exitCode ?? process.exitCode ?? 0;
  http.globalAgent.destroy();
  process.env = own;
  process.exitCode = 0;
  process.send({ code, stdout: String(Buffer.concat(output.stdout)), stderr: String(Buffer.concat(output.stderr)) });
});
