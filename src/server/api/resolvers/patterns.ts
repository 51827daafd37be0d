import { conditionsOf, domainSizesOf, levelOf, patternText, valueCountOf } from '../../../coverage/pattern.js';
import { ledgerOf } from '../../review/ledger.js';
import { oracles } from '../../review/oracles.js';
import { judgementOf, rulesAgainst } from '../../review/statuses.js';
import { countedParents, patternCoverageOf, stateInRun } from '../../runs/findings.js';
import type { MupResolvers, Resolvers } from '../generated/types.js';
import { ruleModelsOf } from './oracles.js';

const findingFields: MupResolvers = {
  pattern: ({ view, pattern }) => conditionsOf(pattern, view.attributes),
  level: ({ pattern }) => levelOf(pattern),
  deficit: ({ view, coverage }) => Math.max(0, view.threshold - coverage),
  valueCount: ({ view, pattern }) => valueCountOf(pattern, domainSizesOf(view.attributes)),
  status: async ({ view, pattern }, _, context) => (await judgementOf(context, view, pattern)).status,
  async decision({ view, pattern }, _, context) {
    const { decisionId } = await judgementOf(context, view, pattern);
    return decisionId === undefined ? null : (await ledgerOf(context, view.run.datasetId)).find(decisionId);
  },
  ownDecision: async ({ view, pattern }, _, context) =>
    (await ledgerOf(context, view.run.datasetId)).currentOn(conditionsOf(pattern, view.attributes)),
  async rules({ view, pattern }, _, context) {
    const [positions, oracle] = await Promise.all([
      rulesAgainst(context, view, pattern),
      oracles.find(context, view.run.datasetId),
    ]);
    return oracle ? ruleModelsOf(oracle, positions) : [];
  },
  parents: async (found, _, context) => (await countedParents(context, found)).map(patternCoverageOf),
};

export const patternResolvers: Resolvers = {
  Pattern: {
    conditions: (conditions) => conditions,
    level: (conditions) => conditions.length,
    text: (conditions) => patternText(conditions),
  },
  PatternCoverage: { pattern: ({ conditions }) => conditions },
  Mup: findingFields,
  Finding: { ...findingFields, state: (found, _, context) => stateInRun(context, found) },
};
