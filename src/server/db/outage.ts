/** Socket errors, Prisma's connection errors, and Postgres's classes for a lost connection or a shutdown. */
const CODES =
  /^(ECONN\w+|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|P10(01|02|08|17)|P2037|08...|57P0.|53300)$/;
const KINDS = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;
/** The driver gives these no code. */
const MESSAGES =
  /^(Connection terminated|Client has encountered a connection error|timeout exceeded when trying to connect)/;

interface Wrapped {
  readonly code?: unknown;
  readonly originalCode?: unknown;
  readonly kind?: unknown;
  readonly message?: unknown;
  readonly cause?: unknown;
  readonly meta?: { readonly driverAdapterError?: unknown };
}

/** An error and those that Prisma and its adapter have wrapped in it. */
export function causesOf(error: unknown): Wrapped[] {
  if (typeof error !== 'object' || error === null) return [];
  const { cause, meta }: Wrapped = error;
  return [error, ...causesOf(cause ?? meta?.driverAdapterError)];
}

/** Whether an error says that Postgres is out of reach, so that the same work may succeed later. */
export function isOutage(error: unknown): boolean {
  return causesOf(error).some(
    ({ code, originalCode, kind, message }) =>
      CODES.test(String(code)) ||
      CODES.test(String(originalCode)) ||
      KINDS.test(String(kind)) ||
      MESSAGES.test(String(message)),
  );
}
