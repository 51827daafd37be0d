import type { CombinedError } from 'urql';

/** A failure whose message is fit to show. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

export const unreachable = (): ApiError =>
  new ApiError('The server did not answer. Check that it is running, and try again.');

export function toApiError({ graphQLErrors: [first] }: CombinedError): ApiError {
  return first ? new ApiError(first.message, first.extensions.code as string | undefined) : unreachable();
}

/** For `catch`: gives a CONFLICT words that suit the view, and lets other failures through as they are. */
export const explainConflict =
  (message: string) =>
  (error: unknown): never => {
    throw error instanceof ApiError && error.code === 'CONFLICT' ? new ApiError(message, error.code) : error;
  };
