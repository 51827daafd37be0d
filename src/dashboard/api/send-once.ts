import { ApiError } from './errors.js';

const PAUSE_MILLISECONDS = [250, 1000, 2000, 4000];

/** The last change, until the server has said whether it was made. */
let inDoubt: { content: string; key: string } | undefined;

// `crypto.randomUUID` is missing on a plain HTTP page.
const newKey = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');

/**
 * Makes a change exactly once. Every attempt has the same Idempotency-Key, and so has a user's own next try at the
 * same `content` after all of them went unanswered.
 */
export async function sendOnce<Answer>(
  content: string,
  attempt: (headers: Record<string, string>) => Promise<Answer>,
): Promise<Answer> {
  const change = inDoubt?.content === content ? inDoubt : { content, key: newKey() };
  inDoubt = undefined;
  for (let tries = 0; ; tries++) {
    try {
      return await attempt({ 'idempotency-key': change.key });
    } catch (error) {
      if (!(error instanceof ApiError && error.passing)) throw error;
      if (tries === PAUSE_MILLISECONDS.length) {
        inDoubt = change;
        throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS[tries]));
    }
  }
}
