import { badInput } from '../errors.js';
import { type Attribute, domainSizesOf, requireAttribute, requireValue } from '../pattern.js';
import { withPopulationValues } from '../representation/alignment.js';
import { type ReviewInput, runAttributesOf } from '../statuses/types.js';
import { withPoolValues } from './pool.js';
import { PLAN_METHODS, type PlanRequest, type ValueCost } from './types.js';

const MAX_TIME_LIMIT_SECONDS = 86_400;
/** Beyond this, the 1 that every row costs would be lost in the solver's tolerances. */
const MAX_COST = 1e6;

/** What each value adds to the cost of a row, by attribute and code. */
export function codeCosts(costs: readonly ValueCost[], attributes: readonly Attribute[]): number[][] {
  const coded = attributes.map(({ values }) => values.map(() => 0));
  const seen = new Set<string>();
  for (const { attribute: name, value, cost } of costs) {
    const attribute = requireAttribute(name, attributes);
    const code = requireValue(value, attributes[attribute]);
    const what = `The cost of ${name} = ${value}`;
    if (!(cost >= 0 && cost <= MAX_COST)) throw badInput(`${what} must be from 0 to ${MAX_COST}, not ${cost}.`);
    if (seen.has(`${attribute},${code}`)) throw badInput(`${what} is given twice. Give it once.`);
    seen.add(`${attribute},${code}`);
    coded[attribute][code] = cost;
  }
  return coded;
}

/** The deepest level that has a pattern within the goal, or -1 where none has. */
export function goalDepth({ level, minValueCount = 1n }: PlanOutline, domainSizes: readonly number[]): number {
  if (level != null) return level;
  let valueCount = 1n;
  let depth = domainSizes.length;
  for (const size of [...domainSizes].sort((a, b) => b - a)) {
    if (valueCount >= minValueCount) break;
    valueCount *= BigInt(size);
    depth--;
  }
  return valueCount >= minValueCount ? depth : -1;
}

/** A request as it can be checked before the pool's counts are loaded. */
export interface PlanOutline extends Omit<PlanRequest, 'pool'> {
  readonly pool?: { readonly attributes: readonly Attribute[] };
}

function checkGoal(request: PlanOutline, sizes: readonly number[]): void {
  const { level, minValueCount, maxLevel } = request;
  if (level == null && minValueCount == null && request.materialOnly) return;
  if ((level == null) === (minValueCount == null)) {
    throw badInput(`Give exactly one of level and minValueCount${level == null ? ', or set materialOnly' : ''}.`);
  }
  if (level != null && !(Number.isInteger(level) && level >= 0)) {
    throw badInput(`level must be a whole number from 0, not ${level}.`);
  }
  if (minValueCount != null && minValueCount < 1n) {
    throw badInput(`minValueCount must be at least 1, not ${minValueCount}.`);
  }
  const depth = goalDepth(request, sizes);
  if (depth < 0) {
    const most = sizes.reduce((product, size) => product * BigInt(size), 1n);
    throw badInput(`No pattern has a value count of ${minValueCount}. Choose a minValueCount of at most ${most}.`);
  }
  // Shares are counted afresh, so the run's cap on its search does not limit them.
  if (maxLevel != null && !request.representative && maxLevel < Math.min(depth, sizes.length)) {
    const [goal, remedy] =
      level == null
        ? [`minValueCount ${minValueCount} reaches level ${depth}, which`, 'a larger minValueCount']
        : [`Level ${level}`, `a level of at most ${maxLevel}`];
    throw badInput(
      `${goal} is above the run's maxLevel of ${maxLevel}. Choose ${remedy}, or run with a higher maxLevel.`,
    );
  }
  if (depth > sizes.length) {
    const most = Math.min(sizes.length, maxLevel ?? Infinity);
    throw badInput(`Level ${level} is above the run's number of attributes. Choose a level of at most ${most}.`);
  }
}

