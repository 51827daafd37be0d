import type { Command } from 'commander';
import { VERDICTS } from '../../library/types.js';
import { condition, oneOf, repeated, wordsFor } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT, VERSION } from '../flags/table.js';

export function register(program: Command): void {
  const decisions = program.command('decisions').description('record and list verdicts on gaps');
  addFlags(
    decisions.command('record <dataset>'),
    [
      ['--verdict <verdict>', `${wordsFor(VERDICTS)} (which withdraws the earlier one)`, oneOf(VERDICTS)],
      ['--rationale <text>', 'why'],
      ['--supersedes <id>', "the decision that this replaces; needed to replace someone else's"],
      ['--file <file>', 'many decisions as JSON: all are recorded, or none'],
    ],
    VERSION,
    JSON_OUTPUT,
  )
    .description('record a verdict on one pattern, or many from a file')
    .argument('[pattern...]', 'its conditions, such as race=Hispanic marital_status=Widowed', repeated(condition))
    .action(async (dataset, pattern, flags) =>
      (await import('../remote/decisions.js')).recordDecisions(dataset, pattern, flags),
    );
  addFlags(decisions.command('list <dataset>'), [['--all', 'superseded ones too']], JSON_OUTPUT)
    .description('list the current decisions, oldest first')
    .action(async (dataset, flags) => (await import('../remote/decisions.js')).listDecisions(dataset, flags));
}
