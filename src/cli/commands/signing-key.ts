import type { Command } from 'commander';
import { printLines } from '../output/print.js';

export function register(program: Command): void {
  const signingKey = program.command('signing-key').description('the keys that sign reports');
  signingKey
    .command('show')
    .description("print the server's public keys as PEM, the current one first, to give to auditors")
    .action(async () => (await import('../remote/signing.js')).printSigningKeys());
  signingKey
    .command('rotate')
    .description('add a new key to the data folder, to sign with from now on; earlier reports keep verifying')
    .action(async () => {
      const { keyIdOf } = await import('../../report/signing/envelope.js');
      const { loadKeyring, rotateKey } = await import('../../server/audit/keyring.js');
      rotateKey();
      await printLines([`New reports are signed by key ${keyIdOf(loadKeyring().publicKeys[0])}.`]);
    });
}
