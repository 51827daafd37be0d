import { distance } from 'fastest-levenshtein';

/** Longer texts are compared by their start, which bounds the work. */
const COMPARED_LENGTH = 100;

export interface Spelling {
  readonly text: string;
  readonly words: readonly string[];
  readonly joined: string;
  /** Its numbers and comparisons, in which no difference is one of spelling. */
  readonly figures: string;
}

export function spellingOf(text: string): Spelling {
  const folded = text.slice(0, COMPARED_LENGTH).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = folded.match(/\p{L}+|\p{N}+/gu) ?? [];
  return { text, words, joined: words.join(''), figures: (folded.match(/\p{N}+|[<>≤≥]/gu) ?? []).join() };
}

const NEGATIONS = new Set(['no', 'non', 'not', 'never', 'un']);
const isNegated = ({ words }: Spelling): boolean => words.some((word) => NEGATIONS.has(word));

/** From 0 for the same letters up to 1. Infinity where the two are not likely to mean the same. */
function unlikeness(one: Spelling, other: Spelling): number {
  const [short, long] = one.joined.length <= other.joined.length ? [one, other] : [other, one];
  if (short.joined === '' || short.figures !== long.figures) return Infinity;
  if (short.joined === long.joined) return 0;
  const left = 1 - short.joined.length / long.joined.length;
  // "F" for "Female" and "AA" for "African American".
  if (long.joined.startsWith(short.joined) || long.words.map(([initial]) => initial).join('') === short.joined)
    return 0.1 + left / 10;
  // "White" for "Non-Hispanic White", but not "Hispanic", which it denies.
  const place = long.words.indexOf(short.words[0]);
  if (short.words.every((word) => long.words.includes(word)) && !NEGATIONS.has(long.words[place - 1]))
    return 0.2 + left / 10;
  // "Male" is two letters from "Female", and "Employed" from "Unemployed".
  if (long.joined.endsWith(short.joined) || isNegated(short) !== isNegated(long)) return Infinity;
  const edits = distance(short.joined, long.joined) / long.joined.length;
  return edits <= 1 / 3 ? 0.3 + edits : Infinity;
}

function least(candidates: readonly Spelling[], measure: (candidate: Spelling) => number): string | null {
  let [best, bestMeasure]: [string | null, number] = [null, Infinity];
  for (const candidate of candidates) {
    const own = measure(candidate);
    if (own < bestMeasure) [best, bestMeasure] = [candidate.text, own];
  }
  return best;
}

/** The candidate that probably means the same as a value, or null. */
export const likelyMatch = (value: Spelling, candidates: readonly Spelling[]): string | null =>
  least(candidates, (candidate) => unlikeness(value, candidate));

/** As `likelyMatch`, or else whichever is the fewest edits away. */
export const nearestSpelling = (value: Spelling, candidates: readonly Spelling[]): string | null =>
  likelyMatch(value, candidates) ?? least(candidates, ({ joined }) => distance(value.joined, joined));
