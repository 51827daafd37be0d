import { useEffect } from 'react';
import { useClient, useQuery, type AnyVariables, type TypedDocumentNode, type UseQueryArgs } from 'urql';
import { toApiError, type ApiError } from './errors.js';

const onScreen = new Set<() => void>();

/** Asks again every query that is on the screen. */
export function refreshAll(): void {
  for (const reload of onScreen) reload();
}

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
  const [{ data, error, fetching }, reload] = useQuery({ query, variables } as UseQueryArgs<Variables, Data>);
  useEffect(() => {
    onScreen.add(reload);
    return () => void onScreen.delete(reload);
  }, [reload]);
  return { data, error: error && toApiError(error), fetching, reload };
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

/** A mutation as a function that gives its data or throws an ApiError. */
export function useMutate<Data, Variables extends AnyVariables>(
  mutation: TypedDocumentNode<Data, Variables>,
): (variables: Variables) => Promise<Data> {
  const client = useClient();
  return async (variables) => {
    const { data, error } = await client.mutation(mutation, variables);
    const failure = error && toApiError(error);
    // A conflict means that someone else changed what is on the screen.
    if (!failure || failure.code === 'CONFLICT') refreshAll();
    if (failure) throw failure;
    return data as Data;
  };
}
