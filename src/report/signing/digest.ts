import { createHash } from 'node:crypto';
import canonicalizeModule from 'canonicalize';

// The package's types describe an ES default export, but it is CommonJS.
const canonicalize = canonicalizeModule as unknown as (value: unknown) => string;

/** RFC 8785. */
export function canonicalJson(value: unknown): string {
  return canonicalize(value);
}

/** SHA-256 in hex of `lacuna/KIND`, a line feed and the parts. The prefix keeps one kind from passing as another. */
export function digestOf(kind: string, ...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256').update(`lacuna/${kind}\n`);
  for (const part of parts) hash.update(part);
  return hash.digest('hex');
}

export function digestOfJson(kind: string, value: unknown): string {
  return digestOf(kind, canonicalJson(value));
}
