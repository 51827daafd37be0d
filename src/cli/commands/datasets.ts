import type { Command } from 'commander';
import { wholeNumber } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

export function register(program: Command): void {
  const datasets = program.command('datasets').description('list, rename and erase datasets, and withdraw versions');
  addFlags(datasets.command('list', { isDefault: true }), JSON_OUTPUT)
    .description("list the server's datasets")
    .action(async (flags) => (await import('../remote/datasets.js')).listDatasets(flags));
  addFlags(datasets.command('rename <dataset> <name>'), JSON_OUTPUT)
    .description('give a dataset another name; its old name and its reports keep working')
    .action(async (dataset, name, flags) =>
      (await import('../remote/mistakes.js')).renameDataset(dataset, name, flags),
    );
  addFlags(
    datasets.command('withdraw <dataset>').requiredOption('--reason <text>', 'what is wrong with it'),
    JSON_OUTPUT,
  )
    .description('set a wrong version aside; it stays on record, but is no longer the latest or in the trend')
    .argument('<version>', "the version's number", wholeNumber(1))
    .action(async (dataset, version, flags) =>
      (await import('../remote/mistakes.js')).withdrawVersion(dataset, version, flags),
    );
  addFlags(
    datasets.command('erase <dataset>').requiredOption('--reason <text>', 'why; it stays in the audit trail for good'),
    [['--confirm <name>', "the dataset's name again, in place of typing it when asked"]],
    JSON_OUTPUT,
  )
    .description('remove a dataset for good, with its counts, decisions, rules and reports')
    .action(async (dataset, flags) => (await import('../remote/mistakes.js')).eraseDataset(dataset, flags));
}
