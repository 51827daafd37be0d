import { findVersion, versions } from '../../datasets/lookups.js';
import type { Population } from '../../db/generated/client.js';
import type { Scope } from '../../db/scope.js';
import { fitTo, matchesIn, rawTableOf } from '../../populations/in-force.js';
import { populations, storedTablesOf } from '../../populations/lookups.js';
import {
  listShares,
  listShortfalls,
  representedOf,
  shareInGapsOf,
  shareOf,
  shortfallsOf,
} from '../../populations/representation.js';
import { previewPopulation, setPopulation, withColumns } from '../../populations/set.js';
import { ledgerOf } from '../../review/ledger.js';
import type { Resolvers } from '../generated/types.js';
import { paginate, paginateNumbered } from '../pagination.js';
import { ifSucceeded } from './runs.js';

/** Against the dataset's latest version. */
export async function warningsOf(scope: Scope, record: Population): Promise<readonly string[]> {
  const fitted = await fitTo(scope, record, await versions.require(scope, record.datasetId));
  return 'problem' in fitted ? [fitted.problem] : fitted.warnings;
}

export const populationResolvers: Resolvers = {
  Query: { populationPreview: (_, { input }, context) => previewPopulation(context, input) },
  Mutation: {
    populationSet: async (_, { input }, context) => ({
      population: await setPopulation(context, context.key.name, input),
    }),
  },
  Dataset: {
    population: ({ id }, { number }, context) => populations.find(context, id, number),
    populations: ({ id }, args, context) =>
      paginateNumbered(context, 'populations', populations, id, { ...args, newestFirst: true }),
  },
  Population: {
    tables: (record) => storedTablesOf(record).map((stored, position) => ({ record, position, stored })),
    warnings: (record, _, context) => warningsOf(context, record),
  },
  // What might tell of another dataset goes through `rawTableOf`, which knows whether the key may read it.
  PopulationTable: {
    origin: ({ stored }) => stored.origin,
    fileName: ({ stored }) => (stored.origin === 'FILE' ? stored.fileName : null),
    weightColumn: ({ stored }) => (stored.origin === 'DATASET' ? null : stored.weightColumn),
    version: ({ stored }, _, context) => (stored.origin === 'DATASET' ? findVersion(context, stored.versionId) : null),
    sampleSize: async ({ record, position }, _, context) => (await rawTableOf(context, record, position))?.sampleSize,
    mappings: async ({ record, position }, _, context) => (await rawTableOf(context, record, position))?.mappings ?? [],
    async attributes({ record, position }, _, context) {
      const raw = await rawTableOf(context, record, position);
      const version = await versions.require(context, record.datasetId);
      return raw ? withColumns(await matchesIn(context, record, position, version), raw) : [];
    },
  },
  Run: { representation: (run, _, context) => ifSucceeded(context, run, representedOf) },
  Representation: {
    population: ({ inForce }) => inForce.record,
    warnings: ({ inForce }) => inForce.warnings,
    comparableAttributes: ({ view, inForce }) =>
      inForce.population.tables.map(({ attributes }) =>
        view.run.attributes.filter((own) => attributes.some(({ name }) => name === own)),
      ),
    async shortfalls(run, args, context) {
      const list = `shortfalls:${run.view.id}:${run.inForce.record.id}`;
      return paginate(list, await listShortfalls(context, run, args.status), args);
    },
    shortfallLevel: async (run, _, context) => (await shortfallsOf(context, run)).level,
    async shares(run, args, context) {
      const list = `shares:${run.view.id}:${run.inForce.record.id}:${JSON.stringify(args.attributes.toSorted())}`;
      return paginate(list, await listShares(context, run, args.attributes), args);
    },
    shareInGaps: (run, { level }, context) => shareInGapsOf(context, run, level),
  },
  Share: {
    pattern: ({ conditions }) => conditions,
    decision: async ({ datasetId, decisionId }, _, context) => (await ledgerOf(context, datasetId)).find(decisionId),
    ownDecision: async ({ datasetId, conditions }, _, context) =>
      (await ledgerOf(context, datasetId)).currentOn(conditions),
  },
  Finding: { share: ({ view, pattern }, _, context) => shareOf(context, view, pattern) },
  TrendPoint: {
    async shareInGaps({ run }, { level }, context) {
      const represented = await ifSucceeded(context, run, representedOf);
      return represented && shareInGapsOf(context, represented, level);
    },
  },
};
