import type { Command } from 'commander';
import { oneOf, wholeNumber, wordsFor } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT, RUN_CHOICE } from '../flags/table.js';

const FORMATS = ['json', 'html', 'md', 'csv'];

export function register(program: Command): void {
  const reports = program.command('reports').description('publish, list and download signed reports');
  addFlags(
    reports.command('publish <dataset>'),
    RUN_CHOICE,
    [
      ['--plan <id>', 'include this plan, and report on its run'],
      ['--note <text>', 'your own words'],
    ],
    JSON_OUTPUT,
  )
    .description("freeze and sign a run's findings as the dataset's next report")
    .action(async (dataset, flags) => (await import('../remote/reports.js')).publishReport(dataset, flags));
  addFlags(reports.command('list <dataset>'), JSON_OUTPUT)
    .description('list the reports, oldest first')
    .action(async (dataset, flags) => (await import('../remote/reports.js')).listReports(dataset, flags));
  addFlags(reports.command('download <dataset>'), [
    ['--format <name>', `${wordsFor(FORMATS)} (default: by the file's ending, or else json)`, oneOf(FORMATS)],
    ['-o, --output <file>', 'save it there, rather than print it'],
    ['--json', 'the same as --format json'],
  ])
    .description('print or save a report')
    .argument('[number]', "the report's number (default: the latest)", wholeNumber(1))
    .action(async (dataset, number, { output, json, format }) => {
      const ending = FORMATS.find((name) => output?.toLowerCase().endsWith(`.${name}`));
      const { downloadReport } = await import('../remote/reports.js');
      await downloadReport(dataset, number, { output, format: format ?? (json ? 'json' : (ending ?? 'json')) });
    });
}
