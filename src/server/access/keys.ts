import { randomBytes, randomUUID } from 'node:crypto';
import { lockChainHead, recordEvents } from '../audit/chain.js';
import { badInput, conflict, LacunaError, notFound } from '../../coverage/errors.js';
import { requireDataset } from '../datasets/lookups.js';
import type { Database, Transaction } from '../db/client.js';
import type { ApiKey, Role } from '../db/generated/client.js';
import { notify } from '../db/notifications.js';
import type { Scope } from '../db/scope.js';
import { digestOf } from '../../report/signing/digest.js';
import { checkName } from '../runtime/names.js';

/** The author of what no key did. No key can take this name. */
export const SYSTEM_AUTHOR = 'lacuna';

export const newSecret = (): string => `lac_${randomBytes(32).toString('base64url')}`;

/** Secrets are 256 random bits, which a slow hash would make no harder to guess. */
export const hashOfSecret = (secret: string): string => digestOf('key-secret/1', secret);

/** Letter case and look-alike forms do not tell two authors apart. */
const folded = (name: string): string => name.normalize('NFKC').toLowerCase();

/** Holds the audit lock, so the answer stays true until the transaction ends. */
async function lockNamesInUse(tx: Transaction): Promise<Set<string>> {
  await lockChainHead(tx);
  const keys = await tx.apiKey.findMany({ select: { name: true } });
  return new Set([SYSTEM_AUTHOR, ...keys.map(({ name }) => folded(name))]);
}

async function insertKey(
  tx: Transaction,
  author: string,
  key: Pick<ApiKey, 'name' | 'role' | 'secretHash' | 'configured'> & { datasetIds?: string[]; expiresAt?: Date },
): Promise<ApiKey> {
  const created = await tx.apiKey.create({ data: { id: randomUUID(), createdAt: new Date(), ...key } });
  await recordEvents(tx, 'KEY_CREATED', { author, datasetName: null }, created);
  return created;
}

export interface KeyRequest {
  readonly name: string;
  readonly role: Role;
  readonly datasets?: readonly string[];
  readonly expiresAt?: Date;
}

function checkExpiry(maker: ApiKey, expiresAt?: Date): void {
  if (expiresAt && expiresAt <= new Date()) throw badInput('expiresAt has passed. Give a time in the future.');
  if (maker.expiresAt && !(expiresAt && expiresAt <= maker.expiresAt)) {
    throw new LacunaError(
      'FORBIDDEN',
      `A key cannot outlive the one that makes it. Give an expiresAt of ${maker.expiresAt.toISOString()} or earlier.`,
    );
  }
}

/** A key is tied to datasets and not to names, so it follows a rename, and a new dataset under an old name is not its. */
export async function createKey(
  scope: Scope,
  maker: ApiKey,
  { name, role, datasets, expiresAt }: KeyRequest,
): Promise<{ apiKey: ApiKey; secret: string }> {
  checkName('A key', name);
  if (datasets?.length === 0) throw badInput('datasets is empty. Name at least one, or leave it out for all.');
  const found = await Promise.all((datasets ?? []).map((dataset) => requireDataset(scope, dataset)));
  const datasetIds = [...new Set(found.map(({ id }) => id))];
  return scope.db.$transaction(async (tx) => {
    checkExpiry(maker, expiresAt);
    if ((await lockNamesInUse(tx)).has(folded(name))) {
      throw conflict(`The key name ${JSON.stringify(name)} is taken, and names are never reused. Choose another.`);
    }
    const secret = newSecret();
    const key = { name, role, secretHash: hashOfSecret(secret), configured: false, datasetIds, expiresAt };
    return { apiKey: await insertKey(tx, maker.name, key), secret };
  });
}

/** Gives a server's own admin key a row, and so a name for the audit trail. */
export async function registerAdminKey(db: Database, secret: string): Promise<ApiKey> {
  const secretHash = hashOfSecret(secret);
  const key = await db.$transaction(async (tx) => {
    const taken = await lockNamesInUse(tx);
    const known = await tx.apiKey.findUnique({ where: { secretHash } });
    if (known) return known;
    let name = 'admin';
    for (let number = 2; taken.has(name); number++) name = `admin-${number}`;
    return insertKey(tx, SYSTEM_AUTHOR, { name, role: 'ADMIN', secretHash, configured: true });
  });
  if (key.revokedAt || key.role !== 'ADMIN') {
    throw badInput(
      `This server's admin key (${key.name}) was revoked or is no admin's. Set a new LACUNA_ADMIN_KEY, or delete the data folder's admin-key file.`,
    );
  }
  return key;
}

export function revokeKey(db: Database, author: string, id: string, serverKey: ApiKey): Promise<ApiKey> {
  if (id === serverKey.id) {
    throw conflict(
      "This is the server's own admin key. To replace it, change LACUNA_ADMIN_KEY or delete the data folder's admin-key file, and restart.",
    );
  }
  return db.$transaction(async (tx) => {
    await lockChainHead(tx);
    const key = await tx.apiKey.findUnique({ where: { id } });
    if (!key) throw notFound(`There is no key with id ${JSON.stringify(id)}. The apiKeys query lists them.`);
    if (key.revokedAt) return key;
    const revoked = await tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
    await recordEvents(tx, 'KEY_REVOKED', { author, datasetName: null }, revoked);
    await notify(tx, 'keys');
    return revoked;
  });
}
