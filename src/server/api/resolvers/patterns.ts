import { conditionsOf, domainSizesOf, levelOf, patternText, valueCountOf } from '../../../coverage/pattern.js';
import { populationShareOf } from '../../populations/representation.js';
import { ledgerOf } from '../../review/ledger.js';
import { oracles } from '../../review/oracles.js';
import { judgementOf, rulesAgainst } from '../../review/statuses.js';
import { countedParents, evidenceOf, isMup, patternCoverageOf, stateInRun } from '../../runs/findings.js';
import { mupIdOf } from '../../runs/mup-id.js';
import type { MupResolvers, Resolvers } from '../generated/types.js';
import { ruleModelsOf } from './oracles.js';

const findingFields: Omit<MupResolvers, 'id' | 'kind' | '__isTypeOf'> = {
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
  expected: async ({ view, pattern }, _, context) => (await evidenceOf(context, view, pattern)).expected,
  pValue: async ({ view, pattern }, _, context) => (await evidenceOf(context, view, pattern)).pValue,
  populationShare: ({ view, pattern }, _, context) => populationShareOf(context, view, pattern),
};

export const patternResolvers: Resolvers = {
  Pattern: {
    conditions: (conditions) => conditions,
    level: (conditions) => conditions.length,
    text: (conditions) => patternText(conditions),
  },
  PatternCoverage: { pattern: ({ conditions }) => conditions },
  Mup: {
    ...findingFields,
    id: mupIdOf,
    kind: async ({ view, pattern }, _, context) => (await evidenceOf(context, view, pattern)).kind,
  },
  Finding: {
    ...findingFields,
    state: (found, _, context) => stateInRun(context, found),
    kind: async (found, _, context) =>
      (await isMup(context, found)) ? (await evidenceOf(context, found.view, found.pattern)).kind : null,
  },
};
