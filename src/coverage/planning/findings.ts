// What the command line, the dashboard and the report all say of a plan.
import { MISSING } from '../pattern.js';
import { countOf, formatCount, formatShare, groupsUpTo, pluralOf, type Unit, unitsOf } from '../wording.js';
import type { BudgetPoint, PlanChoices, PlanItem, PlanOutcome, PlanResult, PlanTarget } from './types.js';

export interface PlanGoal extends PlanChoices {
  readonly level?: number | null;
  readonly minValueCount?: bigint | string | null;
  readonly hasCosts?: boolean;
  readonly hasPool?: boolean;
}

type PlanFigures = PlanGoal &
  Pick<PlanResult, 'totalRows' | 'lowerBound' | 'totalCost' | 'costLowerBound'> &
  PlanOutcome;

/** A plan in words and figures, as a report freezes it. Plain JSON. */
export interface PlanFindings {
  readonly goal: string;
  readonly sentences: readonly string[];
  readonly warnings: readonly string[];
  readonly threshold: number | null;
  readonly targetsClosed: number;
  readonly targetsClosedBound: number;
  /** Null for a plan that release 0.1.0 stored. */
  readonly rowsInWaivedGroups: number | null;
  readonly missedThreshold: number | null;
  readonly budgetCurve: readonly BudgetPoint[];
  readonly materialLeftOpen: readonly PlanTarget[];
  /** The targets that the whole pool cannot close. Each has `poolRows`. */
  readonly beyondPool: readonly PlanTarget[];
}

/** A plan that release 0.1.0 stored has none, and closes all of its targets at the run's threshold. */
function outcomeOf({ outcome, targets }: Pick<PlanResult, 'outcome' | 'targets'>, threshold: number): PlanOutcome {
  return (
    outcome ?? {
      threshold,
      floor: null,
      targetCount: targets.length,
      targetsClosed: targets.length,
      targetsClosedBound: targets.length,
      targetsOutOfReach: 0,
      materialGapsLeftOpen: 0,
      rowsInWaivedGroups: 0,
      unseenRows: 0,
      rowsWithMissingValues: 0,
      budgetCurve: [],
      missedThreshold: null,
      impossiblePoolRows: 0,
      rowsWithNewValues: 0,
    }
  );
}

/** Such as "level 2" or "material gaps, within 200 rows". */
export function goalText(goal: PlanGoal, unit?: Unit): string {
  const { level, minValueCount, materialOnly, representative, budget } = goal;
  const extent = level != null ? `level ${level}` : minValueCount != null ? `value count ${minValueCount}` : undefined;
  const subject = representative
    ? `representation${materialOnly ? ' of material groups' : ''}`
    : materialOnly && 'material gaps';
  return [
    subject && extent ? `${subject} up to ${extent}` : subject || extent,
    ...(goal.hasPool ? ['from a pool'] : []),
    ...(budget == null ? [] : [`within ${budgetText(goal, unit)}`]),
    ...(goal.holdRate ? ['holding the rate'] : []),
  ].join(', ');
}

const budgetText = ({ budget = 0, hasCosts }: PlanGoal, unit?: Unit): string =>
  hasCosts ? `a cost of ${formatCount(budget)}` : unitsOf(budget, unit);

function headline(plan: PlanFigures, unit?: Unit): string {
  const { totalRows, targetCount, targetsClosed, floor, hasPool, materialOnly } = plan;
  const noun = `${materialOnly ? 'material ' : ''}${floor === null ? 'gap' : 'group'}`;
  if (targetCount === 0) {
    if (floor !== null)
      return `Nothing to collect: every ${noun} within the goal has ${formatShare(floor)} of its share of the population.`;
    return `Nothing to collect: no ${noun} within the goal is open.`;
  }
  const all = countOf(targetCount, noun);
  if (targetsClosed === 0) {
    const limit =
      plan.targetsOutOfReach < targetCount
        ? `within ${budgetText(plan, unit)}`
        : `from this ${hasPool ? 'pool' : 'population'}`;
    return `${targetCount === 1 ? `The one ${noun} cannot` : `None of the ${all} can`} be ${floor === null ? 'closed' : 'filled'} ${limit}.`;
  }
  const rows = hasPool ? `Choose ${unitsOf(totalRows, unit)} from the pool` : `Collect ${unitsOf(totalRows, unit)}`;
  const targets = targetsClosed < targetCount ? `${formatCount(targetsClosed)} of ${all}` : all;
  return floor === null
    ? `${rows} to close ${targets}.`
    : `${rows} to bring ${targets} up to ${formatShare(floor)} of ${targetsClosed === 1 ? 'its' : 'their'} share of the population.`;
}

function boundSentences(plan: PlanFigures): string[] {
  const { totalRows, lowerBound, totalCost, costLowerBound, targetsClosed, targetsClosedBound } = plan;
  const cost = plan.hasCosts && totalRows > 0 ? [`They cost ${formatCount(totalCost)}.`] : [];
  if (targetsClosed + plan.targetsOutOfReach < plan.targetCount) {
    if (targetsClosedBound === 0) return [];
    const more = targetsClosedBound > targetsClosed ? ` than ${formatCount(targetsClosedBound)}` : '';
    return [...cost, `No plan within the budget closes more${more}.`];
  }
  if (totalRows === 0) return [];
  if (plan.hasCosts)
    return [
      ...cost,
      `No plan can cost less${costLowerBound < totalCost ? ` than ${formatCount(costLowerBound)}` : ''}.`,
    ];
  return [`No plan can do with fewer${lowerBound < totalRows ? ` than ${formatCount(lowerBound)}` : ''}.`];
}

