import { isAscii, isUtf8 } from 'node:buffer';
import type { Encoding } from 'iconv-lite';
import { iconv } from './iconv.js';

/** Decodes up to the first byte that it cannot trust. */
export interface Decoder {
  readonly encoding: string;
  /** Why the text ended early, once it has. */
  readonly fault?: string;
  /** Takes no bytes at the end of the file. */
  write(bytes?: Buffer): string;
}

export const GUESSED_ENCODING = 'windows-1252';
export const GUESS_WARNING =
  'The file is not UTF-8, and was read as Windows-1252. If its letters look wrong, set "encoding".';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** Separators, digits and line ends have a zero high byte in UTF-16, whatever the script. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < Math.max(2, sample.length / 16) || Math.min(...zeros) * 4 > Math.max(...zeros))
    return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Where the last character that may be incomplete starts. */
function endOfWholeCharacters(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

/** Bytes that Windows-1252 lacks, runs of letters of another script, and the commonest characters of UTF-8. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]/;

/** UTF-8, or Windows-1252 from the first byte that shows it. The two agree on all the ASCII before that byte. */
class Utf8Decoder implements Decoder {
  encoding = 'utf-8';
  fault?: string;
  private held: Buffer = Buffer.alloc(0);

  constructor(private mayGuess: boolean) {}

  write(more?: Buffer): string {
    const all = more && this.held.length === 0 ? more : Buffer.concat(more ? [this.held, more] : [this.held]);
    const end = more ? endOfWholeCharacters(all) : all.length;
    const bytes = all.subarray(0, end);
    this.held = all.subarray(end);
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (this.encoding === 'utf-8' && isUtf8(bytes)) {
      this.mayGuess = false;
      return bytes.toString('utf8');
    }
    if (!this.mayGuess) {
      this.fault = 'is not UTF-8';
      return bytes.toString('utf8').split('\ufffd', 1)[0];
    }
    this.encoding = GUESSED_ENCODING;
    const foreign = bytes.toString('latin1').search(NOT_WESTERN);
    if (foreign >= 0) this.fault = 'shows that the file is neither all UTF-8 nor all Windows-1252';
    return iconv().decode(foreign < 0 ? bytes : bytes.subarray(0, foreign), GUESSED_ENCODING);
  }
}

class NamedDecoder implements Decoder {
  fault?: string;
  private readonly decoder;

  constructor(readonly encoding: string) {
    this.decoder = iconv().getDecoder(encoding as Encoding);
  }

  write(bytes?: Buffer): string {
    const text = bytes ? this.decoder.write(bytes) : (this.decoder.end() ?? '');
    // Only Unicode can hold the replacement character itself.
    const broken = /^utf/i.test(this.encoding) ? -1 : text.indexOf('\ufffd');
    if (broken < 0) return text;
    this.fault = `is not ${this.encoding}`;
    return text.slice(0, broken);
  }
}

/** A byte-order mark outranks `given`, which outranks a guess. */
export function decoderFor(head: Buffer, given: string | undefined): Decoder {
  const encoding = markedEncoding(head) ?? given?.toLowerCase() ?? unmarkedUtf16(head);
  return !encoding || /^utf.?8$/.test(encoding) ? new Utf8Decoder(!encoding) : new NamedDecoder(encoding);
}
