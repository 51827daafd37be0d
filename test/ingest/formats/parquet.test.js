import fc from 'fast-check';
import { expectRefusal, parquetOf, warning } from '../support.js';
import { columnOf, rowsOf, scan } from './support.js';

/** A file of one column with that type. */
function typed(element, data, options) {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'a', repetition_type: 'OPTIONAL', ...element },
  ];
  return parquetOf([{ name: 'a', data }], { schema, ...options });
}

describe('DECIMAL', () => {
  function digitsOf(unscaled, scale) {
    const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
    const fraction = digits.slice(digits.length - scale).replace(/0+$/, '');
    return `${unscaled < 0 ? '-' : ''}${digits.slice(0, digits.length - scale)}${fraction && `.${fraction}`}`;
  }

  test.each([
    [{ type: 'INT32' }, 9],
    [{ type: 'INT64' }, 18],
    [{ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 }, 38],
    [{ type: 'BYTE_ARRAY' }, 38],
  ])('in %j keeps every digit', (element, precision) => {
    const most = 10n ** BigInt(precision) - 1n;
    const numbers = fc.oneof(
      fc.bigInt(-most, most),
      fc.nat(precision - 1).map((power) => 10n ** BigInt(power)),
    );
    return fc.assert(
      fc.asyncProperty(fc.array(numbers, { minLength: 1 }), fc.nat(6), async (values, scale) => {
        const cells = await columnOf(
          typed({ ...element, converted_type: 'DECIMAL', precision, scale }, [...values, null]),
        );
        const texts = cells.map((cell) =>
          typeof cell === 'number' && Math.abs(cell) >= 1e21
            ? cell.toLocaleString('en', { useGrouping: false })
            : String(cell),
        );
        expect(texts).toEqual([...values.map((value) => digitsOf(value, scale)), '']);
      }),
      { numRuns: 25 },
    );
  });

  test('is exact in a map, and in a list of structs', async () => {
    const group = (name, num_children, more) => ({ name, num_children, repetition_type: 'OPTIONAL', ...more });
    const text = (name) => ({ name, type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' });
    const decimal = (name) => ({
      name,
      type: 'INT64',
      converted_type: 'DECIMAL',
      precision: 18,
      scale: 12,
      repetition_type: 'OPTIONAL',
    });
    const repeated = { repetition_type: 'REPEATED' };
    const schema = [
      { name: 'root', num_children: 2 },
      ...[group('map', 1, { converted_type: 'MAP' }), group('key_value', 2, repeated), text('key'), decimal('value')],
      ...[
        group('all', 1, { converted_type: 'LIST' }),
        group('list', 1, repeated),
        group('element', 2),
        text('job'),
        decimal('pay'),
      ],
    ];
    const columns = [
      { name: 'map', data: [{ a: 10n ** 17n, b: null }] },
      { name: 'all', data: [[{ job: 'a', pay: 10n ** 17n + 1n }]] },
    ];
    expect(await rowsOf(parquetOf(columns, { schema }))).toEqual([
      ['{"a":100000,"b":null}', '[{"job":"a","pay":"100000.000000000001"}]'],
    ]);
  });

  test('is exact under its newer mark alone, and with many places', async () => {
    const logical_type = { type: 'DECIMAL', precision: 18, scale: 12 };
    expect(await scan(typed({ type: 'INT64', logical_type }, [10n ** 17n]))).toMatchObject({
      rows: [[100_000]],
      corrections: [warning(/DECIMAL/)],
    });
  });
});

describe('bytes that are not UTF-8', () => {
  const bytes = (...texts) => texts.map((text) => new Uint8Array(Buffer.from(text, 'latin1')));

  test('stay apart, with a warning', async () => {
    const long = '\xff'.repeat(40);
    const { rows, warnings } = await scan(
      typed({ type: 'BYTE_ARRAY' }, bytes('\x80', '\x81', 'ok', '\xef\xbf\xbd', `${long}a`, `${long}b`)),
    );
    expect(rows.flat().slice(0, 4)).toEqual(['0x80', '0x81', 'ok', '\ufffd']);
    expect(rows[4]).not.toEqual(rows[5]);
    expect(warnings).toEqual([warning(/hexadecimal, in "a".*"encoding"/)]);
  });

  test('include those with a NUL, which would refuse the preview of a file', async () => {
    expect(await columnOf(typed({ type: 'BYTE_ARRAY' }, bytes('\0\x01')))).toEqual(['0x0001']);
  });

  test('are text in the "encoding" given', async () => {
    const file = typed({ type: 'BYTE_ARRAY' }, bytes('Orl\xe9ans'));
    expect(await scan(file, { encoding: 'windows-1252' })).toMatchObject({ rows: [['Orléans']], warnings: [] });
  });
});

test('an interval reads as ISO 8601 writes it', async () => {
  const interval = new Uint8Array(Uint32Array.of(1, 2, 3500).buffer);
  expect(
    await columnOf(typed({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12, converted_type: 'INTERVAL' }, [interval])),
  ).toEqual(['P1M2DT3.5S']);
});

test('a column that cannot be read is refused only if it is asked for', async () => {
  const columns = [
    { name: 'sex', data: ['F'] },
    { name: 'odd', data: ['x'], codec: 'LZO' },
  ];
  const file = parquetOf(columns, { compressors: { LZO: (bytes) => bytes } });
  expect(await scan(file)).toMatchObject({ rows: [['F', '']], warnings: [warning(/taken as empty: "odd"/)] });
  expect(await scan(file, {}, { used: [0] })).toMatchObject({ rows: [['F', '']], warnings: [] });
  await expectRefusal(scan(file, {}, { used: [1] }), /^Column "odd" .*LZO/);
});

describe('files joined by cat', () => {
  const fileOf = (data, name = 'a') =>
    parquetOf([{ name, type: 'STRING', data }], { codec: 'UNCOMPRESSED', rowGroupSize: 3 });

  test('are all read, whatever their cells hold', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(fc.constantFrom('F', 'M', 'PAR1PAR1')), { minLength: 1, maxLength: 4 }),
        async (shards) => {
          expect(await rowsOf(Buffer.concat(shards.map((data) => fileOf(data))))).toEqual(
            shards.flat().map((cell) => [cell]),
          );
        },
      ),
      { numRuns: 50 },
    ));

  test('are refused if their columns differ', () =>
    expectRefusal(scan(Buffer.concat([fileOf(['F']), fileOf(['F'], 'b')])), /file 2 lacks "a"/));
});
