import { LacunaError } from '../coverage/errors.js';

export const EXIT = { failed: 1, couldNotRun: 2, interrupted: 130 } as const;

/** A failure with a code from beyond this program's own input: the server's, or the lack of a server. */
export class CommandFailure extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly exitCode: number = EXIT.couldNotRun,
  ) {
    super(message);
  }
}

/** The one line that tells a user of an expected failure. Undefined for a fault in the program. */
export function describeFailure(error: unknown): string | undefined {
  if (error instanceof LacunaError || error instanceof CommandFailure) return `${error.code}: ${error.message}`;
  return error instanceof Error && 'syscall' in error ? error.message : undefined;
}
