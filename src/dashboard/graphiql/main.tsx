import { createTransport, type Transport } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createRoot } from 'react-dom/client';
import { currentKey, watchAddressForKey } from '../api/key.js';
import { ROOT } from '../api/root.js';
import { createSocket } from '../api/socket.js';
import 'graphiql/style.css';

declare const WORKER_PATHS: Record<string, string> & { editor: string };

const FIRST_QUERY = `# The broadest gaps of each dataset's latest version.
# This uses the dashboard's key, unless Headers has
# { "Authorization": "Bearer KEY" }
query TopGaps {
  datasets(first: 10) {
    nodes {
      name
      version {
        number
        latestRun {
          threshold
          mupCount
          mups(first: 5) {
            nodes {
              pattern {
                text
              }
              coverage
              status
            }
          }
        }
      }
    }
  }
}
`;

/** The header that the editor gives, or else the dashboard's key. */
function authorizationOf(headers: Record<string, string> = {}): string {
  const key = currentKey();
  return new Headers(headers).get('authorization') ?? (key ? `Bearer ${key}` : '');
}

const transport: Transport = {
  url: `${ROOT}/graphql`,
  method: 'POST',
  supportedMethods: ['POST'],
  // A socket's key is fixed when it opens, so each request gets a transport for the key of the moment.
  send({ headers, ...request }) {
    const authorization = authorizationOf(headers);
    const merged = new Headers(headers);
    merged.set('authorization', authorization);
    return createTransport({
      url: `${ROOT}/graphql`,
      supportedMethods: ['POST'],
      enableIncrementalDelivery: false,
      subscriptionClient: createSocket(authorization),
    }).send({ ...request, headers: Object.fromEntries(merged) });
  },
};

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker: (_id: string, label: string) => new Worker(`${ROOT}/${WORKER_PATHS[label] ?? WORKER_PATHS.editor}`),
  },
});
watchAddressForKey();
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <GraphiQL
    transport={transport}
    defaultQuery={FIRST_QUERY}
    defaultHeaders={currentKey() ? undefined : '{ "Authorization": "Bearer KEY" }'}
    defaultEditorToolsVisibility={currentKey() ? false : 'headers'}
  />,
);
