import { isDate } from 'node:util/types';
import { badInput } from '../../coverage/errors.js';
import type { Cell } from './table.js';

/** As a text export writes it, in UTC: 2024-03-01, or 2024-03-01 09:30:00. */
function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) return '';
  return date
    .toISOString()
    .replace(/(T00:00:00)?\.000Z$|Z$/, '')
    .replace('T', ' ');
}

/** The cell for a value of a format that has types. */
export function cellOf(value: unknown): Cell {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : Number.isNaN(value) ? '' : String(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value == null) return '';
  if (typeof value !== 'object') return String(value);
  if (isDate(value)) return dateText(value);
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex');
  try {
    return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? cellOf(inner) : inner));
  } catch {
    throw badInput('A cell holds lists nested too deep to read. Export flat records.');
  }
}
