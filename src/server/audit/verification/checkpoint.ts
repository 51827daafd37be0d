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
  /** Of a report, whose own event must come next. */
  readonly reportHash?: string;
}

export async function makeCheckpoint(db: Database): Promise<Envelope<CheckpointContent>> {
  return seal(
    'lacuna-checkpoint',
    { audit: await chainHead(db), createdAt: new Date().toISOString() },
    loadKeyring().privateKey,
  );
}

export function readAnchor(text: string, trusted: readonly KeyObject[]): Anchor {
  const { format, content, hash } = unseal<CheckpointContent & Partial<ReportContent>>(text, trusted);
  return format === 'lacuna-report'
    ? {
        ...content.audit,
        name: `saved report ${content.number} of ${JSON.stringify(content.dataset)}`,
        reportHash: hash,
      }
    : { ...content.audit, name: `the checkpoint of ${content.createdAt}` };
}
