import { fstatSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { importTable } from '../../src/ingest/import-table.js';
import { DEFAULT_IMPORT_LIMITS, importLimitsFrom } from '../../src/ingest/limits.js';
import { sourceFromDescriptor } from '../../src/ingest/source.js';
import { Spool } from '../../src/ingest/spool.js';
import { expectRefusal, limited, lines, named, parquetOf, read, sourceOf, xlsxOf } from './support.js';

const FILE = lines('a,b', 'x,1', 'X,1', 'y,22222', 'z,3');

test.each([
  ['maxUploadBytes', FILE.length, 'LACUNA_MAX_UPLOAD_BYTES', FILE],
  ['maxDecompressedBytes', FILE.length, 'LACUNA_MAX_DECOMPRESSED_BYTES', gzipSync(FILE)],
  ['maxLineBytes', 7, 'LACUNA_MAX_LINE_BYTES', FILE],
  ['maxAttributes', 2, 'LACUNA_MAX_ATTRIBUTES', FILE],
  ['maxValuesPerAttribute', 3, 'LACUNA_MAX_VALUES_PER_ATTRIBUTE', FILE],
  ['maxCombinations', 3, 'LACUNA_MAX_COMBINATIONS', FILE.toLowerCase()],
])('%s allows %d, and names %s one below', async (limit, amount, setting, file) => {
  const within = (allowed) => ({ limits: importLimitsFrom({ [setting]: String(allowed) }) });
  expect(within(amount).limits).toEqual({ ...DEFAULT_IMPORT_LIMITS, [limit]: amount });
  expect((await read(file, {}, within(amount))).lines.counted).toBe(4);
  await expectRefusal(read(file, {}, within(amount - 1)), setting, 'LIMIT_EXCEEDED');
});

test.each(['0', '-1', '1.5', '10MB'])('the setting %j is refused', (text) => {
  expect(() => importLimitsFrom({ LACUNA_MAX_LINE_BYTES: text })).toThrow(
    /^LACUNA_MAX_LINE_BYTES must be a whole number/,
  );
});

test('the limit on decompression holds for xlsx and Parquet', async () => {
  const cell = 'x'.repeat(30_000);
  for (const file of [
    await xlsxOf({ Data: [['a'], [cell]] }),
    parquetOf([{ name: 'a', data: [cell] }], { codec: 'GZIP' }),
  ]) {
    await expectRefusal(read(file, {}, limited({ maxDecompressedBytes: 20_000 })), /DECOMPRESSED/, 'LIMIT_EXCEEDED');
  }
});

test.each([
  ['a line that never ends', 'a\nx\n', 'x', /LINE_BYTES/],
  ['a quote that never closes', 'a\nx\n"', 'x\n', /starts on line 3.*LINE_BYTES/],
  ['a JSON record that never ends', '[{"a":"', 'x', /LINE_BYTES/],
])('%s is refused before the file is read', async (_, start, filling, message) => {
  const whole = sourceOf(start + filling.repeat(2 ** 24));
  let reached = 0;
  const source = {
    size: whole.size,
    read: (offset, length) => ((reached = offset + length), whole.read(offset, length)),
  };
  await expectRefusal(importTable(source, named('a'), limited({ maxLineBytes: 200_000 })), message, 'LIMIT_EXCEEDED');
  expect(reached).toBeLessThan(whole.size / 2);
});

test('progress rises to 1, and what it throws ends the import', async () => {
  const file = `a\n${'x\n'.repeat(100_000)}`;
  const shares = [];
  await read(file, {}, { onProgress: (share) => shares.push(share) });
  expect(shares.length).toBeGreaterThan(2);
  expect([shares, shares.at(-1)]).toEqual([shares.toSorted(), 1]);
  const onProgress = () => {
    throw new Error('cancelled');
  };
  await expect(read(gzipSync(file), {}, { onProgress })).rejects.toThrow('cancelled');
});

describe('a spool', () => {
  let spool;
  beforeEach(() => void (spool = new Spool(5)));
  afterEach(() => spool.close());

  test('keeps streams apart in a private file that has no name', async () => {
    const late = new PassThrough();
    spool.add(late, 'a.csv');
    spool.add(Readable.from(['é\n']), 'b.csv');
    late.end('a\n');
    const { fd, size, parts } = await spool.finish();
    const { nlink, mode } = fstatSync(fd);
    expect([nlink, mode & 0o777]).toEqual([0, 0o600]);
    const source = sourceFromDescriptor(fd, size, parts);
    expect(source.parts.map(({ name }) => name)).toEqual(['a.csv', 'b.csv']);
    expect(Buffer.from(await source.parts[1].read(0, 100)).toString()).toBe('é\n');
    expect(Buffer.from(await source.read(1, 3)).toString()).toBe('\né');
    await spool.close();
    expect(() => fstatSync(fd)).toThrow(/EBADF/);
  });

  test('refuses at the limit on all its streams, without waiting for the end, and leaves the stream usable', async () => {
    const stream = new PassThrough();
    stream.write('456');
    await spool.add(Readable.from(['123']));
    await expectRefusal(spool.add(stream), /LACUNA_MAX_UPLOAD_BYTES/, 'LIMIT_EXCEEDED');
    stream.end('rest');
    expect(Buffer.concat(await stream.toArray()).toString()).toBe('rest');
  });

  test('fails when a stream is cut off', async () => {
    const stream = new PassThrough();
    const spooling = spool.add(stream);
    stream.write('a\n');
    stream.destroy();
    await expect(spooling).rejects.toThrow(/Premature close/);
  });
});
