import { fieldsIn, join, padded } from './bytes.js';

/** A missing number is null, or a text such as '.A'. */
function ibmOf(value) {
  const bytes = Buffer.alloc(8);
  if (typeof value !== 'number') bytes.write(value?.[1] ?? '.');
  if (typeof value !== 'number' || value === 0) return bytes;
  let [fraction, exponent] = [Math.abs(value), 64];
  for (; fraction >= 1; exponent++) fraction /= 16;
  for (; fraction < 1 / 16; exponent--) fraction *= 16;
  bytes.writeBigUInt64BE(BigInt(fraction * 2 ** 56));
  bytes[0] = exponent + (value < 0 ? 128 : 0);
  return bytes;
}

/**
 * A SAS transport file, from { NAME: [variables, rows] }. A variable is { name, width (of a string), length (of a
 * number), label, format, formatWidth }.
 */
export function xptOf(members, { version = 5, encoding } = {}) {
  const { int, fixed, text } = fieldsIn({ bigEndian: true, encoding });
  const header = (kinds, numbers = '') => {
    const kind = kinds[version === 5 ? 0 : 1].padEnd(8);
    return `HEADER RECORD*******${kind}HEADER RECORD!!!!!!!${numbers.padEnd(30, '0')}  `;
  };
  const recordOf = ({ name, width, length = 8, label = '', format = '', formatWidth = 0 }, at) => [
    [width ? 2 : 1, 0, width ?? length, at + 1].map((number) => int(number, 2)),
    [fixed(name, 8), fixed(label, 40), fixed(format, 8), int(formatWidth, 2), Buffer.alloc(22)],
    [fixed(version === 5 ? '' : name, 32), Buffer.alloc(20)],
  ];
  const longLabelsOf = (variables) => {
    const entries = variables.flatMap(({ name, label = '' }, at) =>
      label.length > 40
        ? [[[at + 1, name.length, text(label).length].map((number) => int(number, 2)), name, text(label)]]
        : [],
    );
    return (
      entries.length > 0 && [header(['', 'LABELV8'], String(entries.length).padEnd(30)), padded(join(entries), 80)]
    );
  };
  const cellOf = (value, { width, length = 8 }) => (width ? fixed(value, width) : ibmOf(value).subarray(0, length));
  return join(
    [header(['LIBRARY', 'LIBV8']), fixed('SAS     SAS     SASLIB', 160)],
    Object.entries(members).map(([name, [variables, rows]]) => [
      [header(['MEMBER', 'MEMBV8'], '000000000000000001600000000140'), header(['DSCRPTR', 'DSCPTV8'])],
      [fixed(`SAS     ${name}`, 160), header(['NAMESTR', 'NAMSTV8'], String(variables.length).padStart(10, '0'))],
      padded(join(variables.map(recordOf)), 80),
      longLabelsOf(variables),
      header(['OBS', 'OBSV8'], version === 5 ? '' : String(rows.length).padStart(15).padEnd(30)),
      padded(join(rows.map((row) => row.map((value, at) => cellOf(value, variables[at])))), 80),
    ]),
  );
}
