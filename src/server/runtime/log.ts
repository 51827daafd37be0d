import { destination, levels, pino, stdTimeFunctions } from 'pino';
import { badInput } from '../../coverage/errors.js';

interface DatabaseError extends Error {
  code?: string;
  severity?: string;
  meta?: { driverAdapterError?: { cause?: { kind?: string; originalCode?: string } } };
}

/** Prisma and Postgres quote the data in their messages, so of their errors only the codes and frames are kept. */
function describeError(thrown: unknown): object {
  if (!(thrown instanceof Error)) return { type: typeof thrown };
  const error: DatabaseError = thrown;
  const quotesData = /^(Prisma|DriverAdapter)/.test(error.name) || error.severity !== undefined;
  const cause = error.meta?.driverAdapterError?.cause;
  return {
    type: error.name,
    code: error.code,
    cause: cause && { kind: cause.kind, code: cause.originalCode },
    message: quotesData ? undefined : error.message,
    frames: error.stack?.replace(error.message, '').match(/(?<=^ {4}at ).*/gm),
  };
}

// Someone at a terminal wants the greeting and any trouble, not a line for each request.
const level = process.env.LACUNA_LOG_LEVEL || (process.stderr.isTTY ? 'warn' : 'info');
if (level !== 'silent' && !Object.hasOwn(levels.values, level)) {
  throw badInput(`LACUNA_LOG_LEVEL must be debug, info, warn, error or silent, not ${JSON.stringify(level)}.`);
}

/** JSON lines on standard error. Log ids, names of keys and counts; never a secret or a dataset's values. */
export const log = pino(
  {
    level,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
    serializers: { error: describeError },
  },
  destination({ fd: 2, sync: true }),
);
