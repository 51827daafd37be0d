import { clearOf, type Measures } from '../values/measures.js';

const OLDEST = 125;

/** The bands of censuses and health statistics: for all ages, for the old, and for children. */
const BANDS = {
  all: [18, 25, 45, 65],
  old: [45, 55, 65, 75, 85],
  young: [1, 5, 10, 15, 18],
  narrow: Array.from({ length: 20 }, (_, at) => 5 * (at + 1)),
};

function shareWhere({ sorted }: Measures, test: (age: number) => boolean): number {
  const weightOf = (among: Measures['sorted']): number => among.reduce((total, { weight }) => total + weight, 0);
  return weightOf(sorted.filter(({ number }) => test(number))) / weightOf(sorted);
}

/** Conventional cuts for ages in years, each with some ages on both sides. Empty for other numbers. */
export function ageCuts(measures: Measures): number[] {
  const { sorted, ranges, areDates } = measures;
  if (areDates || sorted.length === 0 || shareWhere(measures, (age) => age < 0 || age > OLDEST) > 0.01) return [];
  const [least, most] = [sorted[0].number, sorted[sorted.length - 1].number];
  const within = (cuts: readonly number[]): number[] =>
    clearOf(ranges, cuts).filter((cut) => cut > least && cut <= most);
  const isOld = shareWhere(measures, (age) => age >= 65) > 0.4;
  // A band of one year at the bottom, such as the 17-year-olds of a workforce, would only yield trivial gaps.
  const cuts = most < 22 ? within(BANDS.young) : within(isOld ? BANDS.old : BANDS.all).filter((cut) => cut > least + 1);
  return cuts.length > 1 || within(BANDS.narrow).length > 5 ? cuts : within(BANDS.narrow);
}

/** For a column without a name: whole numbers that spread over a lifetime, with no one number standing out. */
export function looksLikeAges(measures: Measures): boolean {
  const { sorted, areDates } = measures;
  if (areDates || sorted.length < 25 || !sorted.every(({ number }) => Number.isInteger(number))) return false;
  const [least, most] = [sorted[0].number, sorted[sorted.length - 1].number];
  const commonest = sorted.reduce((best, one) => (one.weight > best.weight ? one : best)).number;
  // From 0 to 100 is as likely a score, so such a column must thin out at the top as ages do.
  const startsAsAges = (least >= 13 && least <= 45) || (least >= 0 && shareWhere(measures, (age) => age > 85) < 0.04);
  return (
    startsAsAges &&
    most >= 58 &&
    most <= 110 &&
    shareWhere(measures, (age) => age === commonest) < 0.08 &&
    shareWhere(measures, (age) => age < 18) < 0.35
  );
}
