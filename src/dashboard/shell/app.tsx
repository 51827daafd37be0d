import { useMemo, useSyncExternalStore, type ReactNode } from 'react';
import { Provider } from 'urql';
import { createApiClient } from '../api/client.js';
import { useData } from '../api/hooks.js';
import { currentKey, onKeyChange, wasRefused } from '../api/key.js';
import { graphql } from '../generated/gql.js';
import { Loaded } from '../ui/loaded.js';
import { Routes } from './routes.js';
import { SignIn } from './sign-in.js';
import { TopBar } from './top-bar.js';
import { ViewerContext } from './viewer.js';

const ViewerQuery = graphql(`
  query Viewer {
    viewer {
      id
      name
      role
      datasets {
        id
      }
    }
  }
`);

export function App(): ReactNode {
  const key = useSyncExternalStore(onKeyChange, currentKey);
  const refused = useSyncExternalStore(onKeyChange, wasRefused);
  const client = useMemo(() => (key === null ? null : createApiClient(key)), [key]);
  if (!client) return <SignIn refused={refused} />;
  return (
    <Provider key={key} value={client}>
      <SignedIn />
    </Provider>
  );
}

function SignedIn(): ReactNode {
  return (
    <Loaded result={useData(ViewerQuery, {})} frame>
      {({ viewer }) => (
        <ViewerContext value={viewer}>
          <TopBar />
          <Routes />
        </ViewerContext>
      )}
    </Loaded>
  );
}
