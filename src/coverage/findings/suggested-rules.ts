import { levelRange, patternAt } from '../mup-list.js';
import { ANY, type Attribute, type Condition, type Pattern } from '../pattern.js';
import { PopulationShares } from '../representation/population-shares.js';
import { ruleText } from '../statuses/rule-text.js';
import { listViolations } from '../statuses/rules.js';
import { type Clause, isOpenCode, type Rule, runAttributesOf } from '../statuses/types.js';
import { countOf, formatExpected, pluralOf, unitsOf } from '../wording.js';
import { type Box, coverWithBoxes } from './boxes.js';
import { GapEvidence } from './kinds.js';
import { type RunGaps, runTableOf, UNEXPECTED } from './types.js';

/** An unexpected gap of level 2 with at most one in this many of its expected rows is probably impossible. */
const IMPOSSIBLE_BELOW = 100;
/** Groups that nobody belongs to are offered a level at a time, for as long as they are no more than this. */
const MOST_EMPTY_GROUPS = 5000;
const MOST_VIOLATIONS = 1000;

/** A rule that would rule out some open gaps, and no other group of their attributes. It is never applied unasked. */
export interface SuggestedRule {
  readonly clauses: readonly Clause[];
  readonly text: string;
  /** The rows that contradict it. They are probably errors, or else the rule is wrong. */
  readonly violatingRows: number;
  /** The open gaps that it names. */
  readonly gapCount: number;
  /** Whether the data has almost none of these groups' expected rows, or the population has nobody in them. */
  readonly source: 'DATA' | 'POPULATION';
  readonly reason: string;
  /** The full combinations of the contradicting rows, most rows first. At most 1,000. */
  readonly violations: readonly { readonly conditions: readonly Condition[]; readonly rows: number }[];
}

interface Cell {
  readonly pattern: Pattern;
  readonly rows: number;
  readonly expected: number;
}

export const isProbablyImpossible = (level: number, rows: number, expected: number): boolean =>
  level === 2 && rows * IMPOSSIBLE_BELOW <= expected;

/** The rule that says that a group cannot exist. */
export const ruleAgainst = (conditions: readonly Condition[]): Rule => ({
  clauses: conditions.map(({ attribute, value }) => ({ attribute, values: [value], negate: false })),
});

function openAt({ mups, statuses }: RunGaps, level: number): Uint32Array {
  const { start, end } = levelRange(mups.levelCounts, level);
  return new Uint32Array(end - start).map((_, at) => start + at).filter((index) => isOpenCode(statuses[index]));
}

function impossibleCells(gaps: RunGaps): Map<number, Cell> {
  const { mups, kinds } = gaps;
  const cells = new Map<number, Cell>();
  const unexpected = openAt(gaps, 2).filter((index) => kinds[index] === UNEXPECTED);
  new GapEvidence(runTableOf(gaps)).eachExpected(mups, unexpected, (index, expected) => {
    const rows = mups.coverages[index];
    if (isProbablyImpossible(2, rows, expected)) cells.set(index, { pattern: patternAt(mups, index), rows, expected });
  });
  return cells;
}

function emptyCells(gaps: RunGaps, taken: ReadonlyMap<number, Cell>): Cell[] {
  const { mups, review, population } = gaps;
  if (!population) return [];
  const shares = new PopulationShares(review, population);
  const empty: number[] = [];
  for (let level = 1; level < mups.levelCounts.length; level++) {
    const known = empty.length;
    shares.each(mups, openAt(gaps, level), (index, share) => share === 0 && !taken.has(index) && empty.push(index));
    if (level === 1 || empty.length <= MOST_EMPTY_GROUPS) continue;
    empty.length = known;
    break;
  }
  return empty
    .sort((a, b) => a - b)
    .map((index) => ({ pattern: patternAt(mups, index), rows: mups.coverages[index], expected: 0 }));
}

function ruleFrom(
  box: Box<Cell>,
  attributes: readonly Attribute[],
  source: SuggestedRule['source'],
  gaps: RunGaps,
): SuggestedRule & { weight: number } {
  const { cells } = box;
  const clauses = attributes.flatMap(({ name, values }, at) =>
    box.codes[at][0] === ANY
      ? []
      : [{ attribute: name, values: box.codes[at].map((code) => values[code]), negate: false }],
  );
  const violatingRows = cells.reduce((sum, { rows }) => sum + rows, 0);
  const expected = cells.reduce((sum, cell) => sum + cell.expected, 0);
  const groups = cells.length === 1 ? 'this group' : `these ${countOf(cells.length, 'group')}`;
  const reason =
    source === 'POPULATION'
      ? `Nobody in the population's table is in ${groups}.`
      : `The data has ${violatingRows === 0 ? `no ${pluralOf(gaps.unit)}` : unitsOf(violatingRows, gaps.unit)} in ${groups}, where ${formatExpected(expected)} would be expected.`;
  const found = violatingRows > 0 ? listViolations(gaps.table, { clauses }, MOST_VIOLATIONS) : [];
  const violations = found.map(({ conditions, coverage }) => ({ conditions, rows: coverage }));
  const weight = source === 'DATA' ? expected : cells.length / (cells.length + 1) - clauses.length;
  return {
    clauses,
    text: ruleText({ clauses }),
    violatingRows,
    gapCount: cells.length,
    source,
    reason,
    violations,
    weight,
  };
}

/** Rules for the open gaps that are probably impossible: those from the data first, the best supported at the top. */
export function suggestRules(gaps: RunGaps): SuggestedRule[] {
  const attributes = runAttributesOf(gaps.review);
  const impossible = impossibleCells(gaps);
  const inOrder = [...impossible].sort(([a], [b]) => a - b).map(([, cell]) => cell);
  return [
    ...coverWithBoxes(inOrder).map((box) => ruleFrom(box, attributes, 'DATA', gaps)),
    ...coverWithBoxes(emptyCells(gaps, impossible)).map((box) => ruleFrom(box, attributes, 'POPULATION', gaps)),
  ]
    .sort((a, b) => b.weight - a.weight)
    .map(({ weight, ...rule }) => rule);
}
