import type { Command } from 'commander';
import { findDataFolder } from '../../server/runtime/data-folder.js';
import { countOf } from '../../coverage/wording.js';

export function register(program: Command): void {
  program
    .command('restore')
    .description(
      'load a backup into an empty database (DATABASE_URL, or else the embedded one), before its first serve',
    )
    .argument('<file>', 'a file that "lacuna backup" wrote')
    .action(async (file: string) => {
      const { withBackupFile } = await import('../../server/db/backup/read-file.js');
      const { restore } = await import('../../server/db/backup/restore.js');
      const { openDatabase } = await import('../../server/db/locate.js');
      await withBackupFile(file, async (backup) => {
        const database = await openDatabase(process.env, { fresh: true });
        const { rowCount, laterMigrations } = await restore(database.url, backup).finally(database.close);
        console.log(`Restored ${countOf(rowCount, 'record')}, as they were at ${backup.manifest.createdAt}.`);
        if (laterMigrations.length > 0) console.log(`Brought them up to date with ${laterMigrations.join(', ')}.`);
      });
      console.log(
        `The keys that sign reports are not in a backup.\nBefore "lacuna serve", put your copy at ${findDataFolder().signingKeys} or set LACUNA_SIGNING_KEY.`,
      );
    });
}
