import { Tokenizer, TokenParser } from '@streamparser/json';
import { badInput } from '../../coverage/errors.js';
import type { OnProgress } from '../text/chunks.js';
import type { TextFile } from '../text/text-file.js';
import { reasonOf } from '../wording.js';
import { ConstantReplacer, JSON_FOR } from './json-constants.js';

export interface JsonRecord {
  /** A blank line has none. */
  readonly value?: unknown;
  /** Its line, or its number in an array. */
  readonly line: number;
}

/** Gives the records of a file in batches. */
export type JsonRecords = (file: TextFile, onProgress?: OnProgress) => AsyncGenerator<JsonRecord[]>;

/** Whole numbers this long lose digits in a double, so they are kept as text. */
const LONG_INTEGER = /^-?\d{16,}$/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity|-?[\d.e+-]+/gi;

function repaired(line: string): string {
  return line.replace(
    STRING_OR_NUMBER,
    (token) => JSON_FOR[token] ?? (LONG_INTEGER.test(token) ? `"${token}"` : token),
  );
}

function parseLine(text: string, line: number): unknown {
  const trimmed = text.trim();
  try {
    return trimmed === '' ? undefined : JSON.parse(/\d{16}|NaN|Infinity/.test(trimmed) ? repaired(trimmed) : trimmed);
  } catch (error) {
    throw badInput(
      `Line ${line} is not valid JSON (${reasonOf(error)}). Write each record on one line, or all in one array.`,
    );
  }
}

export const readJsonLines: JsonRecords = async function* (file, onProgress) {
  for await (const { text, line } of file.lines(onProgress)) {
    yield text
      .slice(0, -1)
      .split('\n')
      .map((one, at) => ({ value: parseLine(one, line + at), line: line + at }));
  }
};

class ExactTokenizer extends Tokenizer {
  protected override parseNumber(text: string): number {
    return LONG_INTEGER.test(text) ? (text as unknown as number) : Number(text);
  }
}

export const readJsonArray: JsonRecords = async function* (file, onProgress) {
  const tokenizer = new ExactTokenizer();
  const parser = new TokenParser({ paths: ['$.*'], keepStack: false });
  let batch: JsonRecord[] = [];
  let count = 0;
  // In bytes, to hold each record to the limit on lines.
  let [offset, recordStart, longest, written] = [0, 0, 0, 0];
  let tokens = 0;
  tokenizer.onToken = (token) => {
    tokens++;
    offset = token.offset;
    parser.write(token);
  };
  parser.onValue = ({ value }) => {
    batch.push({ value, line: ++count });
    longest = Math.max(longest, offset - recordStart);
    recordStart = offset;
  };
  const refusal = (reason: string): Error =>
    badInput(
      `The JSON is not valid ${count > 0 ? `after record ${count}` : 'in its first record'} (${reason}). Mend it, or export it again.`,
    );
  const replacer = new ConstantReplacer((text) => {
    const [bytes, before] = [Buffer.from(text), tokens];
    try {
      tokenizer.write(bytes);
    } catch (error) {
      throw refusal(reasonOf(error));
    }
    written += bytes.length;
    return tokens > before;
  });
  for await (const { text } of file.passages(onProgress)) {
    replacer.add(text);
    file.checkLength(
      Math.max(longest, parser.isEnded ? 0 : written - recordStart),
      `A record up to number ${count + 1}`,
    );
    yield batch;
    batch = [];
  }
  if (!parser.isEnded) throw refusal('the array is never closed');
  // Ends whatever token may follow the array, so that it is refused.
  replacer.add('\n', true);
};
