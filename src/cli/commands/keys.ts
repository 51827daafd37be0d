import type { Command } from 'commander';
import { instant, oneOf, repeatedList, word, wordsFor } from '../flags/parsers.js';
import { addFlags, JSON_OUTPUT } from '../flags/table.js';

const ROLES = ['VIEWER', 'EXPERT', 'EDITOR', 'ADMIN'];

export function register(program: Command): void {
  const keys = program.command('keys').description('make, list and revoke the keys that give access');
  addFlags(
    keys.command('create <name>').requiredOption('--role <role>', wordsFor(ROLES), oneOf(ROLES)),
    [
      ['--datasets <list>', 'the only datasets that it may use', repeatedList(word)],
      ['--expires <when>', 'when it stops working: a day (UTC), a time, or a span such as 90d or 12h', instant],
    ],
    JSON_OUTPUT,
  )
    .description('make a key and print its secret, which is shown only once')
    .action(async (name, flags) => (await import('../remote/keys.js')).createKey(name, flags));
  addFlags(keys.command('list'), JSON_OUTPUT)
    .description('list the keys, revoked ones included')
    .action(async (flags) => (await import('../remote/keys.js')).listKeys(flags));
  addFlags(keys.command('revoke <name>'), JSON_OUTPUT)
    .description("end a key's access for good")
    .action(async (name, flags) => (await import('../remote/keys.js')).revokeKey(name, flags));
}
