import { isDate } from 'node:util/types';
import { badInput } from '../../coverage/errors.js';
import type { Cell } from './table.js';

/** As a text export writes it, in UTC: 2024-03-01, or 2024-03-01 09:30:00. */
export function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) return '';
  return date
    .toISOString()
    .replace(/(T00:00:00)?\.000Z$|Z$/, '')
    .replace('T', ' ');
}

/** A time of day, from the ticks since midnight: 09:30:00, or 09:30:00.250. A second has 10 ** digits ticks. */
export function timeText(ticks: number, digits: number): string {
  if (!(ticks >= 0 && ticks <= 86_400 * 10 ** digits)) return String(ticks);
  const whole = new Date(Math.floor(ticks / 10 ** digits) * 1000);
  const fraction = String(ticks % 10 ** digits)
    .padStart(digits, '0')
    .replace(/(000)+$/, '');
  const time = whole.getUTCDate() > 1 ? '24:00:00' : whole.toISOString().slice(11, 19);
  return fraction ? `${time}.${fraction}` : time;
}

/** The number that was written: 0.1, not 0.10000000149. */
export function shortestFloat32(number: number): number {
  if (Number.isInteger(number)) return number;
  for (let digits = 6; digits < 9; digits++) {
    const shorter = Number(number.toPrecision(digits));
    if (Math.fround(shorter) === number) return shorter;
  }
  return number;
}

/** Hours, minutes and seconds, where the hours may pass 24: 36:30:00. */
export function durationText(seconds: number): string {
  const milliseconds = Math.round(Math.abs(seconds) * 1000);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return `${seconds < 0 ? '-' : ''}${hours}${timeText(milliseconds % 3_600_000, 3).slice(2)}`;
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
