import { badInput } from '../../coverage/errors.js';

const MAX_NAME_LENGTH = 100;

/** Names of datasets and keys go into URLs, file names and terminals. */
export function checkName(owner: string, name: string): void {
  const fits = name.length > 0 && name.length <= MAX_NAME_LENGTH && name === name.trim();
  if (fits && !/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\]|^\.\.?$/u.test(name)) return;
  throw badInput(
    `${owner} needs a name of 1 to ${MAX_NAME_LENGTH} characters, with no slash, no control character and no space at either end, not ${JSON.stringify(name.slice(0, 2 * MAX_NAME_LENGTH))}.`,
  );
}
