import type { GapKind, MupStatus, PatternState, Verdict } from '../generated/graphql.js';
import type { Wording } from '../ui/badge.js';

export const STATUSES: Record<MupStatus, Wording> = {
  MATERIAL: {
    label: 'Matters',
    mark: '▲',
    tone: 'bad',
    hint: 'Material: someone decided that this gap must be closed.',
  },
  UNREVIEWED: {
    label: 'Not reviewed',
    mark: '○',
    tone: 'open',
    hint: 'Nobody has decided on it, so it counts as open.',
  },
  IMMATERIAL: {
    label: 'Waived',
    mark: '✓',
    tone: 'good',
    hint: 'Immaterial: someone decided that it does not matter.',
  },
  INFEASIBLE: {
    label: 'Impossible',
    mark: '×',
    tone: 'neutral',
    hint: 'Infeasible: the rules say that it cannot exist.',
  },
};

export const isOpen = (status: MupStatus): boolean => status === 'UNREVIEWED' || status === 'MATERIAL';

export const VERDICTS: Record<Verdict, Wording> = {
  MATERIAL: STATUSES.MATERIAL,
  IMMATERIAL: STATUSES.IMMATERIAL,
  UNDECIDED: { label: 'Withdrawn', mark: '–', tone: 'neutral' },
};

/** What an expert can make of a gap: a verdict, or a rule against it. */
export type Outcome = Verdict | 'INFEASIBLE';

export const OUTCOMES: Record<Outcome, Wording> = { ...VERDICTS, INFEASIBLE: STATUSES.INFEASIBLE };

export const KINDS: Record<GapKind, { label: string; hint: string }> = {
  RARE: { label: 'Rare', hint: 'One value is rare in the whole dataset.' },
  UNEXPECTED: { label: 'Unexpected', hint: 'Far smaller than the groups that it combines would give.' },
  THIN: { label: 'Thin', hint: 'May be small only because the groups that it combines are.' },
};

export const STATES: Record<PatternState, Wording> = {
  COVERED: { label: 'Enough', mark: '✓', tone: 'good' },
  MUP: { label: 'Gap', mark: '!', tone: 'open' },
  UNCOVERED: { label: 'In a broader gap', mark: '!!', tone: 'open' },
  NOT_COMPARABLE: {
    label: 'Not comparable',
    mark: '–',
    tone: 'neutral',
    hint: 'This version lacks one of the attributes, or defines it differently.',
  },
};

export const LEVEL_HINT =
  'A group’s level is the number of attributes that describe it. The lower the level, the broader the group.';
