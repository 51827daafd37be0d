import type { Command } from 'commander';
import { wholeNumber } from '../flags/parsers.js';
import { planFlags, POOL_OPTIONS } from '../flags/plan-flags.js';
import { POPULATION } from '../flags/population-flags.js';
import { addFlags, ATTRIBUTES, type Flag, READ, REVIEW, SEARCH } from '../flags/table.js';

const CHOICE: Flag[] = [
  ['--data <file>', 'the data whose gaps to close; the plan is made here, with the flags below'],
  ['--plan <id>', "or a server's plan that was made from a pool; the pool's file is not sent"],
  ['-o, --output <file>', 'write the chosen rows here, and not to standard output'],
  ['--seed <n>', 'another seed chooses other rows that do as well (default: 1)', wholeNumber(0)],
  POOL_OPTIONS,
];

export function register(program: Command): void {
  addFlags(program.command('select'), CHOICE, planFlags('', 'none'), ATTRIBUTES, SEARCH, REVIEW, POPULATION, READ)
    .description('choose the rows of a pool that close the most gaps, and write them out as CSV')
    .argument('<pool>', 'the candidates: a table in any supported format')
    .addHelpText(
      'after',
      '\nExample:\n  lacuna select candidates.csv --data people.csv -a sex,race,education --level 2 --budget 200 -o chosen.csv',
    )
    .action(async (pool, flags) => (await import('../local/select.js')).select(pool, flags));
}
