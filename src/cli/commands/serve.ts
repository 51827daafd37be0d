import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('serve')
    .description('serve the API and the dashboard, on DATABASE_URL or else an embedded Postgres')
    .option('--sample', 'load and analyse a small synthetic dataset, if there is no dataset yet')
    .action(async (options: { sample?: boolean }) => {
      const { serve } = await import('../../server/start/serve.js');
      await serve(options);
    });
}
