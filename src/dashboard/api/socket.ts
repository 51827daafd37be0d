import { createClient, type Client } from 'graphql-ws';
import { ROOT } from './root.js';

/** A client for subscriptions. It connects only while one is open. */
export function createSocket(authorization: string): Client {
  return createClient({
    url: `${location.origin.replace(/^http/, 'ws')}${ROOT}/graphql`,
    connectionParams: { authorization },
  });
}
