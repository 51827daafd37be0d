import { Client, fetchExchange, makeOperation, mapExchange, subscriptionExchange } from 'urql';
import { toApiError } from './errors.js';
import { dropKey } from './key.js';
import { ROOT } from './root.js';
import { createSocket } from './socket.js';

/** A client with no cache: one decision can change any count on the screen, so every view asks the server. */
export function createApiClient(key: string): Client {
  const authorization = `Bearer ${key}`;
  const socket = createSocket(authorization);
  return new Client({
    url: `${ROOT}/graphql`,
    preferGetMethod: false,
    exchanges: [
      mapExchange({
        onOperation: (operation) =>
          makeOperation(operation.kind, operation, {
            ...operation.context,
            fetchOptions: { headers: { authorization, ...operation.context.headers } },
          }),
        onError(error) {
          if (toApiError(error).code === 'UNAUTHENTICATED') dropKey(key);
        },
      }),
      subscriptionExchange({
        forwardSubscription: (request) => ({
          subscribe: (sink) => ({ unsubscribe: socket.subscribe({ ...request, query: request.query ?? '' }, sink) }),
        }),
      }),
      fetchExchange,
    ],
  });
}
