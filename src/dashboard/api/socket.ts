import { createClient, type Client } from 'graphql-ws';

/** A client for subscriptions. It connects only while one is open. */
export function createSocket(authorization: string): Client {
  return createClient({
    url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
    connectionParams: { authorization },
  });
}
