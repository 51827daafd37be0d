import { readdirSync } from 'node:fs';
import type { Command } from 'commander';
import { type Ending, programOf, runProgram } from './run-program.js';

/** Every command with its flags or, given the name of a file in commands/, only that file's. */
export async function buildProgram(wanted?: string): Promise<Command> {
  const folder = new URL('commands/', import.meta.url);
  const all = readdirSync(folder).filter((name) => name.endsWith('.js'));
  const files = all.includes(`${wanted}.js`) ? [`${wanted}.js`] : all;
  return programOf(await Promise.all(files.map((file) => import(new URL(file, folder).href))));
}

export const runCommand = async (argv: readonly string[]): Promise<Ending> =>
  runProgram(await buildProgram(argv[0]), argv);
