import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { packageManifest } from '../report/release.js';
import { CommandFailure, describeFailure, EXIT } from './failure.js';
import { printable } from './output/text.js';

/** A file of commands/. It imports what its command needs only when that runs. */
export interface CommandModule {
  register(program: Command): void;
}

/** An exit code where the process should end at once. Otherwise it ends when its work does, as a server's never does. */
export type Ending = { readonly exitCode: number } | undefined;

export function programOf(commands: readonly CommandModule[]): Command {
  const { description, version } = packageManifest();
  const program = new Command('lacuna')
    .description(description)
    .version(version)
    // After a command's name, --version is the command's own: the number of a dataset's version.
    .enablePositionalOptions()
    .exitOverride();
  for (const command of commands) command.register(program);
  return program;
}

export async function runProgram(program: Command, argv: readonly string[]): Promise<Ending> {
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) return { exitCode: error.exitCode === 0 ? 0 : EXIT.couldNotRun };
    const line = describeFailure(error);
    process.stderr.write(`${line === undefined ? inspect(error) : printable(line)}\n`);
    return { exitCode: error instanceof CommandFailure ? error.exitCode : EXIT.couldNotRun };
  }
}
