import type { Command } from 'commander';
import { repeated } from '../flags/parsers.js';
import { PUBLIC_KEY_HELP } from '../verify/flags.js';

export function register(program: Command): void {
  const audit = program.command('audit').description('check the audit trail');
  audit
    .command('verify')
    .description('walk the chain, check the stored records against it, and name the first break')
    .option(
      '--checkpoint <file>',
      'a saved checkpoint that the chain must still contain; may be repeated',
      repeated(String),
    )
    .option(
      '--report <file>',
      'a saved report, or its zip, that the chain must still contain; may be repeated',
      repeated(String),
    )
    .option('--public-key <file>', PUBLIC_KEY_HELP)
    .option('--json', 'print JSON')
    .action(async (flags) => (await import('../verify/trail.js')).verifyAuditTrail(flags));
  audit
    .command('checkpoint')
    .description("print the chain's present end, signed by the server, to save elsewhere")
    .action(async () => (await import('../remote/signing.js')).printCheckpoint());
}
