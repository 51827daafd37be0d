import { limitExceeded } from '../errors.js';
import { ANY, type Attribute, type Pattern } from '../pattern.js';
import { formatCount } from '../wording.js';

const MOST_ROWS = 5000;
/** Past this, a table that nobody asked for takes too many pages. */
const MOST_DEFAULT_ROWS = 400;
const USUAL_NAMES = [/race|racial/i, /ethnic|hispanic|latin[oax]/i, /(?<![a-z])sex(?!ual)|gender/i];

const rowsFor = (sizes: readonly number[]): number => sizes.reduce((rows, size) => rows * (size + 1), 1);

/** Race, ethnicity and sex, by name. Where fewer than two are there, others that the population has make up two. */
export function usualEnrolment(
  attributes: readonly Attribute[],
  isComparable: (attribute: number) => boolean,
): number[] {
  const chosen: number[] = [];
  const take = (at: number): boolean => {
    const sizes = [...chosen, at].map((position) => attributes[position].values.length);
    if (chosen.includes(at) || rowsFor(sizes) > MOST_DEFAULT_ROWS) return false;
    chosen.push(at);
    return true;
  };
  for (const usual of USUAL_NAMES) attributes.some(({ name }, at) => usual.test(name) && take(at));
  for (const at of attributes.keys()) if (chosen.length < 2 && isComparable(at)) take(at);
  return chosen;
}

/** Every combination of some attributes' values, with each total after its parts. */
export function enrolmentPatterns(
  width: number,
  chosen: readonly { attribute: number; codes: readonly number[] }[],
): Pattern[] {
  const rows = rowsFor(chosen.map(({ codes }) => codes.length));
  if (rows > MOST_ROWS) {
    throw limitExceeded(
      `An enrolment table of these attributes would have ${formatCount(rows)} rows, and the most is ${formatCount(MOST_ROWS)}. Choose fewer attributes.`,
    );
  }
  return chosen.reduce<Pattern[]>(
    (patterns, { attribute, codes }) =>
      patterns.flatMap((pattern) => [...codes, ANY].map((code) => pattern.with(attribute, code))),
    [new Array<number>(width).fill(ANY)],
  );
}
