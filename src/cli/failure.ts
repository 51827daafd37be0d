import { LacunaError } from '../coverage/errors.js';

export const EXIT = { failed: 1, couldNotRun: 2, interrupted: 130 } as const;

/** A failure that is already worded for the command line. Its code may be a server's, or the lack of one. */
export class CommandFailure extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly exitCode: number = EXIT.couldNotRun,
  ) {
    super(message);
  }
}

const SETTING =
  /("?)\b(columnNames|skipLines|missingValues|decimalSeparator|countColumn|countEmptyRows|maxLevel|thresholdRate|minValueCount)\b\1/g;
/** These words may well be a user's column, so they count as settings only in advice. */
const ADVISED_SETTING = /\b([Ss]et|with|without|in) "(delimiter|encoding|sheet|attributes|append)"/g;

/** Messages name settings as the API does. Here they are flags: `"skipLines"` is `--skip-lines`. */
export function inFlagTerms(message: string): string {
  return message
    .replace(SETTING, (_, _quote, name: string) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`)
    .replace(ADVISED_SETTING, '$1 --$2')
    .replace(/set "header" to (true|false)/g, (_, value) => `give --${value === 'true' ? '' : 'no-'}header`);
}

/** The one line that tells a user of an expected failure. Undefined for a fault in the program. */
export function describeFailure(error: unknown): string | undefined {
  if (error instanceof LacunaError) return `${error.code}: ${inFlagTerms(error.message)}`;
  if (error instanceof CommandFailure) return `${error.code}: ${error.message}`;
  return error instanceof Error && 'syscall' in error ? error.message : undefined;
}
