import type { KeyObject } from 'node:crypto';
import { chainHead } from '../chain.js';
import type { Database } from '../../db/client.js';
import type { ChainHead, ReportContent } from '../../../report/content.js';
import { type Envelope, seal, unseal } from '../../../report/signing/envelope.js';
import { loadKeyring } from '../keyring.js';

interface CheckpointContent {
  readonly audit: ChainHead;
  readonly createdAt: string;
}

/** What a saved checkpoint or report says that the trail must contain. */
export interface Anchor extends ChainHead {
  readonly name: string;
  /** Of the key that signed it. */
  readonly keyId: string;
  /** Of a report, whose own event must come next. */
  readonly reportHash?: string;
}

/** Of the trail up to `head`, by default its present end. */
export async function makeCheckpoint(db: Database, head?: ChainHead): Promise<Envelope<CheckpointContent>> {
  return seal(
    'lacuna-checkpoint',
    { audit: head ?? (await chainHead(db)), createdAt: new Date().toISOString() },
    loadKeyring().privateKey,
  );
}

export function readAnchor(text: string, trusted: readonly KeyObject[]): Anchor {
  const { format, content, hash, signature } = unseal<CheckpointContent & Partial<ReportContent>>(text, trusted);
  const signed = { ...content.audit, keyId: signature.keyId };
  return format === 'lacuna-report'
    ? {
        ...signed,
        name: `saved report ${content.number} of ${JSON.stringify(content.dataset)}`,
        reportHash: hash,
      }
    : { ...signed, name: `the checkpoint of ${content.createdAt}` };
}
