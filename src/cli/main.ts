#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { LacunaError } from '../coverage/errors.js';

/** 1 is kept for a check or verification that ran and failed. */
const COULD_NOT_RUN = 2;

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const program = new Command('lacuna').description(manifest.description).version(manifest.version).exitOverride();

// Each command imports what it needs only when it runs, so that `analyze` starts without the server's code.
const commands = new URL('commands/', import.meta.url);
for (const file of readdirSync(commands).filter((name) => name.endsWith('.js'))) {
  const command: { register: (program: Command) => void } = await import(new URL(file, commands).href);
  command.register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : COULD_NOT_RUN);
  console.error(error instanceof LacunaError ? `${error.code}: ${error.message}` : error);
  process.exit(COULD_NOT_RUN);
}
