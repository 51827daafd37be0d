import { goalText, type PlanFindings, rarityText } from '../../../coverage/planning/findings.js';
import type { PlanResult } from '../../../coverage/planning/types.js';
import { fromJson } from '../../db/client.js';
import type { Scope } from '../../db/scope.js';
import { goalOf, planFindingsOf, unitOfPlan } from '../../plans/findings.js';
import { fulfilmentOf } from '../../plans/fulfilment.js';
import { findPlan, type PlanRecord, plansOfDataset, plansOfRun, resultOf, summaryOf } from '../../plans/lookups.js';
import { materialGapCount } from '../../plans/material-gaps.js';
import { choicesOf } from '../../plans/options.js';
import { poolOf, poolReadingOf, whyWithheld } from '../../plans/sources.js';
import { startPlan } from '../../plans/start.js';
import { ledgerOf } from '../../review/ledger.js';
import { oracles } from '../../review/oracles.js';
import { runById } from '../../runs/lookups.js';
import { byPosition, listingOf } from '../../runtime/listing.js';
import type { Resolvers } from '../generated/types.js';
import { paginate } from '../pagination.js';
import { paginateDecisions } from './decisions.js';
import { jobFields, JobResolvers } from './jobs.js';

const plans = new JobResolvers('PLAN', findPlan);

const NO_LISTS = { items: [], targets: [], excluded: [], materialLeftOpen: [] };

const hasResult = async (scope: Scope, plan: PlanRecord): Promise<boolean> =>
  summaryOf(plan) !== null && !(await whyWithheld(scope, plan));

async function listsOf(scope: Scope, plan: PlanRecord): Promise<Pick<PlanResult, keyof typeof NO_LISTS>> {
  return (await hasResult(scope, plan)) ? resultOf(scope, plan) : NO_LISTS;
}

const finding =
  <Name extends keyof PlanFindings, Otherwise>(name: Name, otherwise: Otherwise) =>
  async (plan: PlanRecord, _: unknown, scope: Scope): Promise<PlanFindings[Name] | Otherwise> =>
    (await hasResult(scope, plan)) ? (await planFindingsOf(scope, plan))[name] : otherwise;

export const planResolvers: Resolvers = {
  Query: { plan: (_, args, context) => plans.wait(context, args) },
  Mutation: {
    planStart: async (_, { input }, context) => ({ plan: await plans.start(context, input, startPlan) }),
    planCancel: async (_, { input }, context) => ({ plan: await plans.cancel(context, input.id) }),
  },
  Subscription: { planUpdated: plans.subscription },
  Dataset: { plans: ({ id }, args, context) => plans.page(context, id, plansOfDataset, args) },
  Run: {
    plans: ({ id }, args, context) => plans.page(context, id, plansOfRun, args),
    materialGapCount: (run, _, context) => materialGapCount(context, run),
  },
  Plan: {
    ...jobFields,
    run: ({ runId }, _, context) => runById(context, runId),
    costs: ({ costs }) => fromJson(costs),
    materialOnly: (plan) => choicesOf(plan).materialOnly ?? false,
    avoidWaived: (plan) => choicesOf(plan).avoidWaived ?? false,
    budget: (plan) => choicesOf(plan).budget,
    representative: (plan) => choicesOf(plan).representative ?? false,
    holdRate: (plan) => choicesOf(plan).holdRate ?? false,
    fromPool: (plan) => choicesOf(plan).poolVersionId !== undefined,
    pool: (plan, _, context) => poolOf(context, plan),
    poolReading: (plan, _, context) => poolReadingOf(context, plan),
    goal: async (plan, _, context) => goalText(goalOf(plan), await unitOfPlan(context, plan)),
    oracle: ({ datasetId, oracleNumber }, _, context) => oracles.find(context, datasetId, oracleNumber),
    decisions: async (plan, args, context) =>
      paginateDecisions(plan.id, (await ledgerOf(context, plan.datasetId)).standingAt(plan.decisionNumber), args),
    totalRows: (plan) => summaryOf(plan)?.totalRows,
    lowerBound: (plan) => summaryOf(plan)?.lowerBound,
    totalCost: (plan) => summaryOf(plan)?.totalCost,
    costLowerBound: (plan) => summaryOf(plan)?.costLowerBound,
    sentences: finding('sentences', []),
    async warnings(plan, _, context) {
      const refusal = summaryOf(plan) && (await whyWithheld(context, plan));
      return refusal ? [refusal.message] : finding('warnings', [])(plan, _, context);
    },
    threshold: finding('threshold', null),
    missedThreshold: finding('missedThreshold', null),
    targetsClosed: finding('targetsClosed', null),
    targetsClosedBound: finding('targetsClosedBound', null),
    budgetCurve: finding('budgetCurve', []),
    rowsInWaivedGroups: finding('rowsInWaivedGroups', null),
    async materialGapsLeftOpen(plan, args, context) {
      const { materialLeftOpen = [] } = await listsOf(context, plan);
      return paginate(`material:${plan.id}`, listingOf(materialLeftOpen, byPosition), args);
    },
    async items(plan, args, context) {
      const items = (await listsOf(context, plan)).items.map((item, at) => ({ ...item, number: at + 1, plan }));
      return paginate(`items:${plan.id}`, listingOf(items, byPosition), args);
    },
    async targets(plan, args, context) {
      const { targets } = await listsOf(context, plan);
      const wanted = [...targets.keys()].filter(
        (at) => args.obstacle?.some((one) => one === targets[at].obstacle) ?? true,
      );
      return paginate(
        `targets:${plan.id}`,
        listingOf(
          wanted,
          (at) => at,
          (at) => targets[at],
        ),
        args,
      );
    },
    async excludedTargets(plan, args, context) {
      const { excluded } = await listsOf(context, plan);
      const wanted = [...excluded.keys()].filter((at) => args.status?.includes(excluded[at].status) ?? true);
      return paginate(
        `excluded:${plan.id}`,
        listingOf(
          wanted,
          (at) => at,
          (at) => ({ ...excluded[at], datasetId: plan.datasetId }),
        ),
        args,
      );
    },
    fulfilment: (plan, { version }, context) => fulfilmentOf(context, plan, version),
  },
  PlanItem: {
    pattern: ({ conditions }) => conditions,
    rarityText: (item) => rarityText(item),
    unseen: ({ rarity }) => rarity === null,
    waived: ({ waived = false }) => waived,
    async targets({ plan, number, targets: served }, args, context) {
      const { targets } = await resultOf(context, plan);
      return paginate(
        `targets:${plan.id}:${number}`,
        listingOf(served, byPosition, (at) => targets[at]),
        args,
      );
    },
    rowsFulfilled: async ({ plan, number }, { version }, context) =>
      (await fulfilmentOf(context, plan, version))?.itemRows[number - 1],
  },
  PlanTarget: { pattern: ({ conditions }) => conditions },
  ExcludedTarget: {
    pattern: ({ conditions }) => conditions,
    decision: async ({ datasetId, decisionId }, _, context) => (await ledgerOf(context, datasetId)).find(decisionId),
  },
};
