import type { Command } from 'commander';
import { addFlags, JSON_OUTPUT, READ } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('inspect'), JSON_OUTPUT, READ)
    .description('show how a file is read and suggest attributes, with no server')
    .argument('<file>', 'a table in any supported format, or - for standard input')
    .action(async (file, flags) => (await import('../local/inspect.js')).inspect(file, flags));
}
