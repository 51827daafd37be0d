import { LacunaError } from '../coverage/errors.js';
import { inImportFlagTerms } from './flags/flag-terms.js';
import { flagFor } from './output/text.js';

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
  /("?)\b(maxLevel|thresholdRate|marginOfError|rareEventRate|minValueCount|holdRate|materialOnly|weightColumn|sampleSize)\b\1/g;

/** Messages name settings as the API does. Here they are flags: `maxLevel` is `--max-level`. */
export function inFlagTerms(message: string): string {
  return inImportFlagTerms(message).replace(SETTING, (_, _quote, name: string) => flagFor(name));
}

/** The one line that tells a user of an expected failure. Undefined for a fault in the program. */
export function describeFailure(error: unknown): string | undefined {
  if (error instanceof LacunaError) return `${error.code}: ${inFlagTerms(error.message)}`;
  if (error instanceof CommandFailure) return `${error.code}: ${error.message}`;
  return error instanceof Error && 'syscall' in error ? error.message : undefined;
}
