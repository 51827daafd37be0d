// Checks that decisions, oracles, standards and populations have in common.
import { badInput, conflict, limitExceeded } from '../../coverage/errors.js';

const MAX_REASON_LENGTH = 10_000;

const PROMPTS = { rationale: 'Say why', source: 'Say where the figures come from' };

export function checkReason(field: keyof typeof PROMPTS, text: string): void {
  if (!text.trim()) throw badInput(`${field} is blank. ${PROMPTS[field]}, for those who read this later.`);
  if (text.length > MAX_REASON_LENGTH) {
    throw limitExceeded(`${field} is longer than ${MAX_REASON_LENGTH} characters. Shorten it.`);
  }
}

/** The number after `last`, unless its author built on an earlier one. */
export function nextNumber(noun: string, last: number, supersedes?: number): number {
  if (supersedes === undefined || supersedes === last) return last + 1;
  throw conflict(`The ${noun} is now at version ${last}, not ${supersedes}. Read it, and try again.`);
}
