import { findPattern } from '../../../coverage/pattern.js';
import { datasetById, versionById } from '../../datasets/lookups.js';
import type { Decision } from '../../db/generated/client.js';
import { recordDecisions } from '../../review/decide.js';
import { conditionsOfDecision, ledgerOf, patternHashOf } from '../../review/ledger.js';
import { listMups } from '../../review/mup-listing.js';
import { rationalesOf } from '../../review/rationales.js';
import { chosenRun } from '../../runs/choice.js';
import { viewOf } from '../../runs/view.js';
import { EMPTY_LISTING, listingOf } from '../../runtime/listing.js';
import type { Resolvers } from '../generated/types.js';
import { checkPageSize, type Connection, type PageArgs, paginate } from '../pagination.js';

/** Takes them oldest first, and pages them newest first. */
export function paginateDecisions(
  ownerId: string,
  decisions: readonly Decision[],
  args: PageArgs,
): Connection<Decision> {
  return paginate(
    `decisions:${ownerId}`,
    listingOf(decisions.toReversed(), ({ number }) => -number),
    args,
  );
}

export const decisionResolvers: Resolvers = {
  Mutation: {
    async decisionRecord(_, { input }, context) {
      const [decision] = await recordDecisions(context, context.key.name, input.dataset, [input]);
      return { decision, dataset: await datasetById(context, decision.datasetId) };
    },
    async decisionBatchRecord(_, { input }, context) {
      const decisions = await recordDecisions(context, context.key.name, input.dataset, input.decisions);
      return { decisions, dataset: await datasetById(context, decisions[0].datasetId) };
    },
  },
  Dataset: {
    async decisions({ id }, args, context) {
      const ledger = await ledgerOf(context, id);
      const hash = args.pattern && patternHashOf(args.pattern);
      const wanted = ledger.decisions.filter(
        (decision) => (!hash || decision.patternHash === hash) && !(args.currentOnly && ledger.successorOf(decision)),
      );
      return paginateDecisions(id, wanted, args);
    },
    async rationales({ id }, { verdict, first }, context) {
      checkPageSize(first);
      return (await rationalesOf(context, id, verdict)).slice(0, first);
    },
  },
  Decision: {
    pattern: conditionsOfDecision,
    version: ({ versionId }, _, context) => versionById(context, versionId),
    supersedes: async ({ datasetId, supersedesId }, _, context) =>
      (await ledgerOf(context, datasetId)).find(supersedesId),
    supersededBy: async (decision, _, context) => (await ledgerOf(context, decision.datasetId)).successorOf(decision),
    async mups(decision, args, context) {
      const run = await chosenRun(context, decision.datasetId, args.run);
      const view = run && (await viewOf(context, run));
      const within = view && findPattern(conditionsOfDecision(decision), view.attributes);
      const listing = view && within ? await listMups(context, view, { within }) : EMPTY_LISTING;
      return paginate(`mups:${run?.id}:LEVEL`, listing, args);
    },
  },
};