/** What the plan asks for and what that achieves. The first sentence can stand alone. */
function planSentences(plan: PlanFigures, unit?: Unit): string[] {
  const { targetsOutOfReach, targetsClosed, rowsInWaivedGroups, threshold } = plan;
  const sentences = [headline(plan, unit), ...boundSentences(plan)];
  if (targetsOutOfReach > 0 && targetsOutOfReach < plan.targetCount) {
    const short = countOf(targetsOutOfReach, plan.floor === null ? 'gap' : 'group');
    sentences.push(
      plan.hasPool
        ? `The whole pool has too few ${pluralOf(unit)} for ${short}.`
        : `The population has no full combination for ${short}.`,
    );
  }
  if (plan.holdRate && threshold !== null && targetsClosed > 0) {
    sentences.push(`It allows for the threshold that the rate gives once they are added: ${formatCount(threshold)}.`);
  }
  if (plan.avoidWaived && rowsInWaivedGroups > 0) {
    sentences.push(
      `It has ${unitsOf(rowsInWaivedGroups, unit)} in waived groups, for gaps that nobody else can close.`,
    );
  }
  return sentences;
}

/** The fewest rows come from people who are short in many ways at once, however few of them there are. */
function unevenSentences({ items }: PlanResult, { representative, level }: PlanGoal): string[] {
  if (!representative || level == null || items.every(({ conditions }) => conditions.length <= level)) return [];
  return [`It evens out only ${groupsUpTo(level)}, and may give narrower ones far more than their share.`];
}

/** How the warnings word their remedies, so that the command line can name its flags in their place. */
export const REMEDIES = {
  avoidWaived: 'Plan again and avoid those groups.',
  holdRate: 'Plan again and hold the rate.',
};

function planWarnings(plan: PlanFigures, unit?: Unit): string[] {
  const { totalRows, rowsInWaivedGroups, materialGapsLeftOpen, unseenRows, missedThreshold } = plan;
  const part = (rows: number, one: string, many: string): string =>
    rows === totalRows
      ? `Every ${unit ?? 'row'} of the plan ${one}`
      : `${formatCount(rows)} of the plan's ${unitsOf(totalRows, unit)} ${rows === 1 ? one : many}`;
  return [
    materialGapsLeftOpen > 0 && `The plan leaves ${countOf(materialGapsLeftOpen, 'material gap')} open.`,
    rowsInWaivedGroups > 0 &&
      !plan.avoidWaived &&
      `${part(rowsInWaivedGroups, 'is in a waived group', 'are in waived groups')}. ${REMEDIES.avoidWaived}`,
    unseenRows > 0 &&
      `${part(unseenRows, 'is', 'are')} of a kind that nobody has seen. If such people cannot exist, add a rule and plan again. ` +
        'If they are too hard to find, waive them, and plan again without waived groups.',
    plan.rowsWithMissingValues > 0 &&
      `${part(plan.rowsWithMissingValues, 'is', 'are')} to have a missing value. If that cannot be asked for, waive the ` +
        `groups that are ${MISSING}, and plan again without waived groups.`,
    missedThreshold !== null &&
      `The plan does not hold at the run's rate: its own ${pluralOf(unit)} raise the threshold to ${formatCount(missedThreshold)}, ` +
        `and some groups are then short. ${REMEDIES.holdRate}`,
    plan.rowsWithNewValues > 0 &&
      `${part(plan.rowsWithNewValues, 'has', 'have')} a value that the dataset lacks, which will open new gaps. ` +
        'Check that the pool spells its values as the dataset does.',
    plan.impossiblePoolRows > 0 &&
      `The rules call ${unitsOf(plan.impossiblePoolRows, unit)} of the pool impossible. They are never chosen.`,
  ].filter((warning) => warning !== false);
}

/** Such as "about 1 in 4,000 in the data" or "never seen". Empty for an item that release 0.1.0 stored. */
export function rarityText({ rarity }: Pick<PlanItem, 'rarity'>): string {
  if (!rarity) return rarity === null ? 'never seen' : '';
  const { share, source } = rarity;
  const oneIn = Math.round(Number((1 / share).toPrecision(2)));
  return `${share > 0.3 ? `about ${formatShare(share)} of` : `about 1 in ${formatCount(oneIn)} in`} the ${source.toLowerCase()}`;
}

/** `threshold` is the run's. */
export function findingsOfPlan(result: PlanResult, goal: PlanGoal, threshold: number, unit?: Unit): PlanFindings {
  const { totalRows, lowerBound, totalCost, costLowerBound } = result;
  const outcome = outcomeOf(result, threshold);
  const figures = { ...goal, totalRows, lowerBound, totalCost, costLowerBound, ...outcome };
  return {
    goal: goalText(goal, unit),
    sentences: [...planSentences(figures, unit), ...unevenSentences(result, goal)],
    warnings: planWarnings(figures, unit),
    threshold: outcome.threshold,
    targetsClosed: outcome.targetsClosed,
    targetsClosedBound: outcome.targetsClosedBound,
    rowsInWaivedGroups: result.outcome?.rowsInWaivedGroups ?? null,
    missedThreshold: outcome.missedThreshold,
    budgetCurve: outcome.budgetCurve,
    materialLeftOpen: result.materialLeftOpen ?? [],
    beyondPool: result.targets.filter(({ obstacle }) => obstacle === 'POOL'),
  };
}
