import { patternText } from '../../../coverage/pattern.js';
import { type PlanFindings, rarityText } from '../../../coverage/planning/findings.js';
import type { PlanTarget } from '../../../coverage/planning/types.js';
import { countOf, formatCount, groupsUpTo, pluralOf, type Unit, unitsOf } from '../../../coverage/wording.js';
import { type ReportBody, type ShownPlan, unitOf } from '../../content.js';
import { capitalised, type Cell, type Part, type Section, table, when, wholeTable } from '../parts.js';

const MAX_BUDGETS = 12;

/** For a report of format 1, whose plan has no sentences of its own. */
function sentencesOf({ run, version }: ReportBody, plan: ShownPlan): string[] {
  const goal =
    plan.level === null
      ? `that stands for at least ${plan.minValueCount} combinations`
      : `of up to ${countOf(plan.level, 'attribute')}`;
  const [total, bound, least] =
    plan.costs.length > 0
      ? [plan.totalCost, plan.costLowerBound, 'cost less']
      : [plan.totalRows, plan.lowerBound, 'have fewer rows'];
  return [
    `Adding ${unitsOf(plan.totalRows, unitOf(version))} would cover every open group ${goal}: ${countOf(plan.targetCount, 'group')} in all, leaving out ${formatCount(plan.waivedCount)} waived and ${formatCount(plan.infeasibleCount)} impossible.`,
    ...(run.thresholdRate === null
      ? []
      : [`That holds at a threshold of ${formatCount(run.threshold)}: at the same rate, more rows will raise it.`]),
    ...(plan.costs.length > 0 ? [`At the costs given, that comes to ${formatCount(total)}.`] : []),
    bound >= total ? `No plan can ${least}.` : `No plan can ${least} than ${formatCount(bound)}.`,
  ];
}

function goalSentence({ goal }: PlanFindings, { level }: ShownPlan): string {
  const meaning = level === null ? '' : ` Level ${level} means ${groupsUpTo(level)}.`;
  return `The plan's goal is ${goal}.${meaning}`;
}

function budgetParts({ budgetCurve }: PlanFindings, plan: ShownPlan, unit: Unit): Part[] {
  const step = Math.ceil(budgetCurve.length / MAX_BUDGETS);
  const bars = budgetCurve
    .filter(({ budget }, at) => budget > 0 && (budgetCurve.length - 1 - at) % step === 0)
    .map(({ budget, targetsClosed }) => ({
      label: plan.costs.length > 0 ? `A cost of ${formatCount(budget)}` : unitsOf(budget, unit),
      text: `${formatCount(targetsClosed)} closed`,
      length: targetsClosed / plan.targetCount,
    }));
  return when(
    bars.length > 1,
    { subheading: 'What other budgets would close' },
    { bars, caption: `A full bar is all ${countOf(plan.targetCount, 'gap')}.` },
  );
}

function leftOpenParts({ materialLeftOpen, beyondPool }: PlanFindings, plan: ShownPlan, unit: Unit): Part[] {
  const columns = ['Group', capitalised(pluralOf(unit)), 'Short by'];
  const rowOf = ({ conditions, coverage, deficit }: PlanTarget): Cell[] => [patternText(conditions), coverage, deficit];
  return [
    ...when(materialLeftOpen.length > 0, { subheading: 'Gaps that matter, which this plan leaves open' }),
    ...wholeTable(columns, materialLeftOpen.map(rowOf)),
    ...when(beyondPool.length > 0, { subheading: 'Gaps that the whole pool cannot close' }),
    ...table(
      [...columns, 'In the pool'],
      beyondPool.map((gap) => [...rowOf(gap), gap.poolRows ?? 0]),
      plan.beyondPoolCount,
    ),
  ];
}

export function planSection(report: ReportBody, plan: ShownPlan): Section {
  const { review, version } = report;
  const { findings } = plan;
  const unit = unitOf(version);
  const isOutdated = plan.oracleNumber !== review.oracleNumber || plan.decisionNumber !== review.decisionNumber;
  const warnings = [
    ...(findings?.warnings ?? []),
    ...(isOutdated ? ['Decisions or rules changed after the plan was made.'] : []),
  ];
  const hasRarity = plan.items.some(({ rarity }) => rarity !== undefined);
  const items = plan.items.map((item) => [
    item.conditions.length > 0 ? patternText(item.conditions) : 'anyone',
    item.rows,
    ...(hasRarity ? [rarityText(item)] : []),
  ]);
  return {
    heading: 'What to collect',
    parts: [
      {
        text: (findings ? [...findings.sentences, goalSentence(findings, plan)] : sentencesOf(report, plan)).join(' '),
      },
      ...warnings.map((text): Part => ({ text, tone: 'warning' })),
      ...table(
        ['Who', `${capitalised(pluralOf(unit))} to add`, ...(hasRarity ? ['How common they are'] : [])],
        items,
        plan.itemCount,
      ),
      ...(findings ? [...leftOpenParts(findings, plan, unit), ...budgetParts(findings, plan, unit)] : []),
    ],
  };
}
