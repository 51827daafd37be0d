import { badInput } from '../../coverage/errors.js';
import { checkLimit } from '../limits.js';
import type { ImportLimits, ReadOptions } from '../types.js';
import type { Chunks, OnProgress } from './chunks.js';
import { decoderFor, GUESS_WARNING, GUESSED_ENCODING, type Decoder } from './decoder.js';

/** A stretch of text in which every line end has a line feed. */
export interface Passage {
  readonly text: string;
  /** The line on which it starts. */
  readonly line: number;
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** A file's text from after `skipLines`. It can be read many times, and never holds more than a chunk or a line. */
export class TextFile {
  /** As far as the file has been read. */
  encoding = 'utf-8';
  /** How many lines `skipLines` took. */
  linesSkipped = 0;

  constructor(
    private readonly bytes: Chunks,
    private readonly options: ReadOptions,
    private readonly limits: ImportLimits,
  ) {}

  get warnings(): string[] {
    if (this.encoding !== GUESSED_ENCODING || this.options.encoding) return [];
    return [GUESS_WARNING];
  }

  private async *decoded(onProgress?: OnProgress): AsyncGenerator<{ text: string; fault?: string }> {
    let decoder: Decoder | undefined;
    let held = '';
    for await (const chunk of this.bytes(onProgress)) {
      const isFirst = !decoder;
      decoder ??= decoderFor(chunk, this.options.encoding);
      let text = held + decoder.write(chunk);
      if (isFirst) text = text.replace(/^\ufeff+/, '');
      // The next chunk may start with this return's line feed.
      held = text.endsWith('\r') ? '\r' : '';
      this.encoding = decoder.encoding;
      yield { text: held ? text.slice(0, -1) : text, fault: decoder.fault };
    }
    if (!decoder) return;
    const text = held + decoder.write();
    this.encoding = decoder.encoding;
    yield { text, fault: decoder.fault };
  }

  /** Passages that may end in the middle of a line, which is `lastLine`. */
  async *passages(onProgress?: OnProgress): AsyncGenerator<Passage & { readonly lastLine: number }> {
    const { skipLines = 0 } = this.options;
    let line = 1;
    for await (const piece of this.decoded(onProgress)) {
      let text = piece.text.includes('\r') ? piece.text.replace(/\r(?!\n)/g, '\n') : piece.text;
      if (piece.fault) {
        throw badInput(
          `Line ${line + countLineEnds(text)} ${piece.fault}. ` +
            'Save the file as UTF-8, or set "encoding" (such as "windows-1250", "windows-1251" or "shift_jis").',
        );
      }
      while (line <= skipLines && text) {
        const end = text.indexOf('\n');
        text = end < 0 ? '' : text.slice(end + 1);
        if (end >= 0) this.linesSkipped = line++;
      }
      const lastLine = line + countLineEnds(text);
      if (text) yield { text, line, lastLine };
      line = lastLine;
    }
  }

  /** Passages of whole lines, each with its line end. */
  async *lines(onProgress?: OnProgress): AsyncGenerator<Passage> {
    let [open, openBytes, openLine] = ['', 0, 0];
    for await (const { text, line, lastLine } of this.passages(onProgress)) {
      const end = text.lastIndexOf('\n') + 1;
      openLine = line;
      if (end > 0) {
        const whole = open + text.slice(0, end);
        this.checkLines(whole, line);
        yield { text: whole, line };
        [open, openBytes, openLine] = ['', 0, lastLine];
      }
      open += text.slice(end);
      this.checkLength((openBytes += Buffer.byteLength(text.slice(end))), `Line ${openLine}`);
    }
    if (open) yield { text: `${open}\n`, line: openLine };
  }

  checkLength(bytes: number, place: string): void {
    checkLimit(this.limits, 'maxLineBytes', bytes, `${place} has`);
  }

  private checkLines(text: string, firstLine: number): void {
    // A UTF-16 code unit takes at most three bytes.
    if (text.length * 3 <= this.limits.maxLineBytes) return;
    text.split(/\r?\n/).forEach((line, at) => this.checkLength(Buffer.byteLength(line), `Line ${firstLine + at}`));
  }
}

const HEAD_LENGTH = 2 ** 16;
const HEAD_LINES = 50;

/** Enough of the start of a file to tell its form by. */
export async function headOf(passages: AsyncIterable<Passage>, leastLines = HEAD_LINES): Promise<Passage> {
  let [text, lines] = ['', 0];
  let line: number | undefined;
  for await (const passage of passages) {
    // Blank lines tell nothing, however many there are.
    if (line === undefined && !/\S/.test(passage.text)) continue;
    line ??= passage.line;
    text += passage.text;
    lines += countLineEnds(passage.text);
    if (text.length >= HEAD_LENGTH * (lines >= leastLines ? 0.5 : 64)) break;
  }
  return { text, line: line ?? 1 };
}
