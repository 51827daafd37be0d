import { createHash } from 'node:crypto';
import { endianness } from 'node:os';
import { codeColumnType, mergeRows, type CodeColumn, type CountTable } from '../coverage/count-table.js';

const PREFIX = 'lacuna.content.v1\n';

function isSorted({ columns, counts }: CountTable): boolean {
  for (let row = 1; row < counts.length; row++) {
    let at = 0;
    while (at < columns.length && columns[at][row] === columns[at][row - 1]) at++;
    if (at === columns.length || columns[at][row] < columns[at][row - 1]) return false;
  }
  return !counts.includes(0);
}

function littleEndian(numbers: CodeColumn | Float64Array): Buffer {
  const bytes = Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  const size = numbers.BYTES_PER_ELEMENT;
  if (size === 1 || endianness() === 'LE') return bytes;
  return Buffer.from(bytes)[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
}

/** Published reports hold this hash, so its input can never change. docs/reference/importing.md lays it out. */
export function contentHashOf(table: CountTable): string {
  const { attributes, columns, counts } = isSorted(table) ? table : mergeRows(table);
  const hash = createHash('sha256').update(PREFIX);
  hash.update(`${JSON.stringify(attributes.map(({ name, values }) => [name, values]))}\n${counts.length}\n`);
  columns.forEach((column, at) => {
    const Codes = codeColumnType(attributes[at].values.length);
    hash.update(littleEndian(column.BYTES_PER_ELEMENT === Codes.BYTES_PER_ELEMENT ? column : new Codes(column)));
  });
  return hash.update(littleEndian(counts)).digest('hex');
}
