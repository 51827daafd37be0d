export type ErrorCode =
  'BAD_USER_INPUT' | 'NOT_FOUND' | 'CONFLICT' | 'LIMIT_EXCEEDED' | 'UNAUTHENTICATED' | 'FORBIDDEN';

/**
 * A failure that its user may read: the message names the cause and the remedy. A server masks any other error.
 *
 * @example
 * await findMups(counts, { threshold: 0 }).catch((error) => error instanceof LacunaError && error.code); // 'BAD_USER_INPUT'
 */
export class LacunaError extends Error {
  override readonly name = 'LacunaError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export const badInput = (message: string): LacunaError => new LacunaError('BAD_USER_INPUT', message);
export const notFound = (message: string): LacunaError => new LacunaError('NOT_FOUND', message);
export const conflict = (message: string): LacunaError => new LacunaError('CONFLICT', message);
export const limitExceeded = (message: string): LacunaError => new LacunaError('LIMIT_EXCEEDED', message);
