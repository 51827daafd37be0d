import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { badInput, LacunaError } from '../../coverage/errors.js';
import { fileError } from '../../library/file-error.js';
import { CommandFailure } from '../failure.js';

let taken: unknown;

/** What `-` stands for. A second use would find it empty, and might take that for a file with nothing in it. */
export function takeStdin(): AsyncIterable<Uint8Array> {
  if (taken === process.stdin) throw badInput('Only one file can be "-", the standard input. Name the others.');
  taken = process.stdin;
  return process.stdin;
}

/** A file, or for `-` the standard input. */
export function readWhole(path: string): Promise<Buffer> {
  return path === '-' ? buffer(takeStdin()) : readFile(path).catch((error) => Promise.reject(fileError(path, error)));
}

/** Reads and checks a JSON file. Every error names the file. */
export async function readJsonFile<T>(path: string, parse: (value: unknown) => T): Promise<T> {
  const bytes = await readWhole(path);
  // Windows PowerShell's `>` writes UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  try {
    return parse(JSON.parse(text));
  } catch (error) {
    if (error instanceof SyntaxError) throw badInput(`${path} is not JSON: ${error.message.replace(/\s+/g, ' ')}`);
    throw error instanceof LacunaError ? new CommandFailure(error.code, `${path}: ${error.message}`) : error;
  }
}

/** A list that stands alone in its file, or under its name, as `--json` prints it. */
export function readListFile<T>(path: string, name: string, parse: (list: unknown) => T): Promise<T> {
  return readJsonFile(path, (value) =>
    parse(typeof value === 'object' && value && name in value ? (value as Record<string, unknown>)[name] : value),
  );
}
