import { canonicalJson } from '../../../report/signing/digest.js';
import { keyIdOf, unseal, VerificationFailure } from '../../../report/signing/envelope.js';
import type { KeyObject } from 'node:crypto';
import { fromJson } from '../../db/client.js';
import type { AuditEvent } from '../../db/generated/client.js';
import { type ErasedLinks, NO_LINKS, type Voucher, withLink } from '../erasure.js';
import type { DetailsOf } from '../facts.js';
import { ownPublicKeys } from '../keyring.js';
import type { Anchor } from './checkpoint.js';
import { insist } from './records.js';

/** Gathers the erased events of a walk, and holds them against the voucher of each erasure as it comes. */
export class ErasureCheck {
  private readonly awaited = new Map<number, { first: number; links: ErasedLinks }>();

  constructor(
    private readonly anchors: readonly Anchor[],
    private readonly trusted: readonly KeyObject[],
  ) {}

  /** The first erased event that no erasure has vouched for. */
  get firstUnvouched(): number | undefined {
    return [...this.awaited.values()][0]?.first;
  }

  noteErased(event: AuditEvent, erasedBy: number): void {
    insist(event.datasetName === null && canonicalJson(event.details) === '{}', 'it was written to after its erasure');
    const { first, links } = this.awaited.get(erasedBy) ?? { first: event.sequence, links: NO_LINKS };
    this.awaited.set(erasedBy, { first, links: withLink(links, event) });
  }

  checkErasure(event: AuditEvent): void {
    const details = fromJson<Partial<DetailsOf<'DATASET_ERASED'>> | null>(event.details);
    const { content, signature } = unseal<Partial<Voucher>>(JSON.stringify(details?.voucher), this.trusted);
    const { erasure, audit } = content;
    insist(
      erasure !== undefined &&
        audit?.hash === event.previousHash &&
        canonicalJson([erasure.datasetId, erasure.author, erasure.name, erasure.reason, erasure.eventCount]) ===
          canonicalJson([event.subjectId, event.author, details?.name, details?.reason, details?.eventCount]),
      'it is not the erasure that was signed',
    );
    this.checkSigner(event, signature.keyId);
    const { links = NO_LINKS } = this.awaited.get(event.sequence) ?? {};
    insist(
      links.digest === erasure.digest,
      'the erased events are not those that it vouches for, so the trail was rewritten at or before one of them',
    );
    insist(erasure.firstAltered === null, `event ${erasure.firstAltered} had been altered before it was erased`);
    this.awaited.delete(event.sequence);
  }

  /** Anyone can sign with a key of their own, which would let them rewrite what an earlier checkpoint protects. */
  private checkSigner({ sequence }: AuditEvent, keyId: string): void {
    if (this.trusted.length > 0 || this.anchors.every((anchor) => anchor.sequence >= sequence)) return;
    if (this.anchors.some((anchor) => anchor.keyId === keyId)) return;
    if (ownPublicKeys().some((key) => keyIdOf(key) === keyId)) return;
    throw new VerificationFailure(
      `it is signed by key ${keyId}, which signed none of the saved files. If the server's key has changed since, pass all of its keys as --public-key`,
    );
  }
}
