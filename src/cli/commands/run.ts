import type { Command } from 'commander';
import { DETAILS, LIST } from '../flags/findings-flags.js';
import { addFlags, CSV_OUTPUT, JSON_OUTPUT, SEARCH, SEARCH_SUBSET, VERSION } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('run <dataset>'), VERSION, SEARCH_SUBSET, SEARCH, LIST, DETAILS, JSON_OUTPUT, CSV_OUTPUT)
    .description("find a dataset's gaps on the server")
    .addHelpText(
      'after',
      "\nWith no attributes, threshold or level cap, those of the dataset's standard are used, or else of its latest run.",
    )
    .action(async (dataset, flags) => (await import('../remote/runs.js')).startRun(dataset, flags));
}
