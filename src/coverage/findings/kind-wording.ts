import type { GapKind } from './types.js';

/** How every surface names and explains the kinds of gap. */
export const KIND_WORDS: Record<GapKind, { readonly label: string; readonly meaning: string }> = {
  RARE: { label: 'Rare', meaning: 'A value that is rare in the data as a whole.' },
  UNEXPECTED: { label: 'Unexpected', meaning: 'Far smaller than the sizes of the groups that it combines would give.' },
  THIN: {
    label: 'Thin',
    meaning: 'May be small only because the groups that it combines are small. That does not make it harmless.',
  },
};

/** To put under highlights that speak of expected rows. */
export const expectedNotes = (highlights: readonly { readonly topic: string }[]): string[] =>
  highlights.some(({ topic }) => topic === 'UNEXPECTED')
    ? ['"Expected" is what a group would have if two of its attributes were unrelated.']
    : [];
