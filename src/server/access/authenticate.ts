import { LacunaError } from '../../coverage/errors.js';
import { noticeErasure } from '../datasets/forgetting.js';
import type { Database } from '../db/client.js';
import type { ApiKey } from '../db/generated/client.js';
import { oneBy, Scope } from '../db/scope.js';
import { hashOfSecret } from './keys.js';

export interface Caller {
  readonly key: ApiKey;
  readonly secret: string;
  /** The sequence of the latest erasure when the request came, or 0. */
  readonly erasure: number;
}

/** Word of erasures rides on this look-up, which every request makes before it reads any cache. */
const keyBySecretHash = oneBy(
  (key: ApiKey & { erasure: number }) => key.secretHash,
  (db, hashes) => db.$queryRaw`
    SELECT id, name, role::text, secret_hash AS "secretHash", configured, dataset_ids AS "datasetIds",
      expires_at AS "expiresAt", created_at AS "createdAt", revoked_at AS "revokedAt",
      (SELECT coalesce(max(sequence), 0) FROM audit_events WHERE action = 'DATASET_ERASED') AS erasure
    FROM api_keys WHERE secret_hash = ANY(${hashes}::text[])`,
);

const unauthenticated = (message: string): LacunaError => new LacunaError('UNAUTHENTICATED', message);

/**
 * Who is behind an `Authorization` value. A key that came from settings works only on servers that still have it, so
 * changing the setting retires it.
 */
export async function authenticate(db: Database, authorization: unknown, serverKey: ApiKey): Promise<Caller> {
  const secret = typeof authorization === 'string' ? /^Bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
  if (!secret) throw unauthenticated('This needs a key. Send it as "Authorization: Bearer KEY".');
  const found = await keyBySecretHash(new Scope(db), hashOfSecret(secret));
  if (!found || found.revokedAt || (found.configured && found.id !== serverKey.id)) {
    throw unauthenticated('This key is unknown or was revoked. Ask an admin for a new one.');
  }
  const { erasure, ...key } = found;
  if (key.expiresAt && key.expiresAt <= new Date()) {
    throw unauthenticated(`This key expired at ${key.expiresAt.toISOString()}. Ask an admin for a new one.`);
  }
  noticeErasure(erasure);
  return { key, secret, erasure };
}
