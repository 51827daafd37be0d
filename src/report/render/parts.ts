// What a report says to a reader, as plain text and numbers. The HTML and Markdown renderers set it, and escape all of it.
import type { MupStatus } from '../../coverage/statuses/types.js';
import { formatCount } from '../../coverage/wording.js';
import type { ReportBody, ReportedDecision, ReportedLevel, ShownDecision } from '../content.js';

const MAX_ROWS = 100;

/** A number with something to say beside it. */
export interface Figure {
  readonly figure: string;
  readonly aside?: string;
  readonly alert?: boolean;
}

export type Cell = string | number | Figure;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** Lengths are shares of the chart's width. `text` says in words all that the bar shows. */
export interface Bar {
  readonly label: string;
  readonly text: string;
  readonly length: number;
  /** Makes it a point within an interval. */
  readonly interval?: readonly [low: number, high: number];
  readonly alert?: boolean;
}

export interface BarChart {
  readonly bars: readonly Bar[];
  /** Lines across the bars. */
  readonly marks?: readonly number[];
  /** How to read the drawing. */
  readonly caption?: string;
}

export type Facts = readonly (readonly [name: string, value: string])[];

export type Part =
  | { readonly text: string; readonly tone?: 'lead' | 'warning' | 'quiet' }
  | { readonly subheading: string }
  | { readonly list: readonly string[]; readonly numbered?: boolean }
  | { readonly facts: Facts; readonly style?: 'figures' | 'hashes' }
  | { readonly levels: readonly ReportedLevel[] }
  | BarChart
  | Table;

export interface Section {
  readonly heading: string;
  readonly parts: readonly Part[];
  /** It is what a reader should see first. */
  readonly framed?: boolean;
}

export const STATUS_WORDS: Record<MupStatus, string> = {
  MATERIAL: 'Matters',
  UNREVIEWED: 'Not reviewed',
  IMMATERIAL: 'Waived',
  INFEASIBLE: 'Impossible',
};

export const dayOf = (instant: string): string => instant.slice(0, 10);

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** The parts, if the condition holds. */
export const when = (condition: unknown, ...parts: Part[]): Part[] => (condition ? parts : []);

export const cutShort = (shown: number, total: number): Part[] =>
  when(shown < total, { text: `These are the first ${shown} of ${formatCount(total)}.`, tone: 'quiet' });

/** Every row, or nothing where there are none. */
export const wholeTable = (columns: string[], rows: Cell[][]): Part[] => when(rows.length > 0, { columns, rows });

/** The first rows, with a word on what is left out. */
export function table(columns: string[], rows: Cell[][], total = rows.length): Part[] {
  const shown = rows.slice(0, MAX_ROWS);
  return [...wholeTable(columns, shown), ...cutShort(shown.length, total)];
}

export const isSigned = (decision: ShownDecision): decision is ReportedDecision => 'author' in decision;

/** Looks up the decision behind a status. */
export function decisionsById({ review }: ReportBody): (id: string | null) => ShownDecision | undefined {
  const decisions = new Map(review.decisions.map((decision) => [decision.id, decision]));
  return (id) => (id === null ? undefined : decisions.get(id));
}

/** Its rationale, and who gave it when. */
export function reasonOf(decision?: ShownDecision): string {
  if (!decision) return '';
  return isSigned(decision)
    ? `${decision.rationale} (${decision.author}, ${dayOf(decision.createdAt)})`
    : decision.rationale;
}
