import type { Command } from 'commander';
import { DETAILS, LIST } from '../flags/findings-flags.js';
import { ATTRIBUTES, DATABASE, FILES_HELP, READ } from '../flags/import-flags.js';
import { planFlags } from '../flags/plan-flags.js';
import { POPULATION } from '../flags/population-flags.js';
import { REPORT } from '../flags/report-flags.js';
import { addFlags, CSV_OUTPUT, type FlagGroup, JSON_OUTPUT, REVIEW, SEARCH } from '../flags/table.js';

const PAGE: FlagGroup = {
  heading: 'A report, unsigned',
  flags: [['--html <file>', 'also write the findings as a web page, with charts'], ...REPORT.flags],
};

export function register(program: Command): void {
  const output = [JSON_OUTPUT, CSV_OUTPUT];
  addFlags(
    program.command('analyze'),
    ATTRIBUTES,
    SEARCH,
    REVIEW,
    LIST,
    DETAILS,
    ...output,
    PAGE,
    POPULATION,
    planFlags('plan-'),
    READ,
    DATABASE,
  )
    .description("find a file's gaps, and plan rows to close them, with no server")
    .argument('<file...>', FILES_HELP)
    .addHelpText(
      'after',
      '\nExamples:\n  lacuna analyze people.csv --suggested --html report.html\n  lacuna analyze people.csv --attributes sex,race,age --bins age=21,41,61 --threshold 30',
    )
    .action(async (files, flags) => (await import('../local/analyze.js')).analyze(files, flags));
}
