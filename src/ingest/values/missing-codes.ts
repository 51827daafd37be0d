import { listOf } from '../wording.js';

/** What code books use for "refused" or "not asked": 99, 998, 8888, 999.9, and small or repeating negatives. */
const CODE = /^(9+[5-9]|8{2,}|7{2,}|6{3,}|9{2,}\.9+|-([1-9]|9+[5-9]|8+|7+|6{3,}))$/;

export const looksLikeCode = (number: number): boolean => CODE.test(String(number));

/** The whole numbers among them, up to nine digits, for a database to look for. */
export const COMMON_CODES = [...Array(9).keys()]
  .flatMap((length) =>
    [...'123456789'].flatMap((last) => ['9', last].map((digit) => Number(digit.repeat(length) + last))),
  )
  .flatMap((number) => [number, -number])
  .filter((number, at, all) => looksLikeCode(number) && all.indexOf(number) === at);

/** Notices the numbers of a column that look like codes for missing, and lie far from the others. */
export class MissingCodes {
  private least = Infinity;
  private most = -Infinity;
  private readonly candidates = new Set<number>();

  add(number: number): void {
    if (number >= this.least && number <= this.most) return;
    if (looksLikeCode(number)) {
      this.candidates.add(number);
    } else {
      this.least = Math.min(this.least, number);
      this.most = Math.max(this.most, number);
    }
  }

  /** The codes in rising order, and the range of the other numbers. */
  settle(): { codes: number[]; least: number; most: number } {
    let { least, most } = this;
    const sorted = [...this.candidates].sort((a, b) => a - b);
    if (!(least < most)) return { codes: [], least: Math.min(least, ...sorted), most: Math.max(most, ...sorted) };
    const codes: number[] = [];
    for (const number of sorted.filter((one) => one > 0)) {
      if (number > 2 * most - Math.min(least, 0)) codes.push(number);
      else [least, most] = [Math.min(least, number), Math.max(most, number)];
    }
    const negatives = sorted.filter((one) => one < 0).reverse();
    // A scale from -2 to 2, or a temperature, runs on below zero. Codes stand apart from a column that has no sign.
    const runsOn = negatives[0] === -1 && least < 1 && (most < 10 || negatives.length > 2);
    const hasNoSign = least >= 0 && !runsOn;
    for (const number of negatives) {
      if (hasNoSign || number < 2 * least - most - 10) codes.unshift(number);
      else least = Math.min(least, number);
    }
    return { codes, least, most };
  }

  /** `subject` starts the sentence, as in 'Attribute "age"'. */
  warnings(subject: string): string[] {
    const { codes, least, most } = this.settle();
    if (codes.length === 0) return [];
    const [are, them] = codes.length > 1 ? ['they are codes', 'them'] : ['it is a code', 'it'];
    return [
      `${subject} has ${listOf(codes, String)}, far outside its other numbers (${least} to ${most}). ` +
        `If ${are} for missing, name ${them} in the attribute's "missingValues".`,
    ];
  }
}
