import { conditionsOf } from '../../coverage/pattern.js';
import type { Rule } from '../../coverage/review/types.js';
import { versions } from '../../datasets/lookups.js';
import type { Oracle } from '../../db/generated/client.js';
import { checkedRules, oracles, rulesOf, updateOracle, violatingRowsIn, violationsIn } from '../../review/oracles.js';
import { ruleText } from '../../review/rule-text.js';
import { infeasibleUnder } from '../../review/statuses.js';
import { chosenRun } from '../../runs/lookups.js';
import { viewOf } from '../../runs/view.js';
import type { Resolvers } from '../generated/types.js';
import type { RuleModel } from '../models.js';
import { checkPageSize } from '../pagination.js';

const MAX_PREVIEWED_MUPS = 100;

const numberRules = (rules: readonly Rule[], datasetId: string): RuleModel[] =>
  rules.map((rule, at) => ({ ...rule, number: at + 1, datasetId }));

export const ruleModelsOf = (oracle: Oracle): RuleModel[] => numberRules(rulesOf(oracle), oracle.datasetId);

export const oracleResolvers: Resolvers = {
  Mutation: {
    oracleUpdate: async (_, { input }, context) => ({ oracle: await updateOracle(context, context.key.name, input) }),
  },
  Dataset: {
    oracle: ({ id }, { number }, context) => oracles.find(context, id, number),
    async oraclePreview({ id }, args, context) {
      const rules = await checkedRules(context, id, args.rules);
      const run = await chosenRun(context, id, args.run);
      const found = run && (await infeasibleUnder(context, await viewOf(context, run), rules, MAX_PREVIEWED_MUPS));
      return {
        rules: numberRules(rules, id),
        infeasibleMupCount: found?.count,
        infeasibleMups: (found?.first ?? []).map(({ view, pattern, coverage }) => ({
          conditions: conditionsOf(pattern, view.attributes),
          coverage,
        })),
      };
    },
  },
  Oracle: { rules: ruleModelsOf },
  Rule: {
    text: ruleText,
    violatingRows: async ({ datasetId, clauses }, { version }, context) =>
      violatingRowsIn(context, await versions.require(context, datasetId, version), { clauses }),
    async violations({ datasetId, clauses }, { version, first }, context) {
      checkPageSize(first);
      return violationsIn(context, await versions.require(context, datasetId, version), { clauses }, first);
    },
  },
};
