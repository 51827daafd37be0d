import { type CountTable, mergeRows, newCodeColumn, projectTable } from '../count-table.js';
import {
  ANY,
  type Attribute,
  type Condition,
  domainSizesOf,
  generalises,
  type Pattern,
  patternText,
} from '../pattern.js';
import { materialGaps } from '../statuses/max-covered-level.js';
import { Review } from '../statuses/review.js';
import { violatingRows } from '../statuses/rules.js';
import { isOpen, type ReviewInput } from '../statuses/types.js';
import { isWithinGoal, mupsWithinGoal } from './targets.js';
import type { PlanRequest, PlanResult } from './types.js';

function ensure(holds: boolean, fault: () => string): asserts holds {
  if (!holds) throw new Error(`The plan failed its re-check: ${fault()}.`);
}

/** As `findPattern`, but quick for many patterns over large domains. */
function patternReader(attributes: readonly Attribute[]): (conditions: readonly Condition[]) => Pattern {
  const lookUp = new Map(
    attributes.map(({ name, values }, at) => [
      name,
      { at, codes: new Map(values.map((value, code) => [value, code])) },
    ]),
  );
  return (conditions) => {
    const pattern = attributes.map(() => ANY);
    for (const { attribute, value } of conditions) {
      const found = lookUp.get(attribute);
      const code = found?.codes.get(value);
      ensure(
        found !== undefined && code !== undefined,
        () => `${patternText(conditions)} is no pattern of the version`,
      );
      pattern[found.at] = code;
    }
    return pattern;
  };
}

/** The rows are neither merged nor sorted. */
function withRows(table: CountTable, rows: readonly Pattern[], counts: readonly number[]): CountTable {
  const length = table.counts.length + rows.length;
  const grown = { ...table, counts: new Float64Array(length) };
  grown.counts.set(table.counts);
  grown.counts.set(counts, table.counts.length);
  const columns = table.columns.map((column, attribute) => {
    const longer = newCodeColumn(table.attributes[attribute].values.length, length);
    longer.set(column);
    rows.forEach((row, at) => (longer[column.length + at] = row[attribute]));
    return longer;
  });
  return { ...grown, columns };
}

/**
 * Checks a finished plan from its text alone, by other means than made it. Its examples break no rule, its items give
 * each target what it lacks however they are filled in, and a new search with the examples added finds nothing open.
 */
export function recheckPlan(plan: PlanResult, table: CountTable, input: ReviewInput, request: PlanRequest): void {
  const coded = patternReader(table.attributes);
  const targets = plan.targets.map(({ conditions }) => conditions);
  const supplied = targets.map(() => 0);
  const examples = plan.items.map(({ conditions, example, rows, targets: served }) => {
    const row = coded(example);
    const fault = (what: string) => (): string => `item ${patternText(conditions)} ${what}`;
    ensure(Number.isSafeInteger(rows) && rows > 0, fault(`asks for ${rows} rows`));
    ensure(
      !row.includes(ANY) && generalises(coded(conditions), row),
      fault('has an example that is not one of its rows'),
    );
    const values = new Map(conditions.map(({ attribute, value }) => [attribute, value]));
    for (const target of new Set(served)) {
      const matches = targets[target].every(({ attribute, value }) => values.get(attribute) === value);
      ensure(matches, fault('is counted for a target that it does not match'));
      supplied[target] += rows;
    }
    return row;
  });
  plan.targets.forEach(({ conditions, coverage }, target) => {
    ensure(coverage + supplied[target] >= request.threshold, () => `${patternText(conditions)} gets too few rows`);
  });
  const rows = plan.items.map((item) => item.rows);
  ensure(plan.totalRows === rows.reduce((sum, count) => sum + count, 0), () => 'its total is not the sum of its items');
  ensure(plan.lowerBound <= plan.totalRows && plan.costLowerBound <= plan.totalCost, () => 'it beats its lower bound');

  const review = new Review(input);
  const setAside = new Set(review.oracle.rulesSetAside);
  const added = withRows(
    { ...table, columns: table.columns.map(() => new Uint8Array()), counts: new Float64Array() },
    examples,
    rows,
  );
  input.rules.forEach((rule, at) => {
    ensure(setAside.has(at) || violatingRows(added, rule) === 0, () => `an example breaks rule ${at + 1}`);
  });

  const after = mergeRows(withRows(table, examples, rows));
  const run = projectTable(after, input.runAttributes);
  for (const mup of mupsWithinGoal(run, request)) {
    ensure(!isOpen(review.judge(mup).status), () => 'a MUP stays open');
  }
  for (const { conditions } of materialGaps(input, after, request.threshold, request.level)) {
    const overVersion = coded(conditions);
    const within = isWithinGoal(
      input.runAttributes.map((at) => overVersion[at]),
      domainSizesOf(run.attributes),
      request,
    );
    ensure(!within, () => `${patternText(conditions)} stays open`);
  }
}
