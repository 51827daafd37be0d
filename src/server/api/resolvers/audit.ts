import { findEvents } from '../../audit/events.js';
import { FACTS } from '../../audit/facts.js';
import { summaryOf } from '../../audit/summary.js';
import { datasetByName } from '../../datasets/lookups.js';
import { keyIdOf, pemOf } from '../../../report/signing/envelope.js';
import { loadKeyring } from '../../audit/keyring.js';
import { makeCheckpoint } from '../../audit/verification/checkpoint.js';
import { verifyInTurn } from '../../audit/verification/in-turn.js';
import type { Resolvers } from '../generated/types.js';
import { checkPageSize, connectionOf, keyOfCursor } from '../pagination.js';

export const auditResolvers: Resolvers = {
  Query: {
    async auditEvents(_, { first, after, newestFirst, ...filter }, context) {
      checkPageSize(first);
      const list = `events:${newestFirst}`;
      const from = after === undefined ? undefined : Number(keyOfCursor(list, after, 'number'));
      const { events, count } = await findEvents(context, filter, { from, newestFirst, limit: first + 1 });
      const page = events.slice(0, first);
      return connectionOf(
        list,
        page.map(({ sequence }) => sequence),
        () => page,
        {
          totalCount: count,
          hasNextPage: events.length > first,
          hasPreviousPage: after !== undefined,
        },
      );
    },
    auditActions: () => Object.keys(FACTS),
    auditCheckpoint: (_, _args, { db }) => makeCheckpoint(db),
    auditVerification: (_, { anchors }, { services }) => verifyInTurn(services.databaseUrl, anchors ?? []),
    signingKeys: () =>
      loadKeyring().publicKeys.map((key, at) => ({ id: keyIdOf(key), publicKey: pemOf(key), current: at === 0 })),
  },
  AuditEvent: {
    dataset: ({ datasetName }, _, context) => (datasetName === null ? null : datasetByName(context, datasetName)),
    summary: summaryOf,
    erased: ({ erasedBy }) => erasedBy !== null,
  },
};
