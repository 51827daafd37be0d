import { dateText, shortestFloat32 } from '../typed-cell.js';
import { showDay, showMoment, showPadded, type Code, type Show } from './variables.js';

export interface NumberType {
  readonly width: number;
  read(block: Buffer, at: number, isBigEndian: boolean): Code;
}

/** The top of each type's range stands for the missing values ., .a, .b and so on. */
function missingCode(rank: number): Code {
  return rank >= 1 && rank <= 26 ? `.${String.fromCharCode(96 + rank)}` : NaN;
}

function wholeCode(number: number, width: number): Code {
  const firstMissing = 2 ** (8 * width - 1) - 27;
  return number < firstMissing ? number : missingCode(number - firstMissing);
}

/** A table of labels has its codes as 4 bytes, whatever the variable has. */
export const labelledCode = (number: number): Code => wholeCode(number, 4);

function wholeType(width: number): NumberType {
  return {
    width,
    read: (block, at, isBigEndian) =>
      wholeCode(isBigEndian ? block.readIntBE(at, width) : block.readIntLE(at, width), width),
  };
}

const missingFrom = (number: number, first: number): Code => missingCode((number / first - 1) * 4096);

/** From the narrowest to the widest: byte, int, long, float and double. */
export const NUMBER_TYPES: readonly NumberType[] = [
  wholeType(1),
  wholeType(2),
  wholeType(4),
  {
    width: 4,
    read(block, at, isBigEndian) {
      const number = isBigEndian ? block.readFloatBE(at) : block.readFloatLE(at);
      return number < 2 ** 127 ? shortestFloat32(number) : missingFrom(number, 2 ** 127);
    },
  },
  {
    width: 8,
    read(block, at, isBigEndian) {
      const number = isBigEndian ? block.readDoubleBE(at) : block.readDoubleLE(at);
      return number < 2 ** 1023 ? number : missingFrom(number, 2 ** 1023);
    },
  },
];

const EPOCH = Date.UTC(1960, 0, 1);

/** The starts of the half years that followed a leap second. */
const LEAP_SECONDS = [
  1972.5, 1973, 1974, 1975, 1976, 1977, 1978, 1979, 1980, 1981.5, 1982.5, 1983.5, 1985.5, 1988, 1990, 1991, 1992.5,
  1993.5, 1994.5, 1996, 1997.5, 1999, 2006, 2009, 2012.5, 2015.5, 2017,
].map((year, at) => Date.UTC(Math.floor(year), (year % 1) * 12) - EPOCH + 1000 * (at + 1));

/** A week, month, quarter or half year is its first day. */
function showPeriod(perYear: number): Show {
  return (count) => {
    const years = Math.floor(count / perYear);
    const period = Math.floor(count) - years * perYear;
    const [month, day] = perYear === 52 ? [0, 1 + 7 * period] : [(12 / perYear) * period, 1];
    return dateText(new Date(Date.UTC(1960 + years, month, day))) || count;
  };
}

const showClock = showMoment(EPOCH, 1);

const SHOWS: Partial<Record<string, Show>> = {
  d: showDay(EPOCH),
  c: showClock,
  C: (count) => showClock(count - 1000 * LEAP_SECONDS.filter((leap) => leap <= count).length),
  w: showPeriod(52),
  m: showPeriod(12),
  q: showPeriod(4),
  h: showPeriod(2),
};

export function showFor(format: string): Show | undefined {
  const padding = /^%0(\d{1,2})\.0f$/.exec(format)?.[1];
  if (padding) return showPadded(Number(padding));
  // A clock whose format has no date is a time of day.
  if (/^%-?tc[^YyDdNnMm]*[Hh]/.test(format) && !/[YyDd]/.test(format)) {
    return (count) => String(showClock(count)).slice(11) || '00:00:00';
  }
  return SHOWS[/^%-?(?:t|(?=d))(.)/.exec(format)?.[1] ?? ''];
}
