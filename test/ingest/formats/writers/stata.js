import { fieldsIn, join } from './bytes.js';

const NUMBER_TYPES = ['byte', 'int', 'long', 'float', 'double'];

/** 0 for the missing value ".", and 1 to 26 for ".a" to ".z". */
const missingRank = (value) => (value === null ? 0 : value.charCodeAt(1) - 96);

/**
 * A Stata file. A variable is { name, type: 'byte' to 'double', 'strL' or the width of a string, format, label,
 * labels: [[code, label]] }, and a missing number is null or a text such as '.a'.
 */
export function dtaOf(variables, rows, { release = 118, ...settings } = {}) {
  const { int, float, double, text, fixed } = fieldsIn(settings);
  const isTagged = release >= 117;
  const tagged = (tag, ...parts) => (isTagged ? [`<${tag}>`, parts, `</${tag}>`] : parts);
  const texts = (tag, length, textOf) =>
    tagged(
      tag,
      variables.map((variable) => fixed(textOf(variable) ?? '', length, 0)),
    );
  const [nameLength, countLength] = [release >= 118 ? 129 : 33, release === 119 ? 4 : 2];
  const whole = (value, length) =>
    int(typeof value === 'number' ? value : 2 ** (8 * length - 1) - 27 + missingRank(value), length);
  const longStrings = [];
  const cellOf = (value, column, row) => {
    const { type = 'double' } = variables[column];
    const real = (first) => (typeof value === 'number' ? value : first * (1 + missingRank(value) / 4096));
    if (typeof type === 'number') return fixed(value, type, 0);
    if (type === 'float') return float(real(2 ** 127));
    if (type === 'double') return double(real(2 ** 1023));
    if (type !== 'strL') return whole(value, 2 ** NUMBER_TYPES.indexOf(type));
    if (value === '') return Buffer.alloc(8);
    const length = { 117: 4, 118: 2, 119: 3 }[release];
    const bytes = join(text(value), '\0');
    longStrings.push(
      'GSO',
      int(column + 1),
      int(row + 1, release === 117 ? 4 : 8),
      int(130, 1),
      int(bytes.length),
      bytes,
    );
    return [int(column + 1, length), int(row + 1, 8 - length)];
  };
  const typeCodeOf = ({ type = 'double' }) => {
    const rank = NUMBER_TYPES.indexOf(type);
    return rank >= 0 ? (isTagged ? 65530 - rank : 251 + rank) : type === 'strL' ? 32768 : type;
  };
  const tableOf = ({ name, labels }) => {
    const parts = labels.map(([, label]) => join(text(label), '\0'));
    const offsets = parts.map((_, at) => int(join(parts.slice(0, at)).length));
    const table = join(
      int(labels.length),
      int(join(parts).length),
      offsets,
      labels.map(([code]) => whole(code, 4)),
      parts,
    );
    return tagged('lbl', int(table.length), fixed(name, nameLength, 0), Buffer.alloc(3), table);
  };
  const header = isTagged
    ? tagged(
        'header',
        tagged('release', String(release)),
        tagged('byteorder', settings.bigEndian ? 'MSF' : 'LSF'),
        tagged('K', int(variables.length, countLength)),
        tagged('N', int(rows.length, release === 117 ? 4 : 8)),
        tagged('label', int(5, release === 117 ? 1 : 2), 'Trial'),
        tagged('timestamp', int(0, 1)),
      )
    : [
        Buffer.of(release, settings.bigEndian ? 1 : 2, 1, 0),
        int(variables.length, 2),
        int(rows.length),
        Buffer.alloc(99),
      ];
  const note = [int(4), 'note'];
  return join(
    tagged(
      'stata_dta',
      header,
      isTagged && tagged('map', Buffer.alloc(112)),
      tagged(
        'variable_types',
        variables.map((variable) => int(typeCodeOf(variable), isTagged ? 2 : 1)),
      ),
      texts('varnames', nameLength, ({ name }) => name),
      tagged('sortlist', Buffer.alloc((variables.length + 1) * countLength)),
      texts('formats', release >= 118 ? 57 : release >= 114 ? 49 : 12, ({ format }) => format),
      texts('value_label_names', nameLength, ({ name, labels }) => labels && name),
      texts('variable_labels', release >= 118 ? 321 : 81, ({ label }) => label),
      isTagged ? tagged('characteristics', tagged('ch', note)) : [int(1, 1), note, Buffer.alloc(5)],
      tagged(
        'data',
        rows.map((cells, row) => cells.map((value, column) => cellOf(value, column, row))),
      ),
      tagged('strls', longStrings),
      tagged('value_labels', variables.filter(({ labels }) => labels).map(tableOf)),
    ),
  );
}
