import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { LacunaError } from '../../coverage/errors.js';
import { erasedMeanwhile } from '../datasets/lookups.js';
import { fullDiskMessage } from '../db/disk-full.js';
import { causesOf, isOutage } from '../db/outage.js';
import { log } from '../runtime/log.js';
import { errorsAnswered } from '../runtime/metrics.js';

export interface PublicError {
  readonly status: number;
  readonly code: string;
  readonly message: string;
}

const STATUSES = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
};

/** Only an erasure ever removes a row that another refers to. */
const FOREIGN_KEY_VIOLATION = '23503';

/** The one limit that waiting cures. */
export class RateLimited extends LacunaError {
  constructor(
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super('LIMIT_EXCEEDED', message);
  }
}

/** One failed batch fails many fields, and is logged once. */
const logged = new WeakSet<object>();

function classify(error: unknown): PublicError {
  if (error instanceof LacunaError) {
    return {
      status: error instanceof RateLimited ? 429 : STATUSES[error.code],
      code: error.code,
      message: error.message,
    };
  }
  if (causesOf(error).some(({ originalCode }) => originalCode === FOREIGN_KEY_VIOLATION))
    return classify(erasedMeanwhile());
  const fullDisk = fullDiskMessage(error);
  if (fullDisk) return { status: 507, code: 'UNAVAILABLE', message: fullDisk };
  if (isOutage(error)) {
    return { status: 503, code: 'UNAVAILABLE', message: 'The database is out of reach. Try again shortly.' };
  }
  if (!logged.has(Object(error))) log.error({ error }, 'Internal error');
  logged.add(Object(error));
  return { status: 500, code: 'INTERNAL_SERVER_ERROR', message: "Internal error. The server's log has the cause." };
}

/** What a client may be told. Anything but a refusal is logged and masked. */
export function publicError(error: unknown): PublicError {
  const answer = classify(error);
  errorsAnswered.inc({ code: answer.code });
  return answer;
}

export function formatGraphQLError(error: unknown): GraphQLFormattedError {
  if (!(error instanceof GraphQLError)) {
    const { code, message } = publicError(error);
    return { message, extensions: { code } };
  }
  // An error with no path is about the request itself: its syntax, its fields or its variables.
  const { code, message } = publicError(
    error.path ? (error.originalError ?? error) : new LacunaError('BAD_USER_INPUT', error.message),
  );
  return { message, locations: error.locations, path: error.path, extensions: { code } };
}
