import type { Command } from 'commander';
import { wholeNumber } from '../flags/parsers.js';
import { TABLES } from '../flags/population-flags.js';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

export function register(program: Command): void {
  const population = program
    .command('population')
    .description('set and show the population that a dataset should stand for');
  addFlags(
    population.command('set <dataset>'),
    [
      ['--source <text>', 'where the figures come from; reports quote it'],
      ['--from-dataset <name>', "take another dataset's rows as a table"],
      ['--from-version <n>', "that dataset's version (default: the latest)", wholeNumber(1)],
      ['--add', "keep the present population's tables, after the new ones"],
      ['--dry-run', 'show which values match, and save nothing'],
      ['--supersedes <n>', 'refuse unless this population (0 for none) is still the current one', wholeNumber(0)],
    ],
    TABLES,
    JSON_OUTPUT,
  )
    .description('set the population from files, typed percentages or another dataset')
    .argument('[file...]', 'a table of counts, survey weights or percentages, in any supported format')
    .action(async (dataset, files, flags) =>
      (await import('../remote/populations.js')).setPopulation(dataset, files, flags),
    );
  addFlags(
    population.command('show <dataset>'),
    [['--number <n>', 'an earlier population', wholeNumber(1)]],
    JSON_OUTPUT,
  )
    .description("show the population's source and tables, and which values match the data's")
    .action(async (dataset, flags) => (await import('../remote/populations.js')).showPopulation(dataset, flags));
}
