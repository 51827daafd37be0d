#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { CommandFailure, describeFailure, EXIT } from './failure.js';
import { printable } from './output/text.js';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const program = new Command('lacuna')
  .description(manifest.description)
  .version(manifest.version)
  // After a command's name, --version is the command's own: the number of a dataset's version.
  .enablePositionalOptions()
  .exitOverride();

// Each command imports what it needs only when it runs, so that `analyze` starts without the server's code.
const commands = new URL('commands/', import.meta.url);
for (const file of readdirSync(commands).filter((name) => name.endsWith('.js'))) {
  const command: { register: (program: Command) => void } = await import(new URL(file, commands).href);
  command.register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT.couldNotRun);
  const line = describeFailure(error);
  console.error(line === undefined ? error : printable(line));
  process.exit(error instanceof CommandFailure ? error.exitCode : EXIT.couldNotRun);
}
