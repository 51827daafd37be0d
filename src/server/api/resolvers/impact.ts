import { versionById } from '../../datasets/lookups.js';
import { findImpact, impactsOfVersion, requestOf, resultOf } from '../../impact/lookups.js';
import { startImpact } from '../../impact/start.js';
import type { Resolvers } from '../generated/types.js';
import { jobFields, JobResolvers } from './jobs.js';

const impacts = new JobResolvers('IMPACT', findImpact);

export const impactResolvers: Resolvers = {
  Query: { impact: (_, args, context) => impacts.wait(context, args) },
  Mutation: {
    impactStart: async (_, { input }, context) => ({ impact: await impacts.start(context, input, startImpact) }),
    impactCancel: async (_, { input }, context) => ({ impact: await impacts.cancel(context, input.id) }),
  },
  Subscription: { impactUpdated: impacts.subscription },
  DatasetVersion: { impacts: ({ id }, args, context) => impacts.page(context, id, impactsOfVersion, args) },
  Impact: {
    ...jobFields,
    version: ({ versionId }, _, context) => versionById(context, versionId),
    pattern: (impact) => requestOf(impact).conditions,
    seed: (impact) => requestOf(impact).seed,
    repeats: (impact) => requestOf(impact).repeats,
    groupRowCount: (impact) => resultOf(impact)?.groupRowCount,
    unlabelledRows: (impact) => resultOf(impact)?.unlabelledRows,
    heldOutRows: (impact) => resultOf(impact)?.heldOutRows,
    positiveLabel: (impact) => resultOf(impact)?.positiveLabel,
    points: (impact) => resultOf(impact)?.points ?? [],
  },
};
