import type { Command } from 'commander';
import { wholeNumber } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

export function register(program: Command): void {
  const rules = program
    .command('rules')
    .description('set and list the rules that say which combinations are impossible');
  addFlags(
    rules.command('set <dataset> <file>'),
    [
      ['--dry-run', 'show what the rules would do, and save nothing'],
      ['--supersedes <n>', 'refuse unless this rule set (0 for none) is still the current one', wholeNumber(0)],
    ],
    JSON_OUTPUT,
  )
    .description("replace all of a dataset's rules by those in a JSON file")
    .action(async (dataset, file, flags) => (await import('../remote/rules.js')).setRules(dataset, file, flags));
  addFlags(rules.command('list <dataset>'), [['--number <n>', 'an earlier rule set', wholeNumber(1)]], JSON_OUTPUT)
    .description('list the rules, with the rows that contradict each')
    .action(async (dataset, flags) => (await import('../remote/rules.js')).listRules(dataset, flags));
}
