import type { Command } from 'commander';
import { ATTRIBUTES, DATABASE, FILES_HELP, READ } from '../flags/import-flags.js';
import { wholeNumber } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(
    program.command('import'),
    [
      ['--append', 'add the rows to those of the latest version'],
      ['--label <column>', 'what a model would predict, for impact studies'],
      [
        '--min-row-count <n>',
        'fail, and save nothing, if the version would count fewer',
        wholeNumber(0, Number.MAX_SAFE_INTEGER),
      ],
      ['-y, --yes', 'on a terminal, do not ask before an import far smaller than the last'],
    ],
    ATTRIBUTES,
    JSON_OUTPUT,
    READ,
    DATABASE,
  )
    .description("upload a file as a dataset's next version")
    .argument('<dataset>', 'its name; it is made if it is new')
    .argument('<file...>', FILES_HELP)
    .action(async (dataset, files, flags) => (await import('../remote/import.js')).importFiles(dataset, files, flags));
}
