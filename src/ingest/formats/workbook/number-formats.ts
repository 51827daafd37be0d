import type { Cell } from '../table.js';
import { cellOf, dateText } from '../typed-cell.js';

/** Gives the cell that a sheet shows for a number. It adds to `corrections` where release 0.1.0 gave another. */
export type Show = (number: number, corrections: Set<string>) => Cell;

type Kind = 'plain' | 'date and time' | 'date' | 'month' | 'year' | 'time' | 'code' | 'other date';

const AS_SHOWN = 'dates, durations and zero-padded codes are read as the sheet shows them';
const DAY = 86_400_000;
export const EPOCH_1900 = Date.UTC(1899, 11, 30);
export const EPOCH_1904 = Date.UTC(1904, 0, 1);

const BUILT_IN: Partial<Record<number, string>> = {
  16: 'd-mmm',
  17: 'mmm-yy',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  79: '[h]:mm:ss',
};

/** The format that a workbook means by a number that it does not define. Those from 27 on differ by language. */
export function builtInFormat(id: number): string {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (id === 14 || id === 15) return 'yyyy-mm-dd';
  if (within(18, 21)) return 'h:mm:ss';
  const isDate = id === 22 || within(27, 36) || within(50, 58) || within(71, 81);
  return BUILT_IN[id] ?? (isDate ? 'yyyy-mm-dd h:mm:ss' : 'General');
}

/** Excel allows no longer one. */
const LONGEST_FORMAT = 255;

function kindOf(format: string): Kind {
  if (format.length > LONGEST_FORMAT) return 'plain';
  const [marks] = format
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^[\]]*\]|general|AM\/PM|A\/P|E[+-]/gi, '')
    .toLowerCase()
    .split(';');
  const has = (mark: RegExp): boolean => mark.test(marks);
  if (has(/\[/)) return 'other date';
  if (has(/y|^g*e/) && !has(/[#?]/)) {
    if (has(/d/)) return has(/[hs]/) ? 'date and time' : 'date';
    return has(/m/) ? 'month' : 'year';
  }
  if (has(/[#?]|^[^s]*0/)) return has(/^[^.,]*0[^.,]*0/) && !has(/[%,]/) ? 'code' : 'plain';
  if (has(/h/) && !has(/d/)) return 'time';
  return has(/[dms]/) ? 'other date' : 'plain';
}

/** Excel shows 15 digits. What lies beyond is noise from its binary fractions. */
export function plainCell(number: number): Cell {
  return cellOf(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
}

/** To the second, as Excel shows it. */
function momentOf(days: number, epoch: number): string {
  // Excel takes 1900 for a leap year, so the days before that March are one off.
  const start = epoch === EPOCH_1900 && days >= 1 && days < 60 ? epoch + DAY : epoch;
  return dateText(new Date(start + Math.round(days * 86_400) * 1000));
}

/** A whole date is written year first, since the order in which a sheet shows it depends on who opens it. */
function dateShow(kind: Kind, epoch: number): Show {
  const length = kind === 'year' ? 4 : kind === 'month' ? 7 : 10;
  return (days, corrections) => {
    const moment = momentOf(days, epoch);
    if (!/^\d{4}-/.test(moment)) return plainCell(days);
    const isTimeAlone = days >= 0 && days < 1 && epoch === EPOCH_1900;
    const whole = isTimeAlone ? moment.slice(11) || '00:00:00' : moment;
    const shown =
      kind === 'time'
        ? moment.slice(11) || '00:00:00'
        : kind === 'date and time' || isTimeAlone
          ? whole
          : moment.slice(0, length);
    if (shown !== whole || days === 0 || (days >= 1 && days < 60)) corrections.add(AS_SHOWN);
    return shown;
  };
}

/** Writes a number that is not negative as the format has it, if it can. */
async function writerFor(format: string, epoch: number): Promise<(number: number) => string | undefined> {
  // The commonest of these formats need no library, which pads no number that has decimals.
  const [zeros, decimals = ''] = /^0+(?:\.(0{1,20}))?$/.exec(format) ?? [];
  if (zeros) return (number) => number.toFixed(decimals.length).padStart(zeros.length, '0');
  const { SSF } = await import('@e965/xlsx');
  return (number) => {
    try {
      return (SSF.format(format, number, { date1904: epoch === EPOCH_1904 }) as string).trim();
    } catch {
      // It does not know every format that a spreadsheet takes.
      return undefined;
    }
  };
}

export async function showFor(format: string, epoch: number): Promise<Show> {
  const kind = kindOf(format);
  if (kind === 'plain') return plainCell;
  if (kind !== 'code' && kind !== 'other date') return dateShow(kind, epoch);
  const written = await writerFor(format, epoch);
  return (number, corrections) => {
    // A negative duration is shown with a sign, where it is shown at all.
    const shown = written(Math.abs(number));
    // A format that rounds a measurement, or pads nothing, makes no code of it.
    const isCode = number >= 0 && (Number.isInteger(number) || Number(shown) === number) && shown !== String(number);
    if (!shown || (kind === 'code' && !isCode)) return plainCell(number);
    corrections.add(AS_SHOWN);
    return number < 0 ? `-${shown}` : shown;
  };
}

/** Days since `epoch`, for an ISO 8601 date, time or duration. The clock is taken as written, in any time zone. */
export function daysOfIso(text: string, epoch: number): number {
  const duration = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/.exec(text);
  if (duration) {
    const [days, hours, minutes, seconds] = duration.slice(2).map((part = '0') => Number(part));
    return (duration[1] ? -1 : 1) * (days + (hours * 3600 + minutes * 60 + seconds) / 86_400);
  }
  const [whole, date, hours = 0, minutes = 0, seconds = 0] =
    /^(\d{4}-\d\d-\d\d)?(?:[T ]?(\d\d):(\d\d)(?::([\d.]+))?)?(?:Z|[+-]\d\d:?\d\d)?$/.exec(text) ?? [];
  if (!whole) return NaN;
  const days = date ? (Date.parse(date) - epoch) / DAY : 0;
  return days + (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400;
}
