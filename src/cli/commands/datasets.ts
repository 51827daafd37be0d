import type { Command } from 'commander';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('datasets'), JSON_OUTPUT)
    .description("list the server's datasets")
    .action(async (flags) => (await import('../remote/datasets.js')).listDatasets(flags));
}
