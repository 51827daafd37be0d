import type { Command } from 'commander';
import { wholeNumber } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT, SEARCH_SUBSET, SETTINGS } from '../flags/table.js';

export function register(program: Command): void {
  const standard = program.command('standard').description("set and show a dataset's agreed settings");
  addFlags(
    standard.command('set <dataset>').requiredOption('--rationale <text>', 'why these settings; reports quote it'),
    [['--supersedes <n>', 'refuse unless this standard (0 for none) is still the current one', wholeNumber(0)]],
    SEARCH_SUBSET,
    SETTINGS,
    JSON_OUTPUT,
  )
    .description('agree on the settings that every version is run with, and that the trend and check use')
    .action(async (dataset, flags) => (await import('../remote/standards.js')).setStandard(dataset, flags));
  addFlags(standard.command('show <dataset>'), [['--all', 'the earlier ones too']], JSON_OUTPUT)
    .description('show the agreed settings and their reason')
    .action(async (dataset, flags) => (await import('../remote/standards.js')).showStandard(dataset, flags));
}
