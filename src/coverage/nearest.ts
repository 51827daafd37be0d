import { distance } from 'fastest-levenshtein';

/** Longer texts are compared by their start, which bounds the work that a bad name can cause. */
const COMPARED_LENGTH = 100;

/** The sentence that follows "there is no such name": the closest real one, or nothing where there is none. */
export function suggestNearest(typed: string, candidates: Iterable<string>): string {
  const fold = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const wanted = fold(typed);
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const edits = distance(wanted, fold(candidate));
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? '' : ` Did you mean ${JSON.stringify(nearest)}?`;
}
