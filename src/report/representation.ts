import { type Condition, patternKey } from '../coverage/pattern.js';
import type { Representation } from '../coverage/representation/representation.js';
import type { Enrolment, Share } from '../coverage/representation/types.js';
import { isOpen, type MupStatus } from '../coverage/statuses/types.js';

const MAX_LISTED_SHORTFALLS = 500;

export interface ReportedShortfall {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly populationShare: number;
  readonly expected: number;
  readonly ratio: { readonly mean: number; readonly low: number; readonly high: number };
  readonly status: MupStatus;
  /** The id of the decision that sets the status. */
  readonly decision: string | null;
}

export interface ReportedEnrolment {
  readonly attributes: readonly string[];
  /** Every combination of their values, and every subtotal. */
  readonly rows: readonly {
    readonly conditions: readonly Condition[];
    readonly coverage: number;
    readonly expected: number | null;
    readonly underRepresented: boolean;
  }[];
  /** Those that the rules make impossible. */
  readonly excludedRows: number;
}

/** What follows from the population. */
export interface ReportedRepresentation {
  readonly shortfallCount: number;
  readonly openShortfallCount: number;
  /** The largest first. Of very many, only the first. */
  readonly shortfalls: readonly ReportedShortfall[];
  /** Every under-represented group that was judged material, whether or not a broader one is short too. */
  readonly materialShortfalls: readonly ReportedShortfall[];
  /** The level up to which they were sought. */
  readonly shortfallLevel: number;
  readonly shareInGaps: number | null;
  readonly shareInGapsLevel: number;
  readonly enrolment: ReportedEnrolment | null;
}

export interface RepresentationChoice {
  /** The enrolment table's attributes. An empty list asks for no table. */
  readonly enrolment?: readonly string[];
  readonly shortfalls?: readonly (readonly Condition[])[];
}

function shortfallOf({
  conditions,
  coverage,
  populationShare,
  expected,
  ratio,
  status,
  decisionId,
}: Share): ReportedShortfall {
  const { mean, low, high } = ratio;
  return {
    conditions,
    coverage,
    populationShare,
    expected,
    ratio: { mean, low, high },
    status,
    decision: decisionId ?? null,
  };
}

function enrolmentOf({ attributes, rows, excludedRows }: Enrolment): ReportedEnrolment | null {
  if (attributes.length === 0) return null;
  return {
    attributes,
    rows: rows.map(({ conditions, coverage, expected, underRepresented }) => ({
      conditions,
      coverage,
      expected,
      underRepresented,
    })),
    excludedRows,
  };
}

export function representationOf(representation: Representation, choice: RepresentationChoice): ReportedRepresentation {
  const all = representation.shortfalls();
  const byKey = new Map(all.map((share) => [patternKey(share.conditions), share]));
  const listed =
    choice.shortfalls?.flatMap((conditions) => byKey.get(patternKey(conditions)) ?? []) ??
    all.slice(0, MAX_LISTED_SHORTFALLS);
  const material = representation.reviewInput.decisions
    .filter(({ verdict }) => verdict === 'MATERIAL')
    .flatMap(({ conditions }) => representation.shareOf(conditions) ?? [])
    .filter(({ underRepresented, status }) => underRepresented && status === 'MATERIAL');
  const level = representation.maxLevel;
  const { enrolment: names } = choice;
  return {
    shortfallCount: all.length,
    openShortfallCount: all.filter(({ status }) => isOpen(status)).length,
    shortfalls: listed.map(shortfallOf),
    materialShortfalls: material.map(shortfallOf),
    shortfallLevel: representation.shortfallLevel,
    shareInGaps: representation.shareInGaps(level),
    shareInGapsLevel: level,
    enrolment: names?.length === 0 ? null : enrolmentOf(representation.enrolment(names)),
  };
}
