import { isExploratory, standardRunOf } from '../../runs/choice.js';
import { runById } from '../../runs/lookups.js';
import { standardProblemOf, standards } from '../../standards/lookups.js';
import { setStandard } from '../../standards/set.js';
import type { Resolvers } from '../generated/types.js';
import { paginateNumbered } from '../pagination.js';

export const standardResolvers: Resolvers = {
  Mutation: {
    async standardSet(_, { input }, context) {
      const { standard, runId } = await setStandard(context, context.key.name, input);
      return { standard, run: await runById(context, runId) };
    },
  },
  Dataset: {
    standard: ({ id }, { number }, context) => standards.find(context, id, number),
    standards: ({ id }, args, context) =>
      paginateNumbered(context, 'standards', standards, id, { ...args, newestFirst: true }),
  },
  DatasetVersion: {
    standardRun: (version, _, context) => standardRunOf(context, version),
    async standardProblem(version, _, context) {
      const standard = await standards.find(context, version.datasetId);
      return standard && standardProblemOf(version, standard);
    },
  },
  Run: { exploratory: (run, _, context) => isExploratory(context, run) },
  Standard: { attributes: ({ attributes }) => (attributes.length > 0 ? attributes : null) },
};
