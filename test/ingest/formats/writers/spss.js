import { deflateSync } from 'node:zlib';
import { fieldsIn, join, padded } from './bytes.js';

const BIAS = 100;

/** The widths of the variables that hold a string between them. */
function piecesOf(width) {
  const count = width > 255 ? Math.ceil(width / 252) : 1;
  return Array.from({ length: count }, (_, at) => (at < count - 1 ? 255 : width - 252 * at));
}

const slotsOf = (width) => Math.ceil((width || 1) / 8);

function bytecodeOf(slots) {
  const groups = [];
  for (let at = 0; at < slots.length; at += 8) {
    const group = slots.slice(at, at + 8);
    const codes = Buffer.from(group.map(({ code = 253 }) => code));
    groups.push(padded(codes, 8, 0), ...group.filter(({ code }) => !code).map(({ bytes }) => bytes));
  }
  return join(groups);
}

function zlibOf(bytecode, start, { int }) {
  const blocks = [];
  for (let at = 0; at < bytecode.length; at += 100) blocks.push(bytecode.subarray(at, at + 100));
  const packed = blocks.map((block) => deflateSync(block));
  const offsetOf = (at) => start + 24 + join(packed.slice(0, at)).length;
  const entries = blocks.map(({ length }, at) => [
    int(start + 100 * at, 8),
    int(offsetOf(at), 8),
    int(length),
    int(packed[at].length),
  ]);
  const trailer = join(int(-BIAS, 8), int(0, 8), int(100), int(blocks.length), entries);
  return join(int(start, 8), int(offsetOf(blocks.length), 8), int(trailer.length, 8), packed, trailer);
}

/**
 * An SPSS system file. A variable is { name, width (of a string), label, labels: [[code, label]], missing, missingRange,
 * format: [type, width, decimals] }, and a missing number is null. `compression` is 0, 1 for bytecode or 2 for zsav.
 */
export function savOf(variables, rows, settings = {}) {
  const { compression = 1, encoding = 'utf-8', declared = encoding, weight, rowCount = rows.length } = settings;
  const fields = fieldsIn(settings);
  const { int, double, fixed, text } = fields;
  const counted = (bytes) => [int(bytes.length), bytes];
  const extension = (subtype, ...parts) =>
    join(parts).length > 0 && [int(7), int(subtype), int(1), counted(join(parts))];
  const codeOf = (code) => (typeof code === 'string' ? fixed(code, 8) : double(code));
  let slots = 0;
  const all = variables.map(({ width = 0, ...variable }, at) => {
    const slot = slots + 1;
    for (const piece of piecesOf(width)) slots += slotsOf(piece);
    return { ...variable, width, slot, short: `V${at}` };
  });
  const recordsOf = ({
    short,
    width,
    label,
    missing = [],
    missingRange = [],
    format: [type, shown, decimals] = [5, 8, 0],
  }) =>
    piecesOf(width).map((piece, at) => {
      const codes = width > 8 ? [] : [...missingRange, ...missing];
      const format = int(width ? (1 << 16) | (piece << 8) : (type << 16) | (shown << 8) | decimals);
      return [
        [2, piece, label ? 1 : 0, missingRange.length > 0 ? -codes.length : codes.length].map((one) => int(one)),
        [format, format, fixed(at > 0 ? `${short}_${at}` : short, 8)],
        label && [int(text(label).length), padded(text(label), 4)],
        codes.map(codeOf),
        Array(slotsOf(piece) - 1).fill([int(2), int(-1), Buffer.alloc(24)]),
      ];
    });
  const labelsOf = ({ labels, width, slot }) =>
    labels &&
    width <= 8 && [
      [int(3), int(labels.length)],
      labels.map(([code, label]) => [codeOf(code), padded(join(int(text(label).length, 1), text(label)), 8)]),
      [int(4), int(1), int(slot)],
    ];
  const long = all.filter(({ width }) => width > 8);
  const dictionary = join(
    [compression === 2 ? '$FL3' : '$FL2', fixed('@(#) SPSS DATA FILE', 60), int(2), int(slots), int(compression)],
    [int(all.find(({ name }) => name === weight)?.slot ?? 0), int(rowCount), double(BIAS), fixed('', 84)],
    all.map(recordsOf),
    all.map(labelsOf),
    [int(6), int(1), fixed('A document', 80)],
    extension(13, text(all.map(({ short, name }) => `${short}=${name}`).join('\t'))),
    extension(
      14,
      long.map(({ short, width }) => width > 255 && `${short}=${width}\0\t`),
    ),
    typeof declared === 'number' ? extension(3, Buffer.alloc(28), int(declared)) : extension(20, declared),
    extension(
      21,
      long.map(
        ({ name, width, labels }) =>
          labels && [
            [counted(text(name)), int(width), int(labels.length)],
            labels.map(([code, label]) => [counted(fixed(code, width)), counted(text(label))]),
          ],
      ),
    ),
    extension(
      22,
      long.map(
        ({ name, missing }) => missing && [counted(text(name)), int(missing.length, 1), int(8), missing.map(codeOf)],
      ),
    ),
    [int(999), int(0)],
  );
  const cellSlots = (value, { width }) => {
    if (value === null) return { code: 255, bytes: double(-Number.MAX_VALUE) };
    const isSmall = Number.isInteger(value) && value > -BIAS && value < 252 - BIAS;
    if (width === 0) return { code: isSmall ? value + BIAS : undefined, bytes: double(value) };
    return piecesOf(width).flatMap((piece, at) => {
      const bytes = padded(fixed(value, 2 * width + 255).subarray(255 * at, 255 * at + piece), 8);
      const slot = (start) => bytes.subarray(start, start + 8);
      return Array.from({ length: slotsOf(piece) }, (_, one) => slot(8 * one)).map((one) => ({
        code: one.every((byte) => byte === 32) ? 254 : undefined,
        bytes: one,
      }));
    });
  };
  const cells = rows.flatMap((row) => row.flatMap((value, at) => cellSlots(value, all[at])));
  if (compression === 0)
    return join(
      dictionary,
      cells.map(({ bytes }) => bytes),
    );
  return join(dictionary, compression === 1 ? bytecodeOf(cells) : zlibOf(bytecodeOf(cells), dictionary.length, fields));
}
