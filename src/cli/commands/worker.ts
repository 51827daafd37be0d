import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('worker')
    .description('take runs, plans and impact studies from the queue in DATABASE_URL')
    .action(async () => {
      const { work } = await import('../../server/start/work.js');
      await work();
    });
}
