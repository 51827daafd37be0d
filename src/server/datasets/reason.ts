import { badInput, limitExceeded } from '../../coverage/errors.js';

const MAX_REASON_LENGTH = 10_000;

export function checkReason(reason: string): void {
  if (!reason.trim()) throw badInput('reason is blank. Say why, for those who read the audit trail.');
  if (reason.length > MAX_REASON_LENGTH) {
    throw limitExceeded(`reason is longer than ${MAX_REASON_LENGTH} characters. Shorten it.`);
  }
}
