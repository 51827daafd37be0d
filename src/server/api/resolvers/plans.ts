import type { PlanResult } from '../../../coverage/planning/types.js';
import { fromJson } from '../../db/client.js';
import type { Scope } from '../../db/scope.js';
import { fulfilmentOf } from '../../plans/fulfilment.js';
import { findPlan, type PlanRecord, plansOfDataset, plansOfRun, resultOf, summaryOf } from '../../plans/lookups.js';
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

async function listsOf(scope: Scope, plan: PlanRecord): Promise<Pick<PlanResult, 'items' | 'targets' | 'excluded'>> {
  return summaryOf(plan) ? resultOf(scope, plan) : { items: [], targets: [], excluded: [] };
}

export const planResolvers: Resolvers = {
  Query: { plan: (_, args, context) => plans.wait(context, args) },
  Mutation: {
    planStart: async (_, { input }, context) => ({ plan: await plans.start(context, input, startPlan) }),
    planCancel: async (_, { input }, context) => ({ plan: await plans.cancel(context, input.id) }),
  },
  Subscription: { planUpdated: plans.subscription },
  Dataset: { plans: ({ id }, args, context) => plans.page(context, id, plansOfDataset, args) },
  Run: { plans: ({ id }, args, context) => plans.page(context, id, plansOfRun, args) },
  Plan: {
    ...jobFields,
    run: ({ runId }, _, context) => runById(context, runId),
    costs: ({ costs }) => fromJson(costs),
    oracle: ({ datasetId, oracleNumber }, _, context) => oracles.find(context, datasetId, oracleNumber),
    decisions: async (plan, args, context) =>
      paginateDecisions(plan.id, (await ledgerOf(context, plan.datasetId)).standingAt(plan.decisionNumber), args),
    totalRows: (plan) => summaryOf(plan)?.totalRows,
    lowerBound: (plan) => summaryOf(plan)?.lowerBound,
    totalCost: (plan) => summaryOf(plan)?.totalCost,
    costLowerBound: (plan) => summaryOf(plan)?.costLowerBound,
    async items(plan, args, context) {
      const items = (await listsOf(context, plan)).items.map((item, at) => ({ ...item, number: at + 1, plan }));
      return paginate(`items:${plan.id}`, listingOf(items, byPosition), args);
    },
    targets: async (plan, args, context) =>
      paginate(`targets:${plan.id}`, listingOf((await listsOf(context, plan)).targets, byPosition), args),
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
