import type { CombinedError } from 'urql';

/** A failure whose message is fit to show. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly code?: string,
    /** Whether the same request may succeed a moment later. */
    readonly passing = false,
  ) {
    super(message);
  }
}

const PASSING_STATUSES = [429, 502, 503, 504];

/** The failure that an HTTP status and the server's own words, if it gave any, stand for. Status 0 is no answer. */
export function failureOf(status: number, said?: { message: string; code?: string }): ApiError {
  const passing = PASSING_STATUSES.includes(status) || said?.code === 'UNAVAILABLE';
  if (said) return new ApiError(said.message, said.code, passing);
  if (status === 413) {
    return new ApiError('A proxy in front of Lacuna refused this as too large (HTTP 413). Have its limit raised.');
  }
  if (status >= 400 && status < 500) {
    return new ApiError(`The server refused the request (HTTP ${status}).`, undefined, passing);
  }
  return new ApiError('The server did not answer. Check that it is running, and try again.', undefined, true);
}

export function toApiError({ graphQLErrors: [first], response }: CombinedError): ApiError {
  const status = (response as Response | undefined)?.status ?? 0;
  return failureOf(status, first && { message: first.message, code: first.extensions.code as string | undefined });
}

/** For `catch`: gives a CONFLICT words that suit the view, and lets other failures through as they are. */
export const explainConflict =
  (message: string) =>
  (error: unknown): never => {
    throw error instanceof ApiError && error.code === 'CONFLICT' ? new ApiError(message, error.code) : error;
  };
