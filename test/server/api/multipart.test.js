import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { setImmediate as tick } from 'node:timers/promises';
import express from 'express';
import fc from 'fast-check';
import { withUpload } from '../../../dist/server/api/routes/multipart.js';

Object.assign(process.env, { LACUNA_MAX_BODY_BYTES: '2000', LACUNA_MAX_UPLOAD_BYTES: '500000' });

// The route runs in this process, so that a test knows when each piece has arrived, and what is left open.
let listener, arrived, settled;
beforeAll(async () => {
  const app = express().post('/', async (request, response) => {
    response.locals.context = {};
    const outcome = await withUpload(request, async ({ parts }, options) => ({ parts, options })).catch((error) => ({
      refusal: error.message,
    }));
    settled(outcome);
    response.end();
  });
  listener = app.listen(0, '127.0.0.1').on('connection', (socket) => arrived(socket));
  await once(listener, 'listening');
});
afterAll(() => listener.close());

function openSpools() {
  if (!existsSync('/proc/self/fd')) return [];
  return readdirSync('/proc/self/fd').filter((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).includes('lacuna-upload');
    } catch {
      // The folder's own handle has closed.
      return false;
    }
  });
}

/** Sends a body in the pieces between `cuts`, each read before the next is written. With `hangUp`, all but the last. */
async function post(body, cuts, { hangUp = false } = {}) {
  const outcome = new Promise((resolve) => (settled = resolve));
  const accepted = new Promise((resolve) => (arrived = resolve));
  const client = connect(listener.address().port, '127.0.0.1').setNoDelay().resume();
  const socket = await accepted;
  const head = `POST / HTTP/1.1\r\nHost: x\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: ${body.length}\r\n\r\n`;
  const pieces = [0, ...cuts].map((start, at) => body.slice(start, cuts[at]));
  let sent = 0;
  for (const piece of [head, ...(hangUp ? pieces.slice(0, -1) : pieces)]) {
    client.write(piece);
    for (sent += piece.length; socket.bytesRead < sent;) await tick();
  }
  if (hangUp) client.destroy();
  const answer = await outcome;
  client.destroy();
  expect(openSpools()).toEqual([]);
  return answer;
}

const part = (name, text, fileName) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${fileName ? `; filename="${fileName}"` : ''}\r\n\r\n${text}\r\n`;
const form = (...parts) => `${parts.join('')}--b--\r\n`;
const options = (text) => part('options', text);
const refused = (text) => ({ refusal: expect.stringContaining(text) });

/** Each takes a file part, and gives a body and what must come of it. */
const CASES = {
  'unknown option': (file) => [form(options('{"nope":1}'), file), refused('nope')],
  'unknown option in a file': (file) => [form(part('options', '{"nope":1}', 'o'), file), refused('nope')],
  'unknown option after the file': (file) => [form(file, options('{"nope":1}')), refused('nope')],
  'broken JSON': (file) => [form(options('{'), file, file.slice(0, 90)), refused('not valid JSON')],
  'a NUL in an option': (file) => [form(options('{"countColumn":"\\u0000"}'), file), refused('NUL')],
  'options twice': (file) => [form(options('{}'), options('{}'), file), refused('repeated')],
  'unknown part': (file) => [form(part('other', 'x', 'f'), file), refused('"other"')],
  'file as a field': (file) => [form(part('file', 'x'), file), refused('no file')],
  'no file': () => [form(options('{}')), refused('no "file" part')],
  'no end': (file) => [file, refused('broke off')],
  'broken header': (file) => [form('--b\r\n \r\n\r\nx\r\n', file), refused('not well formed')],
};
const LARGE_CASES = {
  ...CASES,
  'large options': (file) => [form(options(' '.repeat(2001)), file), refused('LACUNA_MAX_BODY_BYTES')],
  'large options in a file': (file) => [form(part('options', ' '.repeat(2001), 'o'), file), refused('BODY_BYTES')],
  'large files': (file) => [form(file, part('file', 'x'.repeat(100_001), 'f')), refused('LACUNA_MAX_UPLOAD_BYTES')],
  'a length that is too large': (file) => [form(file, file), refused('LACUNA_MAX_UPLOAD_BYTES')],
};

test.each(Object.keys(CASES))('%s is refused wherever the request is cut in two', async (name) => {
  const [body, expected] = CASES[name](part('file', 'a\nx', 'f'));
  for (let cut = 0; cut < body.length; cut++) expect(await post(body, [cut])).toEqual(expected);
});

test.each(Object.keys(LARGE_CASES))('%s is refused with a file of 400 kB, in any pieces', async (name) => {
  const [body, expected] = LARGE_CASES[name](part('file', 'x'.repeat(400_000), 'f'));
  const cut = fc.oneof(fc.nat(Math.min(300, body.length)), fc.nat(body.length));
  await fc.assert(
    fc.asyncProperty(fc.array(cut, { maxLength: 4 }), async (cuts) => {
      expect(await post(body, Array.from(new Uint32Array(cuts).sort()))).toEqual(expected);
    }),
    { numRuns: 4, examples: [[[]]] },
  );
});

test('a sound upload arrives whole wherever it is cut, and is refused wherever its client leaves', async () => {
  const body = form(part('file', 'a\nx', 'k=1/f'), part('file', 'a\ny\nz', 'g'), options('{"append":true}'));
  const parts = [
    { name: 'k=1/f', size: 3 },
    { name: 'g', size: 5 },
  ];
  for (let cut = 0; cut < body.length; cut++) {
    expect(await post(body, [cut])).toEqual({ parts, options: { append: true } });
    if (cut < body.length - 4) expect(await post(body, [cut], { hangUp: true })).toEqual(refused('broke off'));
  }
});
