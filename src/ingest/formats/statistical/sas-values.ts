import { durationText } from '../typed-cell.js';
import { showDay, showMoment, showPadded, type Code, type Show } from './variables.js';

/** A number as IBM mainframes store it, cut to `width` bytes: a sign, a power of 16, and a fraction. */
export function ibmNumber(block: Buffer, start: number, width: number): Code {
  const first = block[start];
  let [high, low] = [0, 0];
  for (let at = 1; at < 4; at++) high = high * 256 + (at < width ? block[start + at] : 0);
  for (let at = 4; at < 8; at++) low = low * 256 + (at < width ? block[start + at] : 0);
  if (high + low > 0) return (first & 0x80 ? -1 : 1) * (high * 2 ** 32 + low) * 2 ** (4 * ((first & 0x7f) - 64) - 56);
  // With no fraction, the first byte may name a missing value: ., ._ or .A to .Z.
  const mark = String.fromCharCode(first);
  return mark === '.' ? NaN : /[A-Z_]/.test(mark) ? `.${mark}` : 0;
}

const EPOCH = Date.UTC(1960, 0, 1);

const MOMENT = /^(DATETIME|DATEAMPM|MDYAMPM|NLDATM.*|DT.+|[BE]8601D[NTXZ]|IS8601D[NTZ])$/;
const TIME = /^(TIME|TIMEAMPM|TOD|HHMM|MMSS|HOUR|NLTIM.*|([BE]|IS)8601[TL][MZ])$/;
const DAY =
  /^(DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|WEEKDA(TE|TX|Y)|WORDDAT[EX]|YEAR|YYMON|NLDATE.*|([BE]|IS)8601DA)$/;

export function showFor(format: string, width: number, decimals: number): Show | undefined {
  if (MOMENT.test(format)) return showMoment(EPOCH, 1000);
  if (TIME.test(format)) return durationText;
  if (DAY.test(format)) return showDay(EPOCH);
  return format === 'Z' && decimals === 0 && width <= 32 ? showPadded(width) : undefined;
}
