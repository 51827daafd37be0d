import type { Command } from 'commander';
import { addFlags, CSV_OUTPUT, JSON_OUTPUT, planFlags, RUN_CHOICE } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('plan <dataset>'), RUN_CHOICE, planFlags(''), JSON_OUTPUT, CSV_OUTPUT)
    .description("plan the fewest rows that close a run's gaps")
    .action(async (dataset, flags) => (await import('../remote/plans.js')).startPlan(dataset, flags));

  const plans = program.command('plans').description('list and export the plans that were made');
  addFlags(plans.command('list <dataset>'), JSON_OUTPUT)
    .description("list a dataset's plans, newest first")
    .action(async (dataset, flags) => (await import('../remote/plans.js')).listPlans(dataset, flags));
  addFlags(plans.command('show <id>'), JSON_OUTPUT, CSV_OUTPUT)
    .description('print one plan')
    .action(async (id, flags) => (await import('../remote/plans.js')).showPlan(id, flags));
}
