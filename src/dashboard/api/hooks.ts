import { useCallback, useEffect, useRef, useState } from 'react';
import { createRequest, useClient, type AnyVariables, type TypedDocumentNode } from 'urql';
import { ApiError, toApiError } from './errors.js';
import { sendOnce } from './send-once.js';

/** Asks a query again, and gives the function that shows the answer. */
type Ask = () => Promise<() => void>;

const onScreen = new Set<Ask>();
let requestsMade = 0;

/** Shows all the answers at once, so that no part of the screen is ahead of another. */
async function refresh(asks: Iterable<Ask>): Promise<void> {
  for (const show of await Promise.all([...asks].map((ask) => ask()))) show();
}

/** Asks again every query that is on the screen. */
export const refreshAll = (): void => void refresh(onScreen);

export interface Result<Data> {
  /** While new variables load, this is still the answer to the old ones. */
  data: Data | undefined;
  error: ApiError | undefined;
  fetching: boolean;
  reload: () => void;
}

/** A query that stays true after mutations. */
export function useData<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Result<Data> {
  const client = useClient();
  const wanted = JSON.stringify(variables ?? {});
  const [shown, setShown] = useState<{ of?: string; data?: Data; error?: ApiError; fetching?: boolean }>({});
  const own = useRef<Ask>(null);
  useEffect(() => {
    const leaving = new AbortController();
    let [newestAsked, newestShown] = [0, 0];
    const ask: Ask = async () => {
      // With a key of its own, a request never shares the answer of one that was sent before the last change.
      const key = (newestAsked = ++requestsMade);
      setShown((shown) => ({ ...shown, fetching: true }));
      const source = client.executeQuery({ ...createRequest(query, JSON.parse(wanted) as Variables), key });
      return new Promise((resolve) => {
        const { unsubscribe } = source.subscribe(({ data, error }) =>
          resolve(() => {
            if (leaving.signal.aborted || key < newestShown) return;
            newestShown = key;
            setShown({ of: wanted, data, error: error && toApiError(error), fetching: key < newestAsked });
          }),
        );
        leaving.signal.addEventListener('abort', () => {
          unsubscribe();
          resolve(() => {});
        });
      });
    };
    own.current = ask;
    onScreen.add(ask);
    void refresh([ask]);
    return () => {
      onScreen.delete(ask);
      leaving.abort();
    };
  }, [client, query, wanted]);
  const reload = useCallback(() => void refresh(own.current ? [own.current] : []), []);
  const current = shown.of === wanted;
  return {
    data: shown.data,
    error: current ? shown.error : undefined,
    fetching: !current || Boolean(shown.fetching),
    reload,
  };
}

/** A query that is asked only on demand, as a function that gives its data or throws an ApiError. */
export function useAsk<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
): (variables: Variables) => Promise<Data> {
  const client = useClient();
  return async (variables) => {
    const { data, error } = await client.query(query, variables);
    if (error) throw toApiError(error);
    return data as Data;
  };
}

/**
 * A mutation as a function that gives its data or throws an ApiError. It ends only once the screen shows the change,
 * so that the next one cannot be made from what was there before. A caller that is `leaving` the view skips that.
 */
export function useMutate<Data, Variables extends AnyVariables>(
  mutation: TypedDocumentNode<Data, Variables>,
  { leaving = false } = {},
): (variables: Variables) => Promise<Data> {
  const client = useClient();
  return async (variables) => {
    try {
      // Not the document itself, which urql changes on its first use.
      const content = JSON.stringify([createRequest(mutation, variables).key, variables]);
      const answer = await sendOnce(content, async (headers) => {
        const { data, error } = await client.mutation(mutation, variables, { headers });
        if (error) throw toApiError(error);
        return data as Data;
      });
      if (!leaving) await refresh(onScreen);
      return answer;
    } catch (error) {
      // A conflict means that someone else changed what is on the screen.
      if (error instanceof ApiError && error.code === 'CONFLICT') await refresh(onScreen);
      throw error;
    }
  };
}
