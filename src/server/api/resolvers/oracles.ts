import { randomUUID } from 'node:crypto';
import { datasetById, versions } from '../../datasets/lookups.js';
import type { Dataset, Oracle } from '../../db/generated/client.js';
import type { Scope } from '../../db/scope.js';
import {
  addRules,
  checkedRules,
  idleRulesIn,
  oracles,
  type RuleSet,
  rulesOf,
  updateOracle,
  violatingRowsIn,
  violationsIn,
} from '../../review/oracles.js';
import { ruleText } from '../../../coverage/statuses/rule-text.js';
import { infeasibleUnder } from '../../review/statuses.js';
import { patternCoverageOf } from '../../runs/findings.js';
import { chosenRun } from '../../runs/choice.js';
import { viewOf } from '../../runs/view.js';
import type { Resolvers } from '../generated/types.js';
import type { RuleModel } from '../models.js';
import { checkPageSize } from '../pagination.js';

const MAX_PREVIEWED_MUPS = 100;

function numberRules(ruleSet: RuleSet, positions = [...ruleSet.rules.keys()]): RuleModel[] {
  return positions.map((at) => ({ ...ruleSet.rules[at], number: at + 1, ruleSet }));
}

export const ruleModelsOf = (oracle: Oracle, positions?: number[]): RuleModel[] =>
  numberRules({ ...oracle, rules: rulesOf(oracle) }, positions);

async function payloadOf(scope: Scope, oracle: Oracle): Promise<{ oracle: Oracle; dataset: Dataset }> {
  return { oracle, dataset: await datasetById(scope, oracle.datasetId) };
}

export const oracleResolvers: Resolvers = {
  Mutation: {
    oracleUpdate: async (_, { input }, context) =>
      payloadOf(context, await updateOracle(context, context.key.name, input)),
    oracleRulesAdd: async (_, { input }, context) =>
      payloadOf(context, await addRules(context, context.key.name, input)),
  },
  Dataset: {
    oracle: ({ id }, { number }, context) => oracles.find(context, id, number),
    async oraclePreview({ id }, args, context) {
      const rules = await checkedRules(context, id, args.rules);
      const run = await chosenRun(context, id, args.run);
      const found = run && (await infeasibleUnder(context, await viewOf(context, run), rules, MAX_PREVIEWED_MUPS));
      return {
        rules: numberRules({ id: randomUUID(), datasetId: id, rules }),
        infeasibleMupCount: found?.count,
        infeasibleMups: (found?.first ?? []).map(patternCoverageOf),
      };
    },
  },
  Oracle: { rules: (oracle) => ruleModelsOf(oracle) },
  Rule: {
    text: ruleText,
    async applies({ ruleSet, number }, { version }, context) {
      const idle = await idleRulesIn(context, await versions.require(context, ruleSet.datasetId, version), ruleSet);
      return !idle.includes(number - 1);
    },
    violatingRows: async ({ ruleSet, clauses }, { version }, context) =>
      violatingRowsIn(context, await versions.require(context, ruleSet.datasetId, version), { clauses }),
    async violations({ ruleSet, clauses }, { version, first }, context) {
      checkPageSize(first);
      return violationsIn(context, await versions.require(context, ruleSet.datasetId, version), { clauses }, first);
    },
  },
};
