import { distance } from 'fastest-levenshtein';

/** Longer texts are compared by their start, which bounds the work that a bad name can cause. */
const COMPARED_LENGTH = 100;
const MAX_LISTED = 8;

/**
 * The sentence that follows "there is no such name": the closest real one, or nothing where there is none.
 * Where even that is no likely misspelling, it lists several, so as not to steer anyone to the wrong group.
 * A caller that lists them all itself turns `listing` off.
 */
export function suggestNearest(typed: string, candidates: Iterable<string>, { listing = true } = {}): string {
  const fold = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const wanted = fold(typed);
  const ranked = Array.from(candidates, (text) => ({ text, edits: distance(wanted, fold(text)) })).sort(
    (a, b) => a.edits - b.edits,
  );
  if (ranked.length === 0) return '';
  const quoted = ranked.slice(0, MAX_LISTED).map(({ text }) => JSON.stringify(text));
  if (ranked[0].edits <= Math.ceil(wanted.length / 2)) return ` Did you mean ${quoted[0]}?`;
  if (!listing) return '';
  return ` ${ranked.length > MAX_LISTED ? 'The nearest are' : 'The choices are'} ${quoted.join(', ')}.`;
}
