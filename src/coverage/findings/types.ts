import { type CountTable, projectTable } from '../count-table.js';
import type { MupList } from '../mup-list.js';
import type { Population } from '../representation/types.js';
import type { ReviewInput } from '../statuses/types.js';
import type { Unit } from '../wording.js';

export type { Unit };

/** A kind's position here is its code in packed arrays. */
export const GAP_KINDS = ['RARE', 'UNEXPECTED', 'THIN'] as const;

/**
 * Why a gap is small. `RARE` is a value with few rows. `UNEXPECTED` has far fewer rows than the sizes of its parts
 * would give. `THIN` has too few, but not so few as to rule out that it is small only because its parts are.
 */
export type GapKind = (typeof GAP_KINDS)[number];

export const [RARE, UNEXPECTED, THIN] = GAP_KINDS.keys();

/** All that a run's findings follow from, but for its MUPs. Plain data, so that it can cross threads. */
export interface RunBasis {
  /** The version's, with all of its attributes. */
  readonly table: CountTable;
  readonly review: ReviewInput;
  readonly threshold: number;
  readonly maxLevel?: number;
  readonly population?: Population;
  readonly unit?: Unit;
}

export interface RunGaps extends RunBasis {
  readonly mups: MupList;
  /** For each MUP, its position in `GAP_KINDS`. */
  readonly kinds: Uint8Array;
  /** For each MUP, its position in `MUP_STATUSES`. */
  readonly statuses: Uint8Array;
}

const runTables = new WeakMap<CountTable, { attributes: string; table: CountTable }>();

/** The table over the run's attributes alone. */
export function runTableOf({ table, review }: Pick<RunBasis, 'table' | 'review'>): CountTable {
  const attributes = review.runAttributes.join();
  let known = runTables.get(table);
  if (known?.attributes !== attributes) {
    runTables.set(table, (known = { attributes, table: projectTable(table, review.runAttributes) }));
  }
  return known.table;
}
