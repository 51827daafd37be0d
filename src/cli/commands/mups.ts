import type { Command } from 'commander';
import { DETAILS, LIST } from '../flags/findings-flags.js';
import { addFlags, CSV_OUTPUT, JSON_OUTPUT, RUN_CHOICE } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('mups <dataset>'), RUN_CHOICE, LIST, DETAILS, JSON_OUTPUT, CSV_OUTPUT)
    .description("show a finished run's findings and gaps, under today's rules, decisions and population")
    .action(async (dataset, flags) => (await import('../remote/runs.js')).listMups(dataset, flags));
}
