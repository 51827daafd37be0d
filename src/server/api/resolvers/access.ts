import { createKey, revokeKey } from '../../access/keys.js';
import { findDataset } from '../../datasets/lookups.js';
import type { Resolvers } from '../generated/types.js';
import { paginateByName } from '../pagination.js';

export const accessResolvers: Resolvers = {
  Query: {
    viewer: (_, _args, { key }) => key,
    apiKeys: async (_, args, { db }) => paginateByName('keys', await db.apiKey.findMany(), args),
  },
  Mutation: {
    apiKeyCreate: (_, { input }, context) => createKey(context, context.key, input),
    apiKeyRevoke: async (_, { input }, { db, key, services }) => ({
      apiKey: await revokeKey(db, key.name, input.id, services.serverKey),
    }),
  },
  ApiKey: {
    async datasets({ datasetIds }, _, context) {
      if (datasetIds.length === 0) return null;
      const datasets = await Promise.all(datasetIds.map((id) => findDataset(context, id)));
      return datasets.filter((dataset) => dataset !== null);
    },
  },
};
