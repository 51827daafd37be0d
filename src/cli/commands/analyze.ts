import type { Command } from 'commander';
import {
  addFlags,
  ATTRIBUTES,
  CSV_OUTPUT,
  JSON_OUTPUT,
  LIST,
  planFlags,
  READ,
  REVIEW,
  SEARCH,
} from '../flags/table.js';

export function register(program: Command): void {
  addFlags(
    program.command('analyze'),
    ATTRIBUTES,
    SEARCH,
    REVIEW,
    planFlags('plan-'),
    LIST,
    JSON_OUTPUT,
    CSV_OUTPUT,
    READ,
  )
    .description("find a file's gaps, and plan rows to close them, with no server")
    .argument('<file>', 'a table in any supported format, or - for standard input')
    .addHelpText(
      'after',
      '\nExample:\n  lacuna analyze people.csv --attributes sex,race,age --bins age=21,41,61 --threshold 30',
    )
    .action(async (file, flags) => (await import('../local/analyze.js')).analyze(file, flags));
}
