import { getSystemErrorMap } from 'node:util';
import { LacunaError } from '../coverage/errors.js';

/** The system's refusal to read or write a file, as an error for its user. Any other error is returned as it is. */
export function fileError(path: string | URL, error: unknown, verb: 'read' | 'write' = 'read'): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  const reason = code === 'EISDIR' ? 'it is a folder' : getSystemErrorMap().get(errno ?? 0)?.[1];
  if (reason === undefined) return error;
  return new LacunaError(
    code === 'ENOENT' ? 'NOT_FOUND' : 'BAD_USER_INPUT',
    `Cannot ${verb} ${JSON.stringify(String(path))}: ${reason}.`,
  );
}
