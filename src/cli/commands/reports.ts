import type { Command } from 'commander';
import { oneOf, wholeNumber, wordsFor } from '../flags/parsers.js';
import { REPORT } from '../flags/report-flags.js';
import { addFlags, type Flag, JSON_OUTPUT, RUN_CHOICE } from '../flags/table.js';

const FORMATS = ['json', 'html', 'md', 'csv', 'zip'];

const PLAN: Flag = ['--plan <id>', 'include this plan, and report on its run'];

export function register(program: Command): void {
  const reports = program.command('reports').description('preview, publish, list and download signed reports');
  addFlags(
    reports.command('preview <dataset>'),
    RUN_CHOICE,
    [PLAN, ['-o, --output <file>', 'save it there, as Markdown if the name ends in .md and else as a web page']],
    REPORT,
    JSON_OUTPUT,
  )
    .description('show the report that publishing now would give, in Markdown; nothing is saved or signed')
    .action(async (dataset, flags) => (await import('../remote/reports.js')).previewReport(dataset, flags));
  addFlags(
    reports.command('publish <dataset>'),
    RUN_CHOICE,
    [PLAN, ['--fingerprint <text>', 'refuse unless the report is still the one whose preview printed this']],
    REPORT,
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
    .description('print or save a report; its zip has all that an auditor needs')
    .argument('[number]', "the report's number (default: the latest)", wholeNumber(1))
    .action(async (dataset, number, { output, json, format }) => {
      const ending = FORMATS.find((name) => output?.toLowerCase().endsWith(`.${name}`));
      const { downloadReport } = await import('../remote/reports.js');
      await downloadReport(dataset, number, { output, format: format ?? (json ? 'json' : (ending ?? 'json')) });
    });
}
