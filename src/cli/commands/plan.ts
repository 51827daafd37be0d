import type { Command } from 'commander';
import { planFlags } from '../flags/plan-flags.js';
import { addFlags, CSV_OUTPUT, JSON_OUTPUT, RUN_CHOICE } from '../flags/table.js';

export function register(program: Command): void {
  addFlags(program.command('plan <dataset>'), RUN_CHOICE, planFlags(''), JSON_OUTPUT, CSV_OUTPUT)
    .description("plan the rows that close a run's gaps: all of them, the material ones, or the most within a budget")
    .action(async (dataset, flags) => (await import('../remote/plans.js')).startPlan(dataset, flags));

  const plans = program.command('plans').description('list and export the plans that were made');
  addFlags(plans.command('list <dataset>'), JSON_OUTPUT)
    .description("list a dataset's plans, newest first")
    .action(async (dataset, flags) => (await import('../remote/plans.js')).listPlans(dataset, flags));
  addFlags(plans.command('show <id>'), JSON_OUTPUT, CSV_OUTPUT)
    .description('print one plan')
    .action(async (id, flags) => (await import('../remote/plans.js')).showPlan(id, flags));
}