function checkChoices(request: PlanOutline): void {
  const { budget, representative, holdRate, minValueCount, thresholdRate, population } = request;
  if (budget != null && !(budget >= 0 && budget <= Number.MAX_SAFE_INTEGER)) {
    throw badInput(`budget must be a number from 0 to ${Number.MAX_SAFE_INTEGER}, not ${budget}.`);
  }
  if (representative && holdRate) {
    throw badInput(
      'A representative plan aims at shares of the population, and not at a threshold, so it has no rate to hold. ' +
        'It already allows for its own rows. Leave out holdRate.',
    );
  }
  if (representative && minValueCount != null) {
    throw badInput('A representative plan compares groups up to a level. Give level, and not minValueCount.');
  }
  if (representative && request.level == null && !request.materialOnly) {
    throw badInput('A representative plan needs a level. At level 1 it compares one attribute at a time.');
  }
  if (representative && !population) {
    throw badInput('A representative plan needs a population to compare with, and there is none. Set one first.');
  }
  if (holdRate && thresholdRate == null) {
    throw badInput(
      `holdRate needs a run with a threshold rate. This run's threshold is fixed at ${request.threshold}, so added rows do not raise it.`,
    );
  }
}

function checkPool({ pool, costs = [] }: PlanOutline, review: ReviewInput): void {
  if (!pool) return;
  const costed = costs.map(({ attribute }) => requireAttribute(attribute, review.versionAttributes));
  for (const { name, values } of [...review.runAttributes, ...costed].map((at) => review.versionAttributes[at])) {
    const theirs = pool.attributes.find((attribute) => attribute.name === name)?.values;
    if (!theirs) {
      throw badInput(
        `The pool has no attribute ${JSON.stringify(name)}. It needs each attribute of the run, and each that has costs, under the same name.`,
      );
    }
    const own = new Set(values);
    if (theirs.length === 0 || theirs.some((value) => own.has(value))) continue;
    const sample = (some: readonly string[]): string =>
      some
        .slice(0, 5)
        .map((value) => JSON.stringify(value))
        .join(', ');
    throw badInput(
      `The pool and the dataset have no value of ${JSON.stringify(name)} in common. The dataset has ${sample(values)}, ` +
        `and the pool has ${sample(theirs)}. Group the pool's values under the dataset's, or declare them in the dataset.`,
    );
  }
}

/** Refuses a request that cannot be planned, without looking at the counts. */
export function checkPlanRequest(request: PlanOutline, review: ReviewInput): void {
  const { threshold, method, timeLimitSeconds, costs, maxTargets } = request;
  const empty = review.versionAttributes.find(({ values }) => values.length === 0);
  if (empty) {
    throw badInput(
      `Attribute ${JSON.stringify(empty.name)} has no values, so no row can be planned. Declare its values in a new version.`,
    );
  }
  checkChoices(request);
  checkGoal(request, domainSizesOf(runAttributesOf(review)));
  if (!(Number.isSafeInteger(threshold) && threshold >= 1)) {
    throw badInput(`threshold must be a whole number from 1, not ${threshold}.`);
  }
  if (!PLAN_METHODS.includes(method)) throw badInput(`method must be ${PLAN_METHODS.join(' or ')}, not ${method}.`);
  if (!(timeLimitSeconds > 0 && timeLimitSeconds <= MAX_TIME_LIMIT_SECONDS)) {
    throw badInput(`timeLimitSeconds must be above 0 and at most ${MAX_TIME_LIMIT_SECONDS}, not ${timeLimitSeconds}.`);
  }
  if (maxTargets != null && !(maxTargets >= 1)) throw badInput(`maxTargets must be at least 1, not ${maxTargets}.`);
  const own = withPopulationValues(review.versionAttributes, request.representative ? request.population : undefined);
  codeCosts(costs ?? [], withPoolValues(own, request.pool));
  checkPool(request, review);
}
