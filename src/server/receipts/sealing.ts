import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { badInput } from '../../coverage/errors.js';
import { canonicalJson } from '../../report/signing/digest.js';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/**
 * Names, digests and encrypts for one request, from its API secret and its Idempotency-Key. Neither is stored, so only
 * the caller can bring a stored answer back, be it the secret of a new key.
 */
export class Sealing {
  readonly request: string;
  private readonly cipherKey: Buffer;

  constructor(
    private readonly apiSecret: string,
    private readonly idempotencyKey: string,
  ) {
    this.request = this.derive('request').toString('hex');
    this.cipherKey = this.derive('cipher');
  }

  digestOf(content: object): string {
    try {
      return this.derive('content', canonicalJson(content)).toString('hex');
    } catch {
      throw badInput('The request holds a number that is too large, or values nested too deeply.');
    }
  }

  /** V8's format keeps dates and big integers, and later versions of Node read it. */
  seal(value: unknown): Uint8Array<ArrayBuffer> {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.cipherKey, nonce);
    return new Uint8Array(Buffer.concat([nonce, cipher.update(serialize(value)), cipher.final(), cipher.getAuthTag()]));
  }

  open<Value>(sealed: Uint8Array): Value {
    const decipher = createDecipheriv(CIPHER, this.cipherKey, sealed.subarray(0, NONCE_BYTES));
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return deserialize(Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]));
  }

  private derive(purpose: string, text = ''): Buffer {
    return createHmac('sha256', this.apiSecret)
      .update(`lacuna/receipt-${purpose}/1\n${this.idempotencyKey}\n`)
      .update(text)
      .digest();
  }
}
