import { readdirSync, readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { CommandFailure, describeFailure, EXIT } from './failure.js';
import { printable } from './output/text.js';

/** Every command with its flags. Each imports what it needs only when it runs, so that `analyze` starts quickly. */
export async function buildProgram(): Promise<Command> {
  const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('lacuna')
    .description(manifest.description)
    .version(manifest.version)
    // After a command's name, --version is the command's own: the number of a dataset's version.
    .enablePositionalOptions()
    .exitOverride();
  const folder = new URL('commands/', import.meta.url);
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
    const command: { register: (program: Command) => void } = await import(new URL(file, folder).href);
    command.register(program);
  }
  return program;
}

/** Gives an exit code where the process should end at once. Otherwise it ends when its work does, as a server's never does. */
export async function runCommand(argv: readonly string[]): Promise<{ exitCode: number } | undefined> {
  const program = await buildProgram();
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) return { exitCode: error.exitCode === 0 ? 0 : EXIT.couldNotRun };
    const line = describeFailure(error);
    process.stderr.write(`${line === undefined ? inspect(error) : printable(line)}\n`);
    return { exitCode: error instanceof CommandFailure ? error.exitCode : EXIT.couldNotRun };
  }
}
