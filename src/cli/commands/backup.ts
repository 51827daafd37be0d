import { constants } from 'node:os';
import type { Command } from 'commander';
import { findDataFolder } from '../../server/runtime/data-folder.js';
import { countOf } from '../../coverage/wording.js';

export function register(program: Command): void {
  program
    .command('backup')
    .description('save the database (DATABASE_URL, or else the embedded one) to a file; servers may keep running')
    .argument('<file>', 'where to write; an earlier backup there is replaced')
    .action(async (file: string) => {
      const { backUp } = await import('../../server/db/backup/back-up.js');
      const { openDatabase } = await import('../../server/db/locate.js');
      // Exiting, unlike dying of the signal, removes the unfinished file.
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
        process.once(signal, () => process.exit(128 + constants.signals[signal]));
      }
      const database = await openDatabase(process.env, { mustExist: true });
      const { rowCount, tablesLeftOut } = await backUp(database.url, file).finally(database.close);
      console.log(`Saved ${countOf(rowCount, 'record')} to ${file}.`);
      if (tablesLeftOut.length > 0)
        console.log(`Left out, as they are not Lacuna's tables: ${tablesLeftOut.join(', ')}.`);
      console.log(
        `The keys that sign reports are NOT in it.\nKeep a private copy of ${findDataFolder().signingKeys} on the server's machine, or of its LACUNA_SIGNING_KEY.`,
      );
    });
}
