import { importLimitsFrom } from '../../ingest/limits.js';
import type { ByteSource } from '../../ingest/source.js';
import { withBytes, withFile } from '../../library/sources.js';
import { takeStdin } from '../flags/json-file.js';

/** Opens a command's files, or "-", as one table. A pipe is copied first, so that it can be read or sent again. */
export function withTable<T>(paths: readonly string[], use: (source: ByteSource) => Promise<T>): Promise<T> {
  const limits = importLimitsFrom(process.env);
  return paths.length === 1 && paths[0] === '-' ? withBytes(takeStdin(), limits, use) : withFile(paths, limits, use);
}
