import type { Command } from 'commander';
import { repeated } from '../flags/parsers.js';
import { PUBLIC_KEY_HELP } from '../verify/flags.js';

export function register(program: Command): void {
  program
    .command('verify')
    .description("check a report's hash and signature, with no server")
    .argument('<report>', "the report's JSON, as it was downloaded")
    .option('--public-key <file>', PUBLIC_KEY_HELP)
    .option(
      '--data <file>',
      'compute the MUPs again from the original file; repeat for each file that was appended',
      repeated(String),
    )
    .option('--json', 'print JSON')
    .action(async (file, flags) => (await import('../verify/report.js')).verifyFile(file, flags));
}
