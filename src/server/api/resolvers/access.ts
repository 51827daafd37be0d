import { createKey, revokeKey } from '../../access/keys.js';
import type { Resolvers } from '../generated/types.js';
import { paginateByName } from '../pagination.js';

export const accessResolvers: Resolvers = {
  Query: {
    viewer: (_, _args, { key }) => key,
    apiKeys: async (_, args, { db }) => paginateByName('keys', await db.apiKey.findMany(), args),
  },
  Mutation: {
    apiKeyCreate: (_, { input }, { db, key }) => createKey(db, key.name, input),
    apiKeyRevoke: async (_, { input }, { db, key, services }) => ({
      apiKey: await revokeKey(db, key.name, input.id, services.serverKey),
    }),
  },
};
