import { type CountTable, mergeRows, newCodeColumn } from '../count-table.js';
import {
  ANY,
  type Attribute,
  type Condition,
  conditionsOf,
  domainSizesOf,
  generalises,
  type Pattern,
  patternKey,
  patternText,
} from '../pattern.js';
import { withPopulationValues } from '../representation/alignment.js';
import { materialGaps } from '../statuses/max-covered-level.js';
import { Oracle } from '../statuses/oracle.js';
import { Review } from '../statuses/review.js';
import { violatingRows } from '../statuses/rules.js';
import { isOpen, type ReviewInput, runAttributesOf } from '../statuses/types.js';
import { withPoolValues } from './pool.js';
import { ensure, recheckCost, recheckFloor, recheckPool, recheckRate, recheckWaived } from './recheck-choices.js';
import { goalDepth } from './request.js';
import { isWithinGoal, mupsWithinGoal } from './targets.js';
import type { NewPlanResult, PlanRequest } from './types.js';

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

function overRun({ attributes, columns, counts }: CountTable, { runAttributes }: ReviewInput): CountTable {
  return mergeRows({
    attributes: runAttributes.map((at) => attributes[at]),
    columns: runAttributes.map((at) => columns[at]),
    counts,
  });
}

/** Each item's example is one of its rows, and the items give each closed target what it lacks however they are filled in. */
function recheckItems(plan: NewPlanResult, attributes: readonly Attribute[]): Pattern[] {
  const coded = patternReader(attributes);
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
    const hasValue = ({ attribute, value }: Condition): boolean => values.get(attribute) === value;
    const mismatch = fault('is counted for a target that it does not match');
    served.forEach((target, at) => {
      ensure((at === 0 || served[at - 1] < target) && targets[target].every(hasValue), mismatch);
      supplied[target] += rows;
    });
    return row;
  });
  const { threshold, targetsClosed } = plan.outcome;
  plan.targets.forEach(({ conditions, coverage, deficit, obstacle }, target) => {
    const isClosed = coverage + supplied[target] >= (threshold ?? coverage + deficit);
    ensure(isClosed || obstacle !== undefined, () => `${patternText(conditions)} gets too few rows`);
  });
  const closed = plan.targets.filter(({ obstacle }) => obstacle === undefined).length;
  ensure(closed === targetsClosed, () => `it closes ${closed} targets, and not ${targetsClosed}`);
  const rows = plan.items.reduce((sum, item) => sum + item.rows, 0);
  ensure(plan.totalRows === rows, () => 'its total is not the sum of its items');
  ensure(plan.lowerBound <= plan.totalRows && plan.costLowerBound <= plan.totalCost, () => 'it beats its lower bound');
  return examples;
}

/** A new search, with the examples added, finds nothing open within the goal that the plan does not own up to. */
function recheckGaps(
  plan: NewPlanResult,
  after: CountTable,
  input: ReviewInput,
  request: PlanRequest,
  isLeftOpen: (conditions: readonly Condition[]) => boolean,
): void {
  const attributes = runAttributesOf(input);
  const sizes = domainSizesOf(attributes);
  if (!request.materialOnly && !request.representative) {
    const review = new Review(input);
    const maxLevel = goalDepth(request, sizes);
    const within = { ...request, level: maxLevel, minValueCount: undefined };
    for (const mup of mupsWithinGoal(after, within)) {
      // A value that came with the pool's rows was no part of the goal.
      if (mup.some((code, at) => code >= sizes[at]) || !isWithinGoal(mup, sizes, request)) continue;
      ensure(!isOpen(review.judge(mup).status) || isLeftOpen(conditionsOf(mup, attributes)), () => 'a MUP stays open');
    }
  }
  const coded = patternReader(attributes);
  const listed = new Set(plan.materialLeftOpen.map(({ conditions }) => patternKey(conditions)));
  for (const { conditions } of materialGaps(input, after, request.threshold)) {
    const isTarget = !request.representative && isWithinGoal(coded(conditions), sizes, request);
    ensure(!isTarget || isLeftOpen(conditions), () => `${patternText(conditions)} stays open`);
    ensure(listed.has(patternKey(conditions)), () => `${patternText(conditions)} is not listed as left open`);
  }
}

/**
 * Checks a finished plan from its text alone, by other means than made it. Its examples break no rule, it keeps to
 * what it was asked, and the data with the examples added has no gap that the plan claims to close.
 */
export function recheckPlan(plan: NewPlanResult, table: CountTable, input: ReviewInput, request: PlanRequest): void {
  const own = withPopulationValues(table.attributes, request.representative ? request.population : undefined);
  const attributes = withPoolValues(own, request.pool);
  const widened = { ...input, versionAttributes: attributes };
  const examples = recheckItems(plan, attributes);
  const rows = plan.items.map((item) => item.rows);

  const setAside = new Set(new Oracle(input.rules, attributes).rulesSetAside);
  const none = { attributes, columns: attributes.map(() => new Uint8Array()), counts: new Float64Array() };
  const added = withRows(none, examples, rows);
  input.rules.forEach((rule, at) => {
    ensure(setAside.has(at) || violatingRows(added, rule) === 0, () => `an example breaks rule ${at + 1}`);
  });
  recheckCost(plan, request);
  recheckWaived(plan, widened, request);
  if (request.pool) recheckPool(plan, request.pool);

  const after = withRows({ ...table, attributes }, examples, rows);
  const leftOpen = new Set(
    plan.targets.flatMap(({ obstacle, conditions }) => (obstacle ? patternKey(conditions) : [])),
  );
  const isLeftOpen = (conditions: readonly Condition[]): boolean => leftOpen.has(patternKey(conditions));
  const threshold = Math.max(request.threshold, plan.outcome.threshold ?? 0);
  if (request.holdRate) recheckRate(plan, after, request);
  if (request.representative) recheckFloor(mergeRows(after), widened, request, isLeftOpen);
  recheckGaps(plan, overRun(after, input), input, { ...request, threshold }, isLeftOpen);
}
