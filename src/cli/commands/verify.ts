import type { Command } from 'commander';
import { repeated } from '../flags/parsers.js';
import { PUBLIC_KEY_HELP } from '../verify/flags.js';

export function register(program: Command): void {
  program
    .command('verify')
    .description("check a report's signature and, given its data, its findings, with no server")
    .argument('<report>', "the report's zip or JSON, as it was downloaded")
    .option('--public-key <file>', PUBLIC_KEY_HELP)
    .option(
      '--data <file>',
      'compute the findings again from the original file or folder; repeat for each, in order',
      repeated(String),
    )
    .option(
      '--population <file>',
      "check the report's population against its file; repeat for each table",
      repeated(String),
    )
    .option('--json', 'print JSON')
    .action(async (file, flags) => (await import('../verify/report.js')).verifyFile(file, flags));
}
