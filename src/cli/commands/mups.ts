import type { Command } from 'commander';
import { addFlags, CSV_OUTPUT, JSON_OUTPUT, LIST, RUN_CHOICE } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('mups <dataset>'), RUN_CHOICE, LIST, JSON_OUTPUT, CSV_OUTPUT)
    .description("list a finished run's gaps, under today's rules and decisions")
    .action(async (dataset, flags) => (await import('../remote/runs.js')).listMups(dataset, flags));
}
