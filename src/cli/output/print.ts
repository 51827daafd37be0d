import { printable, printableDocument } from './text.js';

type Sequence<T> = Iterable<T> | AsyncIterable<T>;

// A reader that leaves early, like `head`, is no failure, and must not change the exit code. `write` sees the error.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

/** Waits until the text is taken, so a slow reader holds back the writer. False once the reader has gone. */
function write(data: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve, reject) =>
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve(true);
      else if (error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') resolve(false);
      else reject(error);
    }),
  );
}

async function writeAll(chunks: Sequence<string | Uint8Array>): Promise<void> {
  for await (const chunk of chunks) if (!(await write(chunk))) return;
}

const textOf = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join('');

export async function printLines(lines: readonly string[]): Promise<void> {
  await write(textOf(lines));
}

export async function printPages(pages: Sequence<readonly string[]>): Promise<void> {
  for await (const lines of pages) if (!(await write(textOf(lines)))) return;
}

export function printJson(value: unknown): Promise<void> {
  return printLines(JSON.stringify(value, null, 2).split('\n'));
}

/** An object whose last field is a list too long to hold, one item a line. */
export function printJsonWithList(head: object, field: string, pages: Sequence<readonly unknown[]>): Promise<void> {
  async function* lines(): AsyncGenerator<string[]> {
    let unwritten = JSON.stringify({ ...head, [field]: [] }, null, 2)
      .slice(0, -']\n}'.length)
      .split('\n');
    let comma = '';
    for await (const page of pages) {
      for (const item of page) {
        unwritten[unwritten.length - 1] += comma;
        unwritten.push(`    ${JSON.stringify(item)}`);
        comma = ',';
      }
      yield unwritten.slice(0, -1);
      unwritten = unwritten.slice(-1);
    }
    yield [...unwritten, '  ]', '}'];
  }
  return printPages(lines());
}

/** Prints the value as JSON if that was asked for, and else the lines. */
export function printResult<T>(flags: { json?: boolean }, value: T, lines: (value: T) => string[]): Promise<void> {
  return flags.json ? printJson(value) : printLines(lines(value));
}

/** A file or a pipe gets the document byte for byte. A terminal gets it with control characters written out. */
export function printDocument(chunks: Sequence<string | Uint8Array>): Promise<void> {
  async function* forTerminal(): AsyncGenerator<string> {
    const decoder = new TextDecoder();
    for await (const chunk of chunks) {
      yield printableDocument(typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true }));
    }
  }
  return writeAll(process.stdout.isTTY ? forTerminal() : chunks);
}

/** The notes that share a terminal with the result, and so leave it less of the screen. */
export const notesOnScreen: string[] = [];

/** For people, beside the result. */
export function note(text: string): void {
  if (process.stderr.isTTY) notesOnScreen.push(text);
  process.stderr.write(textOf([text]));
}
