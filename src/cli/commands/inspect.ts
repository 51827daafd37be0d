import type { Command } from 'commander';
import { DATABASE, FILES_HELP, READ } from '../flags/import-flags.js';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('inspect'), JSON_OUTPUT, READ, DATABASE)
    .description('show how a file is read and suggest attributes, with no server')
    .argument('<file...>', FILES_HELP)
    .action(async (files, flags) => (await import('../local/inspect.js')).inspect(files, flags));
}
