#!/usr/bin/env node
import { CommanderError } from 'commander';
import { CommandFailure, describeFailure, EXIT } from './failure.js';
import { printable } from './output/text.js';
import { buildProgram } from './program.js';

const program = await buildProgram();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT.couldNotRun);
  const line = describeFailure(error);
  console.error(line === undefined ? error : printable(line));
  process.exit(error instanceof CommandFailure ? error.exitCode : EXIT.couldNotRun);
}
