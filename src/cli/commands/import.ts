import type { Command } from 'commander';
import { addFlags, ATTRIBUTES, JSON_OUTPUT, READ } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(
    program.command('import'),
    [
      ['--append', 'add the rows to those of the latest version'],
      ['--label <column>', 'what a model would predict, for impact studies'],
    ],
    ATTRIBUTES,
    JSON_OUTPUT,
    READ,
  )
    .description("upload a file as a dataset's next version")
    .argument('<dataset>', 'its name; it is made if it is new')
    .argument('<file>', 'a table in any supported format, or - for standard input')
    .action(async (dataset, file, flags) => (await import('../remote/import.js')).importFile(dataset, file, flags));
}
