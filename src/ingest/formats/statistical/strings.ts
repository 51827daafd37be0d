import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { GUESS_WARNING, GUESSED_ENCODING } from '../../text/decoder.js';

const SPACE = 32;

/** A field of fixed width may end in the middle of a character. */
function withoutBrokenEnd(bytes: Buffer): Buffer {
  let at = bytes.length - 1;
  while (at > 0 && at > bytes.length - 3 && (bytes[at] & 0xc0) === 0x80) at--;
  return bytes[at] >= 0xc2 ? bytes.subarray(0, at) : bytes;
}

/** Decodes the names, labels and cells of one file. */
export class Strings {
  private readonly stated?: string;
  private readonly isUtf8: boolean;
  private hasGuessed = false;

  /** The user's encoding outranks the file's, which old programs often got wrong. */
  constructor(given: string | undefined, declared?: string) {
    this.stated = (given ?? (declared && iconv.encodingExists(declared) ? declared : undefined))?.toLowerCase();
    this.isUtf8 = /^utf.?8$/.test(this.stated ?? '');
  }

  get encoding(): string {
    return this.hasGuessed ? GUESSED_ENCODING : (this.stated ?? 'utf-8');
  }

  get warnings(): string[] {
    return this.hasGuessed ? [GUESS_WARNING] : [];
  }

  /** The text of a field, without the spaces that pad it and without what follows a NUL. */
  read(field: Buffer, start = 0, width = field.length): string {
    let [end, marks] = [start, 0];
    for (let at = start; at < start + width && field[at]; at++) {
      marks |= field[at];
      if (field[at] !== SPACE) end = at + 1;
    }
    return marks < 0x80 ? field.toString('latin1', start, end) : this.decode(field.subarray(start, end));
  }

  private decode(bytes: Buffer): string {
    if (this.stated && !this.isUtf8) {
      const text = iconv.decode(bytes, this.stated as iconv.Encoding).replace(/(?<=.)\ufffd$/, '');
      if (!text.includes('\ufffd')) return text;
    }
    if (isUtf8(bytes)) return bytes.toString();
    const whole = withoutBrokenEnd(bytes);
    if (this.isUtf8 && isUtf8(whole) && !isAscii(whole)) return whole.toString();
    this.hasGuessed = true;
    // The five bytes that Windows-1252 lacks must not all become one character.
    return iconv.decode(bytes, GUESSED_ENCODING).replace(/\ufffd/g, (_, at: number) => String.fromCharCode(bytes[at]));
  }
}
