import type { IncomingMessage, Server } from 'node:http';
import { type DocumentNode, type ExecutionArgs, GraphQLError, type GraphQLSchema, parse, validate } from 'graphql';
import { CloseCode, type Context as Session, type SubscribePayload } from 'graphql-ws';
import { type Extra, useServer } from 'graphql-ws/use/ws';
import { type WebSocket, WebSocketServer } from 'ws';
import { limitExceeded } from '../../coverage/errors.js';
import { log } from '../runtime/log.js';
import { openSockets } from '../runtime/metrics.js';
import { describeLimit, settings } from '../runtime/settings.js';
import { Context, type Services } from './context.js';
import { formatGraphQLError, publicError } from './errors.js';
import { checkOperation } from './guards/operation.js';
import { admit } from './guards/rate.js';

const TRY_AGAIN_LATER = 1013;

/** In case word of a revocation is lost. */
const RECHECK_MILLISECONDS = 10_000;

type Connection = Session<Record<string, unknown> | undefined, Extra>;

/**
 * Browsers apply no CORS to WebSockets, so the same rule is kept here. Other clients send no origin. A proxy may
 * rewrite the host, and a page cannot set the header in which it passes on the original.
 */
function isAllowedOrigin({ headers: { origin, host, 'x-forwarded-host': forwarded } }: IncomingMessage): boolean {
  if (origin === undefined || settings().corsOrigins.includes(origin)) return true;
  return URL.canParse(origin) && [host, forwarded?.toString().split(',')[0].trim()].includes(new URL(origin).host);
}

function admitOn(services: Services, { connectionParams, extra: { request } }: Connection): ReturnType<typeof admit> {
  const authorization =
    connectionParams?.authorization ?? connectionParams?.Authorization ?? request.headers.authorization;
  return admit(services, authorization, request.socket.remoteAddress);
}

function closeAt(socket: WebSocket, expiresAt: Date): void {
  let timer: NodeJS.Timeout | undefined;
  const check = (): void => {
    const left = expiresAt.getTime() - Date.now();
    // A timer cannot be set for more than 24 days.
    if (left > 0) timer = setTimeout(check, Math.min(left, RECHECK_MILLISECONDS));
    else socket.close(CloseCode.Forbidden, 'The key has expired');
  };
  socket.once('close', () => clearTimeout(timer));
  check();
}

/** Serves graphql-ws at /graphql under the guards of HTTP, and gives the function that closes it. */
export function serveWebSockets(server: Server, services: Services, schema: GraphQLSchema): () => void {
  const sockets = new WebSocketServer({
    server,
    path: '/graphql',
    maxPayload: settings().maxBodyBytes,
    verifyClient: ({ req }, answer) => answer(isAllowedOrigin(req), 403),
  });
  const admitted = new Map<WebSocket, { keyId: string; closed: AbortController }>();

  async function dropRevoked(): Promise<void> {
    if (admitted.size === 0) return;
    const revoked = await services.db.apiKey.findMany({ where: { revokedAt: { not: null } }, select: { id: true } });
    for (const [socket, { keyId }] of admitted) {
      if (revoked.some(({ id }) => id === keyId)) socket.close(CloseCode.Forbidden, 'The key was revoked');
    }
  }
  const recheck = (): void => void dropRevoked().catch((error) => log.debug({ error }, 'Keys could not be checked'));
  const unsubscribe = services.notifications.on('keys', recheck);
  const timer = setInterval(recheck, RECHECK_MILLISECONDS);

  async function prepare(
    connection: Connection,
    { query, variables, operationName }: SubscribePayload,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { key } = await admitOn(services, connection);
    if (Object.keys(connection.subscriptions).length > settings().maxSubscriptions) {
      throw limitExceeded(
        `The connection has more open operations than the limit of ${describeLimit('maxSubscriptions')}. End some.`,
      );
    }
    checkOperation(schema, query, variables);
    const document: DocumentNode = parse(query);
    const errors = validate(schema, document);
    const signal = admitted.get(connection.extra.socket)?.closed.signal ?? AbortSignal.abort();
    return errors.length > 0
      ? errors
      : {
          schema,
          document,
          operationName,
          variableValues: variables,
          contextValue: new Context(services, key, signal),
        };
  }

  useServer(
    {
      async onConnect(connection) {
        const { socket } = connection.extra;
        try {
          const { key } = await admitOn(services, connection);
          if (socket.readyState !== socket.OPEN) return false;
          if (key.expiresAt) closeAt(socket, key.expiresAt);
          openSockets.set(admitted.set(socket, { keyId: key.id, closed: new AbortController() }).size);
          return true;
        } catch (error) {
          if (publicError(error).status !== 401) socket.close(TRY_AGAIN_LATER, 'Try again later');
          return false;
        }
      },
      onClose({ extra: { socket } }) {
        admitted.get(socket)?.closed.abort();
        admitted.delete(socket);
        openSockets.set(admitted.size);
      },
      // The empty path marks a refusal that is not about the operation's text.
      onSubscribe: (connection, _, payload) =>
        prepare(connection, payload).catch((error) => [
          error instanceof GraphQLError ? error : new GraphQLError('', { originalError: error, path: [] }),
        ]),
      onError: (_connection, _id, _payload, errors) => errors.map(formatGraphQLError),
      onNext: (_connection, _id, _payload, _args, { data, errors }) => ({
        data,
        errors: errors?.map(formatGraphQLError),
      }),
    },
    sockets,
  );

  return () => {
    unsubscribe();
    clearInterval(timer);
    for (const socket of sockets.clients) socket.close(1001, 'The server is stopping');
    sockets.close();
  };
}
